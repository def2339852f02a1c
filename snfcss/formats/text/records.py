"""Read files of whole numbers that state their own sizes, such as an alist.

A record is the numbers on one line. The first few lines give the sizes, and are read one by one.
The rest may be millions of lines, and `read_body` reads those into arrays at once.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

import numpy as np

from snfcss._util.types import Array
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.codes.binary import flatten_rows
from snfcss.errors import InputError
from snfcss.formats.files.source import Source
from snfcss.formats.text import lines, margins
from snfcss.formats.text.lines import Line
from snfcss.formats.text.notation import Notation
from snfcss.formats.text.numbers import parse_whole_number

# The usual line, which `int` can read with no further checks.
_PLAIN_LINE = re.compile(
    r"""
    (?:
        [0-9]{1,18}+     # A number that fits in 64 bits,
        (?: [ ]+ | $ )   # and then spaces or the end of the line.
    )++
    """,
    re.VERBOSE,
)
# NumPy clips a number that is too large for int64. One below this was certainly not clipped.
_UNCLIPPED_BOUND = 2**62
# To recognise a format, so many records are sought, among so many lines.
_HEAD_RECORDS = 4
_HEAD_LINES = 30
_NOTATION = Notation(
    cells=lines.split_cells,
    is_entry=lambda cell: parse_whole_number(cell) is not None,
    states_its_sizes=True,
)


class Record(NamedTuple):
    """The whole numbers on one line."""

    line: int
    numbers: list[int]


class Body(NamedTuple):
    """Many records, in arrays."""

    lines: Array
    """The number of each record's line."""
    lengths: Array
    """How many numbers each record has."""
    numbers: Array
    """The numbers of all the records, one record after another."""


def read_records(source: Source) -> Iterator[Record]:
    """Note the title, and return the record of each line below it, lazily."""
    title, data_lines = margins.split_title(lines.content_lines(source), _NOTATION)
    margins.note_title(source, title)
    return _parse_records(source, data_lines)


def peek_head(source: Source) -> list[list[int]]:
    """Return the numbers on the first four lines below the title, to recognise a format by.

    It stops early at a line that holds anything else, and makes no note.
    """
    first_lines = islice(lines.content_lines(source), _HEAD_LINES)
    _, data_lines = margins.split_title(first_lines, _NOTATION)
    numbers_by_line: list[list[int]] = []
    with suppress(InputError):
        for record in islice(_parse_records(source, data_lines), _HEAD_RECORDS):
            numbers_by_line.append(record.numbers)
    return numbers_by_line


def read_body(source: Source, after: int) -> Body:
    """Return all the records below the line with the number `after`."""
    plain_body = _plain_body(source, after)
    if plain_body is not None:
        return plain_body
    lines_below = (line for line in lines.content_lines(source) if line.number > after)
    records_below = list(_parse_records(source, lines_below))
    line_numbers = np.array([record.line for record in records_below], dtype=np.int64)
    lengths, numbers = flatten_rows([record.numbers for record in records_below])
    return Body(line_numbers, lengths, numbers)


def parse_numbers(source: Source, line: int, cells: Sequence[str]) -> list[int]:
    """Return the whole number in each cell, or refuse the first cell that holds none."""
    numbers = []
    for position, cell in enumerate(cells, start=1):
        number = parse_whole_number(cell)
        if number is None:
            cause = f"entry {position}: {quote_for_message(cell)} is not a whole number"
            raise source.error(cause, line)
        numbers.append(number)
    return numbers


def expect_numbers(source: Source, record: Record | None, count: int, meaning: str) -> list[int]:
    """Return the numbers of a record that must have `count` of them.

    A record of None stands for the end of the file. `meaning` names the numbers in an error.
    """
    if record is None:
        raise source.error(f"ends before {meaning}; it may be cut off")
    if len(record.numbers) != count:
        actual = count_with_noun(len(record.numbers), "number")
        raise source.error(f"{actual}, but expected {count:,}: {meaning}", record.line)
    return record.numbers


def _plain_body(source: Source, after: int) -> Body | None:
    """Do as `read_body` with no loop over the lines.

    Return None unless the text is all digits and spaces.
    """
    # The split has a last piece only if the file goes on below that line.
    text = "".join(source.text.split("\n", after)[after:])
    # With a space in front, every number begins where a digit follows something else.
    characters = np.frombuffer(b" " + text.encode(errors="replace"), dtype=np.uint8)
    # Characters below "0" wrap round to large values.
    is_digit = characters - np.uint8(ord("0")) < 10
    is_line_end = characters == ord("\n")
    is_plain = (is_digit | is_line_end | (characters == ord(" "))).all()
    if not (is_plain and is_digit.any()):
        return None
    numbers = np.fromstring(text, dtype=np.int64, sep=" ")
    if numbers.max() >= _UNCLIPPED_BOUND:
        return None
    number_starts = np.flatnonzero(is_digit[1:] > is_digit[:-1]) + 1
    # The line of a number is the count of the line ends before it.
    count_by_line = np.bincount(np.searchsorted(np.flatnonzero(is_line_end), number_starts))
    line_numbers = np.flatnonzero(count_by_line) + after + 1
    return Body(line_numbers, count_by_line[count_by_line > 0], numbers)


def _parse_records(source: Source, content: Iterable[Line]) -> Iterator[Record]:
    """Yield the record of each line, but for lines of nothing but separators."""
    for line, text in content:
        if _PLAIN_LINE.fullmatch(text):
            yield Record(line, list(map(int, text.split())))
        elif cells := lines.split_cells(text):
            yield Record(line, parse_numbers(source, line, cells))
