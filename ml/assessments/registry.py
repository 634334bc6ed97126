"""Find clinical tests by name. Each module in `protocols` defines one."""

from functools import cache

from ml.assessments import protocols
from ml.assessments.base import ClinicalTest
from ml.core.discovery import names_in, subclass_in
from ml.core.errors import InputError


def clinical_test_names() -> list[str]:
    return names_in(protocols)


def clinical_tests() -> list[ClinicalTest]:
    return [clinical_test(name) for name in clinical_test_names()]


@cache
def clinical_test(name: str) -> ClinicalTest:
    if name not in (names := clinical_test_names()):
        raise InputError(f"There is no test {name!r}. Choose from: {', '.join(names)}.")
    test: ClinicalTest = subclass_in(protocols, name, ClinicalTest)()
    return test
