"""Find a class by the name of its module, in a package that has one module for each."""

import pkgutil
from importlib import import_module
from types import ModuleType


def names_in(package: ModuleType) -> list[str]:
    """The names of its modules as users type them, so `my_peaks.py` is `my-peaks`."""
    return [module.name.replace("_", "-") for module in pkgutil.iter_modules(package.__path__)]


def subclass_in(package: ModuleType, name: str, base: type) -> type:
    """Import the named module, and return the subclass of `base` that it defines."""
    module = import_module(f"{package.__name__}.{name.replace('-', '_')}")
    for value in vars(module).values():
        is_subclass = isinstance(value, type) and issubclass(value, base)
        if is_subclass and value.__module__ == module.__name__:
            found: type = value
            return found
    raise TypeError(f"{module.__name__} must define a subclass of {base.__name__}.")
