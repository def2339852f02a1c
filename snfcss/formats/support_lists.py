"""One binary matrix as text, with the columns of a check on each line.

Such a file shows neither n nor whether the qubits count from 0 or from 1. So `read` only collects
the lists, and `code_from_sides` settles the numbering from both files together.
"""

import re
from itertools import islice
from typing import NamedTuple

from snfcss._util import limits
from snfcss._util.wording import quote_for_message
from snfcss.codes.css import CSSCode
from snfcss.errors import InputError
from snfcss.formats.files.source import Source, error_context
from snfcss.formats.text import lines, margins, qubit_numbers, records
from snfcss.formats.text.notation import Notation
from snfcss.formats.text.numbers import parse_whole_number
from snfcss.formats.text.qubit_numbers import QubitNumbering
from snfcss.formats.text.records import Record

# Only the beginnings of the first lines are looked at, so that a large file is recognised quickly.
_SAMPLE_LINES = 100
_SAMPLE_CHARACTERS = 2000
_INTEGER = re.compile(r"(?<![\w.(^])[0-9]+")
"""Digits that are no part of a name, of a fraction, or of GAP's Z(2)^0."""
_START_OF_NUMBER_ABOVE_ONE = re.compile("[2-9]|1[0-9]")
_NOTATION = Notation(
    cells=lambda text: lines.split_cells(text.strip("(){}")),
    is_entry=lambda cell: parse_whole_number(cell) is not None,
    letters="0123456789",
)


class SupportLists(NamedTuple):
    """The checks of one side. Only both sides together show how the qubits are numbered."""

    source: Source
    checks: list[Record]
    numbering: QubitNumbering


def recognises(source: Source) -> bool:
    """Whether most rows are distinct numbers, and not just bits after an index."""
    rows = _sample_rows(source)
    likely_supports = [
        row for row in rows if len(set(row)) == len(row) and not _may_be_bit_strings(row)
    ]
    # The first number of a row does not count, as it may be an index.
    has_number_above_one = any(
        _START_OF_NUMBER_ABOVE_ONE.match(number) for row in likely_supports for number in row[1:]
    )
    return has_number_above_one and 2 * len(likely_supports) > len(rows)


def read(source: Source, *, first: int | None = None, n: int | None = None) -> SupportLists:
    """Return the checks. `first` is the number of the first qubit."""
    rows, _, stated_n = margins.trim(source, _NOTATION)
    checks = [Record(line, records.parse_numbers(source, line, cells)) for line, cells in rows]
    if not checks:
        raise source.error("found no check, such as 0 1 2 3")
    for check in checks:
        if not check.numbers:
            raise source.error("this check has a label, but no qubits", check.line)
        for qubit in check.numbers:
            if not 0 <= qubit <= limits.COLUMNS.most:
                cause = f"{quote_for_message(qubit)} is not the number of a qubit"
                raise source.error(cause, check.line)
        qubit_numbers.check_distinct(source, check)
    if _may_have_pandas_header(source, checks):
        line = checks[0].line
        source.notes.append(f"read line {line} as a check; if it is pandas' header, remove it")
    return SupportLists(source, checks, QubitNumbering(first, n or stated_n))


def code_from_sides(x_side: SupportLists, z_side: SupportLists) -> CSSCode:
    """Return the code of two files."""
    both_names = f"{x_side.source.name} and {z_side.source.name}"
    supports = [check.numbers for check in x_side.checks + z_side.checks]
    numbering = QubitNumbering(x_side.numbering.first, x_side.numbering.n or z_side.numbering.n)
    with error_context(both_names):
        if z_side.numbering.n not in (None, numbering.n):
            raise InputError(f"one says that n = {numbering.n}, and the other {z_side.numbering.n}")
        if numbering.first is None and _may_be_padded(supports):
            raise InputError(
                "0 comes only at the ends of lines, so it may be padding; remove it if it is, "
                "and else give --format supports-from-0"
            )
        used_qubits = {qubit for support in supports for qubit in support}
        first, n = qubit_numbers.infer_numbering(x_side.source, used_qubits, numbering, "supports")
    hx = qubit_numbers.matrix_from_checks(x_side.source, x_side.checks, first, n)
    hz = qubit_numbers.matrix_from_checks(z_side.source, z_side.checks, first, n)
    with error_context(both_names):
        return CSSCode(hx, hz)


def error_beside_matrix(side: SupportLists) -> InputError:
    """Return the error for lists whose other file is a matrix. They are probably a damaged one."""
    way_out = "if both files list the qubits of each check, give --format supports"
    for line, numbers in side.checks:
        for position, number in enumerate(numbers, start=1):
            if number > 1:
                cause = f"entry {position}: '{number}' is not 0 or 1"
                return side.source.error(f"{cause}; {way_out}", line)
    return side.source.error(f"this is not a matrix of bits; {way_out}")


def _sample_rows(source: Source) -> list[list[str]]:
    """Return the integers of the first rows, as text. A row ends with its line, or at a bracket."""
    _, body = margins.split_title(islice(lines.content_lines(source), _SAMPLE_LINES), _NOTATION)
    rows = []
    for _, text in body:
        _, unlabelled_text = _NOTATION.label_of(text[:_SAMPLE_CHARACTERS])
        for piece in unlabelled_text.split("]"):
            if row := _INTEGER.findall(piece):
                rows.append(row)
    return rows


def _may_be_bit_strings(row: list[str]) -> bool:
    """Whether a line may be 0110, or 0110|1001."""
    digits = "".join(row)
    return len(row) <= 2 and len(digits) > 2 and not digits.strip("01")


def _may_have_pandas_header(source: Source, checks: list[Record]) -> bool:
    """Whether the first line of a CSV file could as well number its columns."""
    largest_weight = max(len(check.numbers) for check in checks)
    is_csv = "," in source.text and "[" not in source.text
    return is_csv and len(checks) > 1 and checks[0].numbers == list(range(largest_weight))


def _may_be_padded(supports: list[list[int]]) -> bool:
    """Whether 0 occurs, and only ever at the end of a longer list."""
    with_zero = [support for support in supports if 0 in support]
    return bool(with_zero) and all(len(support) > 1 and support[-1] == 0 for support in with_zero)
