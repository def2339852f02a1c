"""Files of whole numbers that state their own sizes, such as an alist."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

import numpy as np

from snfcss._util.types import Array
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.codes.binary import flattened
from snfcss.errors import InputError
from snfcss.formats.files.source import Source
from snfcss.formats.text import lines, margins
from snfcss.formats.text.lines import Line
from snfcss.formats.text.notation import Notation
from snfcss.formats.text.numbers import whole_number

_PLAIN = re.compile(r"(?:[0-9]{1,18}+(?: +|$))++")
WRITE_ONLY = "Written by snfcss, which does not read this format."
_LONGEST_HEAD = 30
_LONGEST_NOTE = 150
_NOTATION = Notation(
    cells=lines.cells, is_entry=lambda cell: whole_number(cell) is not None, counts_its_lines=True
)


class Record(NamedTuple):
    """The whole numbers on one line."""

    line: int
    numbers: list[int]


class Body(NamedTuple):
    """Many lines of whole numbers: which lines, how many numbers on each, and all of those."""

    lines: Array
    lengths: Array
    numbers: Array


def records(source: Source) -> Iterator[Record]:
    """Yield the numbers of each line below the title."""
    title, rest = margins.split_title(lines.content(source), _NOTATION)
    margins.note_title(source, title)
    return _records(source, rest)


def body(source: Source, after: int) -> Body:
    """Return the numbers below a line."""
    text = "".join(source.text.split("\n", after)[after:])
    data = np.frombuffer(b" " + text.encode(errors="replace"), dtype=np.uint8)
    is_digit, is_end = data - np.uint8(ord("0")) < 10, data == ord("\n")
    if (is_digit | is_end | (data == ord(" "))).all() and is_digit.any():
        # The usual file, which may have millions of lines. NumPy clips a number that is too large.
        numbers = np.fromstring(text, dtype=np.int64, sep=" ")
        if numbers.max() < 2**62:
            starts = np.flatnonzero(is_digit[1:] > is_digit[:-1]) + 1
            counts = np.bincount(np.searchsorted(np.flatnonzero(is_end), starts))
            return Body(np.flatnonzero(counts) + after + 1, counts[counts > 0], numbers)
    found = list(_records(source, (line for line in lines.content(source) if line.number > after)))
    line_numbers = np.array([record.line for record in found], dtype=np.int64)
    return Body(line_numbers, *flattened([record.numbers for record in found]))


def head(source: Source) -> list[list[int]]:
    """Return the numbers on the first four lines, or on as many as hold only numbers."""
    _, rest = margins.split_title(islice(lines.content(source), _LONGEST_HEAD), _NOTATION)
    found: list[list[int]] = []
    with suppress(InputError):
        for record in islice(_records(source, rest), 4):
            found.append(record.numbers)
    return found


def numbers_of(source: Source, line: int, cells: Sequence[str]) -> list[int]:
    """Return the whole number in each cell, or name the first cell that holds none."""
    numbers = []
    for place, cell in enumerate(cells, start=1):
        number = whole_number(cell)
        if number is None:
            raise source.error(
                f"entry {place}: {quote_for_message(cell)} is not a whole number", line
            )
        numbers.append(number)
    return numbers


def expect(source: Source, record: Record | None, count: int, meaning: str) -> list[int]:
    """Return the numbers of a line that must have so many."""
    if record is None:
        raise source.error(f"ends before {meaning}; it may be cut off")
    if len(record.numbers) != count:
        found = count_with_noun(len(record.numbers), "number")
        raise source.error(f"{found}, but expected {count:,}: {meaning}", record.line)
    return record.numbers


def is_write_only(source: Source) -> bool:
    """Whether the file begins with the comment of our GAP scripts and tables."""
    return source.text.startswith(WRITE_ONLY, 2)


def as_text(rows: Iterable[Sequence[object]], end: str = "\n") -> str:
    """Write each row as a line, with single spaces."""
    return "".join(" ".join(map(str, row)) + end for row in rows)


def as_note(text: str) -> str:
    r"""Make a user's text safe inside a comment: short, on one line, in ASCII and in quotes.

    >>> print(as_note('a\nQUIT; \\'))
    "a\nQUIT; \\"
    """
    short = text if len(text) <= _LONGEST_NOTE else text[:_LONGEST_NOTE] + "..."
    return json.dumps(short).replace("\x7f", r"\u007f").replace("^^", r"^\u005e")


def _records(source: Source, content: Iterable[Line]) -> Iterator[Record]:
    for line, text in content:
        if _PLAIN.fullmatch(text):
            yield Record(line, list(map(int, text.split())))
        elif cells := lines.cells(text):
            yield Record(line, numbers_of(source, line, cells))
