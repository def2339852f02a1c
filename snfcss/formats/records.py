"""Lines of text as people save them: with comments, a title, quotes and any separator."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

import numpy as np

from snfcss._arguments import counted, shown
from snfcss._types import Array
from snfcss.codes.binary import flattened
from snfcss.errors import InputError
from snfcss.formats.numbers import whole_number
from snfcss.formats.source import Source

# A spreadsheet's #DIV/0! or #N/A is a bad entry, and must not turn its row into a comment.
_COMMENT = re.compile(r"(#(?![A-Z/0]+[!?]|N/A|#+[,;\t])|//|^%|\s%|^```).*")
_PLAIN = re.compile(r"(?:[0-9]{1,18}+(?: +|$))++")
_QUOTES = "\"'“”‘’"  # noqa: RUF001
WRITE_ONLY = "Written by snfcss, which does not read this format."
_LONGEST_HEAD, _LONGEST_NOTE = 30, 150


class Record(NamedTuple):
    """The whole numbers on one line."""

    line: int
    numbers: list[int]


class Body(NamedTuple):
    """Many lines of whole numbers: which lines, how many numbers on each, and all of those."""

    lines: Array
    lengths: Array
    numbers: Array


def content(source: Source) -> Iterator[tuple[int, str]]:
    """Yield the lines that hold more than a comment, without it, and their numbers."""
    for number, line in source.lines():
        text = _COMMENT.sub("", line).strip() if any(mark in line for mark in "#/%`") else line
        if text:
            yield number, text


def separator(text: str) -> str | None:
    """Return what separates the cells of a line. None is white space."""
    return next((mark for mark in ";\t," if mark in text), None)


def cells(text: str) -> list[str]:
    """Split a line at its separator, and take off quotes."""
    text = text.rstrip(",;" + "".join(filter(str.isspace, set(text))))
    raw = text.split(mark := separator(text))
    clean = {cell: cell.strip().strip(_QUOTES).strip() for cell in set(raw)}
    if mark == "\t" and any(len(cell.split()) > 1 for cell in clean.values()):
        return text.split()
    return [clean[cell] for cell in raw] if any(clean.values()) else []


def records(source: Source) -> Iterator[Record]:
    """Yield the lines of a file of whole numbers.

    Words above the first are skipped as a title. That is safe only in a format that counts its
    own lines, where a damaged line that is taken for one will be missed.
    """
    return _records(source, content(source))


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
    found = list(_records(source, (pair for pair in content(source) if pair[0] > after), True))
    lines = np.array([record.line for record in found], dtype=np.int64)
    return Body(lines, *flattened([record.numbers for record in found]))


def head(source: Source) -> list[list[int]]:
    """Return the numbers on the first three lines, or on as many as hold only numbers."""
    lines: list[list[int]] = []
    with suppress(InputError):
        for record in islice(_records(source, islice(content(source), _LONGEST_HEAD)), 3):
            lines.append(record.numbers)
    return lines


def expect(source: Source, record: Record | None, count: int, meaning: str) -> list[int]:
    """Return the numbers of a line that must have so many."""
    if record is None:
        raise source.error(f"ends before {meaning}; it may be cut off")
    if len(record.numbers) != count:
        found = counted(len(record.numbers), "number")
        raise source.error(f"{found}, but expected {count:,}: {meaning}", record.line)
    return record.numbers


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


def _records(
    source: Source, lines: Iterator[tuple[int, str]], has_begun: bool = False
) -> Iterator[Record]:
    for line, text in lines:
        if _PLAIN.fullmatch(text):
            numbers = list(map(int, text.split()))
        else:
            tokens = cells(text)
            numbers = [n for token in tokens if (n := whole_number(token)) is not None]
            if not tokens or (not has_begun and 2 * len(numbers) <= len(tokens)):
                continue
            if len(numbers) < len(tokens):
                place = next(j for j, token in enumerate(tokens) if whole_number(token) is None)
                cause = f"{shown(tokens[place])} is not a whole number"
                raise source.error(f"entry {place + 1}: {cause}", line)
        has_begun = True
        yield Record(line, numbers)
