"""Clinical tests: what each is, and its result for a recording. Nothing here loads PyTorch."""

from ml.assessments.base import ClinicalTest, Detail, Options
from ml.assessments.registry import clinical_test, clinical_test_names, clinical_tests
from ml.assessments.reports import assessment_report
from ml.core.assessments import Angle, Assessment, Phase

ASSESSMENT_VERSION = 1  # raised when the same recording would give another result

__all__ = [
    "ASSESSMENT_VERSION",
    "Angle",
    "Assessment",
    "ClinicalTest",
    "Detail",
    "Options",
    "Phase",
    "assessment_report",
    "clinical_test",
    "clinical_test_names",
    "clinical_tests",
]
