"""The public names are importable, and `help` is enough to use each."""

import dataclasses
import inspect
import re
import subprocess
import sys

import pytest

import snfcss
import snfcss.testing

EXPORTS = {
    name: getattr(module, name)
    for module in (snfcss, snfcss.families, snfcss.testing)
    for name in module.__all__
}
CLASSES = {name: value for name, value in EXPORTS.items() if inspect.isclass(value)}
FUNCTIONS = {name: value for name, value in EXPORTS.items() if inspect.isfunction(value)} | {
    method.__qualname__: method
    for public_class in CLASSES.values()
    for name, method in inspect.getmembers(public_class, inspect.isfunction)
    if not name.startswith("_")
}
# Users get these from functions, and never construct them.
RETURNED_ONLY = {
    "Cell",
    "Classes",
    "Coset",
    "ExtensionClasses",
    "Invariant",
    "Kernel",
    "SmithForm",
    "Symmetries",
}


def undocumented_parameters(function, docstring):
    parameters = [name for name in inspect.signature(function).parameters if name != "self"]
    return [name for name in parameters if not re.search(rf"(?m)^ +\*?{name}: ", docstring)]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_documents_each_argument_and_its_result_and_has_an_example(name):
    function = FUNCTIONS[name]
    docstring = inspect.getdoc(function)
    assert undocumented_parameters(function, docstring) == []
    assert ">>> " in docstring
    assert "Returns:" in docstring or function.__annotations__["return"] is None


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_documents_its_arguments_or_its_fields_and_has_an_example(name):
    public_class = CLASSES[name]
    assert ">>> " in public_class.__doc__
    has_own_constructor = "__init__" in vars(public_class) or dataclasses.is_dataclass(public_class)
    if has_own_constructor and name not in RETURNED_ONLY:
        assert undocumented_parameters(public_class, public_class.__doc__) == []


def test_the_types_that_functions_return_are_exported():
    space = snfcss.SolutionSpace(snfcss.load_code("steane"), m=2)
    assert type(snfcss.kernel_mod([[2]], 4)) is snfcss.Kernel
    assert type(snfcss.smith_normal_form([[2]])) is type(space.smith()) is snfcss.SmithForm
    assert type(space.classes) is snfcss.Classes


def test_importing_is_lazy_and_a_star_import_needs_no_extra():
    script = """
import sys
import snfcss
print("numpy" in sys.modules, snfcss.errors.InputError is snfcss.InputError)
from snfcss import *
print({"hypothesis", "galois", "matplotlib", "qldpc"} & set(sys.modules))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("False True\nset()\n", "")
