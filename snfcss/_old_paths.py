"""The paths under which earlier releases pickled classes that have since moved.

A pickle names a class by its module. So each old module must still import, and give that class.
"""

import sys
from importlib import import_module
from types import ModuleType

# For each package, the old module that it answers for, and the public class that was defined there.
_OLD_PATHS = {
    "snfcss.decoding": ("snfcss.decoding.rates", "ErrorRate"),
    "snfcss.design": ("snfcss.design.witness", "Witness"),
    "snfcss.design.distance": ("snfcss.design.distance", "Distance"),
    "snfcss.design.search": ("snfcss.design.search", "SearchResult"),
}


def keep_old_path(package: str) -> None:
    """Make a package's old path lead to its class, which is imported only if it is asked for."""
    old_module, class_name = _OLD_PATHS[package]

    def moved_class(name: str) -> object:
        if name != class_name:
            raise AttributeError(f"module {old_module!r} has no attribute {name!r}")
        return getattr(import_module("snfcss"), name)

    module = sys.modules.setdefault(old_module, ModuleType(old_module))
    module.__getattr__ = moved_class  # type: ignore[method-assign]
