"""One binary matrix as text: CSV, `np.savetxt`, bit strings or a printed array."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from snfcss._arguments import counted, shown
from snfcss._types import Sparse
from snfcss.codes.binary import from_supports
from snfcss.formats.numbers import bit, whole_number
from snfcss.formats.source import Source

_COMMENT = re.compile(r"(#|//|^%|\s%).*")
_OPENING = re.compile(r"(\w+\s*=\s*)?([\w.]+\()?(?=\[)")
_CLOSING = re.compile(r"(,\s*(dtype|order)=[\w.]+\s*)*\)?;?$")
_QUOTES = "\"'“”‘’"  # noqa: RUF001


class _Row(NamedTuple):
    line: int
    cells: list[str]


def read(source: Source) -> Sparse:
    """Return the matrix, without any title, header row or index column."""
    lines = [(n, text) for n, line in source.lines() if (text := _COMMENT.sub("", line).strip())]
    start = next((i for i, (_, text) in enumerate(lines) if not _is_words(text)), len(lines))
    if start < len(lines) and _OPENING.match(lines[start][1]):
        rows = list(_bracketed_rows(source, lines[start:]))
    else:
        while 0 < start < len(lines) and _could_be_row(lines[start - 1][1], lines[-1][1]):
            start -= 1
        rows = [_Row(n, cells) for n, text in lines[start:] if (cells := _cells(text))]
        rows = _without_labels(rows, _cells(lines[start - 1][1]) if start else [])
    if not rows:
        raise source.error("found no row of 0s and 1s; docs/formats.md lists what can be read")

    width, supports = len(rows[0].cells), []
    for line, cells in rows:
        if len(cells) != width:
            count = counted(len(cells), "entry")
            _ones(source, line, cells)  # A stray word is the better explanation.
            raise source.error(f"{count}, but the lines above have {width}", line)
        supports.append(_ones(source, line, cells))
    lengths = np.array([len(support) for support in supports])
    columns = np.fromiter(chain.from_iterable(supports), dtype=np.int64)
    return from_supports(lengths, columns, width, source.name)[0]


def _ones(source: Source, line: int, cells: list[str]) -> list[int]:
    """Return the columns that hold a 1."""
    bits = {cell: bit(cell) for cell in set(cells)}
    if None in bits.values():
        column, cell = next((j, cell) for j, cell in enumerate(cells) if bits[cell] is None)
        if cell in ("...", "…"):
            raise source.error("'...' stands for entries left out; save with np.savetxt", line)
        cause = f"{shown(cell)} is not 0 or 1" if cell else "it is empty, but must be 0 or 1"
        raise source.error(f"entry {column + 1}: {cause}", line)
    return [column for column, cell in enumerate(cells) if bits[cell]]


def _cells(text: str) -> list[str]:
    """Split a line at its separator. A lone string of digits is a cell for each digit."""
    text = re.sub(r"[\s,;]+$", "", text)
    separator = next((mark for mark in ";\t," if mark in text), None)
    cells = [cell.strip().strip(_QUOTES).strip() for cell in text.split(separator)]
    if separator == "\t" and any(len(cell.split()) > 1 for cell in cells):
        cells = text.split()
    if len(cells) == 1 and cells[0].isdigit():
        return list(cells[0])
    return cells if any(cells) else []


def _is_words(text: str) -> bool:
    """Whether a line is a title or a row of names. A row of bits with a typo must not pass."""
    cells = _cells(text)
    if not cells:
        return True
    if _OPENING.match(text) and not re.search(r"\]\s*[^\W\d]", text):
        return False
    if 2 * sum(bit(cell) is not None for cell in cells) > len(cells):
        return False
    if len(set(cells)) == len(cells) > 1 and all(cell[:1].isalpha() for cell in cells[1:]):
        return bit(cells[0]) is None
    symbols = [c for c in text if c.isalnum()]
    return any(map(str.isalpha, symbols)) and 2 * sum(c in "01" for c in symbols) < len(symbols)


def _could_be_row(text: str, sample_row: str) -> bool:
    """Whether a line has the width of a row, but is not a header: its cells are not all names."""
    cells = _cells(text)
    all_names = len(set(cells)) == len(cells) and all(bit(cell) is None for cell in cells)
    return len(cells) == len(_cells(sample_row)) and not all_names


def _without_labels(rows: list[_Row], header: list[str]) -> list[_Row]:
    """Drop a header of column numbers and an index column, where they cannot be entries."""
    if rows and _is_numbered_header(rows[0].cells):
        header, rows = rows[0].cells, rows[1:]
    if not rows:
        return rows
    firsts, width = [row.cells[0] for row in rows], len(rows[0].cells)
    announced = len(header) == width and header[0] == ""
    shifted = len(header) == width - 1 and _counts(header) and len(header) > 2
    named = len(header) == width and all(c[:1].isalpha() and bit(c) is None for c in firsts)
    if announced or named or (_counts(firsts) and (shifted or len(rows) > 2)):
        return [_Row(line, cells[1:]) for line, cells in rows]
    return rows


def _is_numbered_header(cells: list[str]) -> bool:
    if bit(cells[0]) is None and whole_number(cells[0]) is None:
        return _counts(cells[1:]) and (cells[0] == "" or len(cells) > 3)
    return _counts(cells) and len(cells) > 2


def _counts(cells: list[str]) -> bool:
    """Whether the cells count up from 0 or from 1."""
    return any(all(cell == str(i) for i, cell in enumerate(cells, first)) for first in (0, 1))


def _bracketed_rows(source: Source, lines: list[tuple[int, str]]) -> Iterator[_Row]:
    """Yield the rows of nested lists, of NumPy's wrapped printing, or of MATLAB's [a; b]."""
    lines = [(lines[0][0], _OPENING.sub("", lines[0][1], count=1)), *lines[1:]]
    depth, nested, row = 0, False, _Row(0, [])
    for number, text in lines:
        for token in re.findall(r"[][;]|[^][;,\s]+", _CLOSING.sub("", text)):
            if token not in ("[", "]", ";"):
                if not depth:
                    raise source.error(f"{shown(token)} is outside the brackets", number)
                row = row if row.cells else _Row(number, [])
                row.cells.append(token)
                continue
            if token == "[" and nested and not depth:
                raise source.error("a second matrix begins; keep each in its own file", number)
            depth += (token == "[") - (token == "]")
            if not 0 <= depth <= 2:
                raise source.error("the brackets do not enclose a matrix", number)
            nested |= depth == 2
            if row.cells:
                yield row
                row = _Row(0, [])
        # Between single brackets, a line end is a new row in MATLAB but not in NumPy.
        if row.cells and not nested:
            if not text.endswith(";"):
                raise source.error("cannot tell whether the row ends here; use [[…], […]]", number)
            yield row
            row = _Row(0, [])
    if depth:
        raise source.error("a bracket is never closed; the file may be cut off", lines[-1][0])
