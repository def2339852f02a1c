"""One binary matrix in Matrix Market form.

SciPy's reader is not used. It would not name the line of a bad entry, and it ignores the comment
by which QDistRnd declares that the entries are exponents in a larger field.
"""

import re
from array import array
from collections.abc import Iterator

import numpy as np

from snfcss import _limits
from snfcss._arguments import counted, shown
from snfcss._types import Sparse
from snfcss.codes.binary import from_supports
from snfcss.formats.numbers import bit, whole_number
from snfcss.formats.source import Source

_BANNER = re.compile(
    r"%%?matrixmarket\s+matrix\s+(coordinate|array)\s+"
    r"(integer|unsigned-integer|real|double|pattern)\s+(general|symmetric)",
    re.IGNORECASE,
)


def recognises(source: Source) -> bool:
    """Whether a banner comes before anything but comments."""
    for _, line in source.lines():
        if not line.startswith(("%", "#")):
            break
        if _is_banner(line):
            return True
    return False


def read(source: Source) -> Sparse:
    """Return the matrix."""
    banner_line, banner = next(pair for pair in source.lines() if _is_banner(pair[1]))
    if not (match := _BANNER.fullmatch(banner)):
        raise source.error(
            "a binary matrix needs the banner %%MatrixMarket matrix, then coordinate or array, "
            "then integer, real or pattern, then general or symmetric",
            banner_line,
        )
    layout, kind, symmetry = (word.lower() for word in match.groups())
    listed, symmetric = layout == "coordinate", symmetry == "symmetric"
    records = _records(source)
    height, width, count = _sizes(source, records, listed=listed, symmetric=symmetric)

    fields = 1 if not listed else 2 if kind == "pattern" else 3
    places = ((i, j) for j in range(width) for i in range(j if symmetric else 0, height))
    found, keys, lines = 0, array("q"), array("q")
    for line, tokens in records:
        found += 1
        if found > count:
            raise source.error(f"more than the {counted(count, 'entry')} declared", line)
        if len(tokens) != fields:
            cause = f"{counted(len(tokens), 'number')}, but each entry of this file has {fields}"
            raise source.error(cause, line)
        if (value := 1 if fields == 2 else bit(tokens[-1])) is None:
            raise source.error(f"the entry {shown(tokens[-1])} is not 0 or 1", line)
        if listed:
            i = _index(source, line, tokens[0], height, "row")
            j = _index(source, line, tokens[1], width, "column")
        else:
            i, j = next(places)
        if value:
            for key in {i * width + j, j * width + i} if symmetric else (i * width + j,):
                keys.append(key)
                lines.append(line)
    if found < count:
        raise source.error(f"ends after {found:,} of {counted(count, 'entry')}; it may be cut off")

    order = np.argsort(keys, kind="stable")
    rows, columns = np.divmod(np.asarray(keys)[order], max(1, width))
    if (repeats := np.flatnonzero((np.diff(rows) == 0) & (np.diff(columns) == 0))).size:
        first, second = (lines[position] for position in order[repeats[0] : repeats[0] + 2])
        raise source.error(f"repeats the entry of line {first}, which makes it 2", second)
    return from_supports(np.bincount(rows, minlength=height), columns, width, source.name)[0]


def _is_banner(line: str) -> bool:
    return line.lower().startswith(("%%matrixmarket", "%matrixmarket"))


def _records(source: Source) -> Iterator[tuple[int, list[str]]]:
    for line, text in source.lines():
        if not text.startswith(("%", "#")):
            yield line, text.split()
        elif (field := re.match(r"%+\s*field:\s*(gf\(\S+\))", text, re.IGNORECASE)) and (
            field[1].upper() not in ("GF(2)", "GF(2^1)")
        ):
            raise source.error(f"the matrix is over {shown(field[1])}, not binary", line)


def _sizes(
    source: Source, records: Iterator[tuple[int, list[str]]], *, listed: bool, symmetric: bool
) -> tuple[int, int, int]:
    """Return the numbers of rows, of columns, and of the entries that follow."""
    line, tokens = next(records, (None, []))
    sizes = [size for token in tokens if (size := whole_number(token)) is not None and size >= 0]
    if not len(sizes) == len(tokens) == 2 + listed:
        wanted = "rows, columns and entries" if listed else "rows and columns"
        found = shown(" ".join(tokens)) if tokens else "the end of the file"
        raise source.error(f"expected the numbers of {wanted}, but found {found}", line)
    height, width = sizes[:2]
    _limits.ROWS.check(height, source.name)
    _limits.COLUMNS.check(width, source.name)
    if symmetric and height != width:
        raise source.error(f"a {height} × {width} matrix cannot be symmetric", line)
    if listed:
        _limits.NONZEROS.check(sizes[2], source.name)
        return height, width, sizes[2]
    return height, width, height * (height + 1) // 2 if symmetric else height * width


def _index(source: Source, line: int, token: str, size: int, axis: str) -> int:
    index = whole_number(token)
    if index is None or not 1 <= index <= size:
        raise source.error(f"there is no {axis} {shown(token)}; they count from 1 to {size}", line)
    return index - 1
