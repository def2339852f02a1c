"""The table of formats, and what is derived from it."""

import re
from dataclasses import fields
from functools import partial
from importlib import import_module
from pathlib import Path

import pytest

from snfcss import InputError, load_code
from snfcss.formats import table


def manual_row(format):
    suffixes = ", ".join(f"`{suffix}`" for suffix in format.suffixes)
    read = "yes" if format.is_read else ""
    files = format.files if format.is_written else ""
    return f"| `{format.name}` | {format.description} | {read} | {files} | {suffixes} |"


def test_the_manual_has_the_table_as_it_stands():
    manual = (Path(__file__).parents[2] / "docs" / "formats.md").read_text("utf-8")
    expected = "\n".join(map(manual_row, table.FORMATS))
    assert f"|\n{expected}\n\n" in manual, f"docs/formats.md must have these rows:\n{expected}"


@pytest.mark.parametrize(
    ("command", "names"), [("verify", table.READABLE_FORMATS), ("convert", table.WRITABLE_FORMATS)]
)
def test_the_help_names_every_format(run, command, names):
    text = re.sub(r"-\s+", "-", run(f"{command} --help")[1])
    assert set(names) <= set(re.findall(r"[\w+-]+", text))


def test_every_function_that_the_table_names_exists():
    names = [field.name for field in fields(table.Format)]
    values = [getattr(format, name) for format in table.FORMATS for name in names]
    references = [value.args[0] for value in values if isinstance(value, partial)]
    assert len(references) > len(table.FORMATS)
    for reference in references:
        module, _, function = reference.rpartition(".")
        assert callable(getattr(import_module(module, "snfcss.formats"), function))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("excel", "is not a format that snfcss reads: json, "),
        ("text:7", "a number of qubits, at least 1, goes with pauli, "),
        ("pauli:0", "a number of qubits, at least 1"),
        ("pauli:" + "9" * 20, "the limit is"),
    ],
)
def test_a_bad_name_of_a_format_is_refused(name, message):
    with pytest.raises(InputError, match=message):
        load_code("steane", format=name)
