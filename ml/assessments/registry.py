"""Find clinical tests by name. Each module in `protocols` defines one."""

import pkgutil
from functools import cache
from importlib import import_module

from ml.assessments import protocols
from ml.assessments.base import ClinicalTest
from ml.core.errors import InputError


def clinical_test_names() -> list[str]:
    return [module.name.replace("_", "-") for module in pkgutil.iter_modules(protocols.__path__)]


def clinical_tests() -> list[ClinicalTest]:
    return [clinical_test(name) for name in clinical_test_names()]


@cache
def clinical_test(name: str) -> ClinicalTest:
    if name not in (names := clinical_test_names()):
        raise InputError(f"There is no test {name!r}. Choose from: {', '.join(names)}.")
    module = import_module(f"{protocols.__name__}.{name.replace('-', '_')}")
    for value in vars(module).values():
        is_test = isinstance(value, type) and issubclass(value, ClinicalTest)
        if is_test and value.__module__ == module.__name__:
            test: ClinicalTest = value()
            return test
    raise TypeError(f"{module.__name__} must define a subclass of ClinicalTest.")
