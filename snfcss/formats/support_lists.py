"""One binary matrix as text, with the columns of a check on each line."""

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
from snfcss.formats.text.numbers import whole_number
from snfcss.formats.text.qubit_numbers import Numbering
from snfcss.formats.text.records import Record

_VOTING_LINES = 100
_VOTING_CHARACTERS = 2000
_NOTATION = Notation(
    cells=lambda text: lines.cells(text.strip("(){}")),
    is_entry=lambda cell: whole_number(cell) is not None,
    letters="0123456789",
)


class SupportLists(NamedTuple):
    """The checks of one side. Only both sides together show how the qubits are numbered."""

    source: Source
    checks: list[Record]
    numbering: Numbering


def recognises(source: Source) -> bool:
    """Whether most rows are distinct numbers, and not just bits after an index."""
    _, rest = margins.split_title(islice(lines.content(source), _VOTING_LINES), _NOTATION)
    texts = (_NOTATION.label_of(text[:_VOTING_CHARACTERS])[1] for _, text in rest)
    pieces = (piece for text in texts for piece in text.split("]"))
    rows = [row for piece in pieces if (row := re.findall(r"(?<![\w.(^])[0-9]+", piece))]
    distinct = [row for row in rows if len(set(row)) == len(row) and not _are_bit_strings(row)]
    has_column_number = any(re.match("[2-9]|1[0-9]", cell) for row in distinct for cell in row[1:])
    return has_column_number and 2 * len(distinct) > len(rows)


def read(source: Source, *, first: int | None = None, n: int | None = None) -> SupportLists:
    """Return the checks. `first` is the number of the first qubit."""
    rows, _, stated_n = margins.trim(source, _NOTATION)
    checks = [Record(line, records.numbers_of(source, line, cells)) for line, cells in rows]
    if not checks:
        raise source.error("found no check, such as 0 1 2 3")
    for check in checks:
        if not check.numbers:
            raise source.error("this check has a label, but no qubits", check.line)
        for qubit in check.numbers:
            if not 0 <= qubit <= limits.COLUMNS.most:
                raise source.error(
                    f"{quote_for_message(qubit)} is not the number of a qubit", check.line
                )
        qubit_numbers.check_distinct(source, check)
    if _may_have_pandas_header(source, checks):
        line = checks[0].line
        source.notes.append(f"read line {line} as a check; if it is pandas' header, remove it")
    return SupportLists(source, checks, Numbering(first, n or stated_n))


def joined(x: SupportLists, z: SupportLists) -> CSSCode:
    """Return the code of two files."""
    rows = [check.numbers for check in x.checks + z.checks]
    numbering = Numbering(x.numbering.first, x.numbering.n or z.numbering.n)
    with error_context(f"{x.source.name} and {z.source.name}"):
        if z.numbering.n not in (None, numbering.n):
            raise InputError(f"one says that n = {numbering.n}, and the other {z.numbering.n}")
        if numbering.first is None and _may_be_padded(rows):
            raise InputError(
                "0 comes only at the ends of lines, so it may be padding; remove it if it is, "
                "and else give --format supports-from-0"
            )
        named = {qubit for row in rows for qubit in row}
        first, n = qubit_numbers.settled(x.source, named, numbering, "supports")
    hx, hz = (qubit_numbers.matrix(side.source, side.checks, first, n) for side in (x, z))
    with error_context(f"{x.source.name} and {z.source.name}"):
        return CSSCode(hx, hz)


def beside_bits_error(side: SupportLists) -> InputError:
    """Return the error for lists whose partner is a matrix. They are a damaged one, probably."""
    way_out = "if both files list the qubits of each check, give --format supports"
    for line, qubits in side.checks:
        for place, qubit in enumerate(qubits, start=1):
            if qubit > 1:
                return side.source.error(f"entry {place}: '{qubit}' is not 0 or 1; {way_out}", line)
    return side.source.error(f"this is not a matrix of bits; {way_out}")


def _are_bit_strings(row: list[str]) -> bool:
    """Whether a line may be 0110, or 0110|1001."""
    return len(row) <= 2 and not "".join(row).strip("01") and len("".join(row)) > 2


def _may_have_pandas_header(source: Source, checks: list[Record]) -> bool:
    """Whether the first line of a CSV file could as well number its columns."""
    widest = max(len(check.numbers) for check in checks)
    is_csv = "," in source.text and "[" not in source.text
    return is_csv and len(checks) > 1 and checks[0].numbers == list(range(widest))


def _may_be_padded(rows: list[list[int]]) -> bool:
    with_zero = [row for row in rows if 0 in row]
    return bool(with_zero) and all(len(row) > 1 and row[-1] == 0 for row in with_zero)
