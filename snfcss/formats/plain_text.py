"""One binary matrix as text: CSV, `np.savetxt`, bit strings or a printed array."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple, cast

import numpy as np

from snfcss._arguments import counted, shown
from snfcss._types import Array, Sparse
from snfcss.codes.binary import dense
from snfcss.errors import InputError
from snfcss.formats import records
from snfcss.formats.numbers import bit, whole_number
from snfcss.formats.source import Source

_OPENING = re.compile(r"(\w+\s*=\s*)?([\w.]+\()?(?=\[)")
_CLOSING = re.compile(r"(,\s*(dtype|order)=[\w.'\"]+\s*)*\)?;?$")
# An underline, a date, or parameters such as [[7,1,3]].
_ORNAMENT = re.compile(r"[-=*~_]{3,}|\d{4}-\d\d-\d\d|\[\[([2-9]|[1-9]\d+)(, ?\d+){1,2}\]\]")
_INDEX_NAMES = ("id", "index", "row", "check", "unnamed: 0")


class _Row(NamedTuple):
    line: int
    cells: Sequence[str]


def read(source: Source, *, has_index: bool | None = None) -> Array:
    """Return the matrix, without any title, header row or index column."""
    if not source.text.strip():
        raise source.error("the file is empty")
    if source.text[2:].startswith(records.WRITE_ONLY):
        raise source.error("snfcss writes GAP scripts and tables, but does not read them")
    lines = list(records.content(source))
    start = next((i for i, (_, text) in enumerate(lines) if not _is_words(text)), len(lines))
    if start < len(lines) and _OPENING.match(lines[start][1]):
        rows = list(_bracketed_rows(source, lines[start:]))
    else:
        while 0 < start < len(lines) and _could_be_row(lines[start - 1][1], lines[-1][1]):
            start -= 1
        rows = [_Row(n, cells) for n, text in lines[start:] if (cells := _cells(text))]
        rows = _without_labels(source, rows, lines[start - 1][1] if start else "", has_index)
    if not rows:
        raise source.error("found no row of 0s and 1s; docs/formats.md lists what can be read")

    width, bits = len(rows[0].cells), []
    for line, text in lines[:start]:
        if _holds_row(text, width):
            raise source.error("a row stands among words; give it a line of its own", line)
    for line, cells in rows:
        if len(cells) != width:
            count = counted(len(cells), "entry")
            _bits(source, line, cells)  # A stray word is the better explanation.
            raise source.error(f"{count}, but the lines above have {width}", line)
        bits.append(_bits(source, line, cells))
    return np.array(bits)


def write(matrix: Sparse, *, separator: str) -> bytes:
    """Return a line for each row, and nothing else."""
    if matrix.shape[0] == 0:
        raise InputError("text cannot hold a matrix with no rows; choose another format")
    digits = dense(matrix, matrix.data.astype(np.uint8), "a matrix as text") + ord("0")
    text = np.full((digits.shape[0], 2 * digits.shape[1]), ord(separator), dtype=np.uint8)
    text[:, ::2], text[:, -1] = digits, ord("\n")
    return text.tobytes()


def _bits(source: Source, line: int, cells: Sequence[str]) -> Array:
    """Return a row as booleans."""
    if isinstance(cells, str) and cells.count("0") + cells.count("1") == len(cells):
        return np.asarray(np.frombuffer(cells.encode(), dtype=np.uint8) == ord("1"))
    bits = {cell: bit(cell) for cell in set(cells)}
    if None in bits.values():
        column, cell = next((j, cell) for j, cell in enumerate(cells) if bits[cell] is None)
        if cell in ("...", "…"):
            raise source.error("'...' stands for entries left out; save with np.savetxt", line)
        cause = f"{shown(cell)} is not 0 or 1" if cell else "it is empty, but must be 0 or 1"
        raise source.error(f"entry {column + 1}: {cause}", line)
    return np.frombuffer(bytes(map(cast(dict[str, int], bits).__getitem__, cells)), dtype=bool)


def _cells(text: str) -> Sequence[str]:
    """Split a line at its separator. A lone string of digits is a cell for each digit."""
    digits, gaps = text[::2], text[1::2]
    if digits.isdigit() and gaps[:1] in " ,;\t" and gaps == gaps[:1] * (len(digits) - 1):
        return digits  # The usual line. As one string, a large matrix stays small.
    cells = records.cells(text)
    return cells[0] if len(cells) == 1 and cells[0].isdigit() else cells


def _is_words(text: str) -> bool:
    """Whether a line is a title or a row of names. A row of bits with a typo must not pass."""
    cells = _cells(text)
    if not cells or _ORNAMENT.fullmatch(text):
        return True
    if _OPENING.match(text) and not re.search(r"\]\s*[^\W\d]", text):
        return False
    if bit(cells[0]) is not None or 2 * sum(bit(cell) is not None for cell in cells) > len(cells):
        return False
    if len(set(cells)) == len(cells) > 1 and all(cell[:1].isalpha() for cell in cells[1:]):
        return True
    symbols = [c for c in text if c.isalnum()]
    return any(map(str.isalpha, symbols)) and 2 * sum(c in "01" for c in symbols) < len(symbols)


def _holds_row(title: str, width: int) -> bool:
    """Whether a line that was taken for a title has a whole row in it."""
    words = re.findall(r"[\w.+-]+", title)
    digits = "".join(word if word.isdigit() else str(bit(word)) for word in words)
    return re.search(f"(?<![0-9])[01]{{{max(3, width)},}}(?![0-9])", digits) is not None


def _could_be_row(text: str, sample_row: str) -> bool:
    """Whether a line has the width of a row, but is not a header: its cells are not all names."""
    cells = _cells(text)
    if len(cells) == 1 and sample_row.isdigit():
        return len(text) == len(sample_row) and ("0" in text or "1" in text)
    all_names = 4 * len(set(cells)) > 3 * len(cells) and all(bit(cell) is None for cell in cells)
    return len(cells) == len(_cells(sample_row)) and not all_names


def _without_labels(
    source: Source, rows: list[_Row], line_above: str, has_index: bool | None
) -> list[_Row]:
    """Drop a header of column numbers and an index column, where they cannot be entries."""
    header = _cells(line_above)
    if rows and _is_numbered_header(rows[0].cells):
        header, rows = rows[0].cells, rows[1:]
    if rows and has_index is None:
        has_index = _has_index(source, rows, header, records.separator(line_above))
    return [_Row(line, cells[1:]) for line, cells in rows] if has_index else rows


def _has_index(
    source: Source, rows: list[_Row], header: Sequence[str], separator: str | None
) -> bool:
    firsts, width = [row.cells[0] for row in rows], len(rows[0].cells)
    if len(header) > max(2, width) and _is_series(header[1:]):
        cause = f"{counted(width, 'entry')}, but the header has {len(header)}"
        raise source.error(cause, rows[0].line)
    if len(header) == width and header[0] == "":
        return True
    if all(map(_is_name, firsts)) and (len(header) == width or len(set(firsts)) > 1):
        return True
    if len(rows) > 2 or not _counts(firsts):
        return _counts(firsts)
    # An index of one or two rows looks like entries, so the header has to tell.
    if len(header) == width:
        if width > 2 and _is_series(header[1:]):
            return not _is_series(header)
        if not (is_named := header[0].lower() in _INDEX_NAMES) or separator:
            return is_named
    elif not len(header) == width - 1 > 1:
        return False
    elif separator == "\t" or _is_series(header):
        return True
    raise source.error(
        "cannot tell whether the first column is an index; "
        "give --format text-index or --format text-no-index",
        rows[0].line,
    )


def _is_name(cell: str) -> bool:
    return cell[:1].isalpha() and bit(cell) is None


def _is_series(cells: Sequence[str]) -> bool:
    """Whether the cells run like q0, q1, q2."""
    stem = cells[0].rstrip("0123456789")
    return _counts([cell.removeprefix(stem) for cell in cells])


def _is_numbered_header(cells: Sequence[str]) -> bool:
    if bit(cells[0]) is None and whole_number(cells[0]) is None:
        return _counts(cells[1:]) and (cells[0] == "" or len(cells) > 3)
    return _counts(cells) and len(cells) > 2


def _counts(cells: Sequence[str]) -> bool:
    """Whether the cells count up from 0 or from 1."""
    return any(all(cell == str(i) for i, cell in enumerate(cells, first)) for first in (0, 1))


def _bracketed_rows(source: Source, lines: list[tuple[int, str]]) -> Iterator[_Row]:
    """Yield the rows of nested lists, of NumPy's wrapped printing, or of MATLAB's [a; b]."""
    lines = [(lines[0][0], _OPENING.sub("", lines[0][1], count=1)), *lines[1:]]
    depth, nested, first_line, is_matlab = 0, False, 0, lines[0][1] == "["
    cells: list[str] = []
    for number, text in lines:
        if re.search(r"[\[,]\s*,|\[\s*\]", text):
            raise source.error("an entry or a row is empty", number)
        for token in re.findall(r"[][;]|[^][;,\s]+", _CLOSING.sub("", text)):
            if token not in ("[", "]", ";"):
                if depth < 1 + nested:
                    raise source.error(f"{shown(token)} is outside the brackets of a row", number)
                first_line = first_line if cells else number
                cells.append(token)
                continue
            if token == "[" and nested and not depth:
                raise source.error("a second matrix begins; keep each in its own file", number)
            depth += (token == "[") - (token == "]")
            if not 0 <= depth <= 2 or (token == "[" and cells):
                raise source.error("the brackets do not enclose a matrix", number)
            nested |= depth == 2
            if cells:
                yield _Row(first_line, cells)
                cells = []
        # Between single brackets, a line end is a new row in MATLAB but not in NumPy.
        if cells and not nested:
            if not (is_matlab or text.endswith(";")):
                raise source.error("cannot tell whether the row ends here; use [[…], […]]", number)
            yield _Row(first_line, cells)
            cells = []
    if depth:
        raise source.error("a bracket is never closed; the file may be cut off", lines[-1][0])
