"""One matrix in Matrix Market form.

SciPy's reader is not used. It would not name the line of a bad entry, and it cannot hold the
exponents of a large field, which `mtxe.py` reads through this module.
"""

import re
from collections.abc import Sequence

import numpy as np

from snfcss import _limits
from snfcss._arguments import counted, shown
from snfcss._types import Array, Sparse
from snfcss.algebra.matrices import row_of_entries
from snfcss.codes.binary import from_supports
from snfcss.formats import records
from snfcss.formats.numbers import whole_number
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
    """Return a binary matrix."""
    return entries(source, 0, 1, "0 or 1")[0]


def write(support: Sparse, values: Array | None = None, comments: Sequence[str] = ()) -> bytes:
    """Return the file, with these values in place of 1."""
    head = ["%MatrixMarket matrix coordinate integer general", *(f" {text}" for text in comments)]
    parts = (
        row_of_entries(support) + 1,
        support.indices + 1,
        support.data if values is None else values,
    )
    lines = map("%d %d %d\n".__mod__, zip(*(part.tolist() for part in parts), strict=True))
    sizes = records.as_text([[*support.shape, support.nnz]])
    return "".join([*(f"%{text}\n" for text in head), sizes, *lines]).encode()


def entries(source: Source, zero: int, most: int, meaning: str) -> tuple[Sparse, Array]:
    """Return the support and its values, which run from `zero`, meaning no entry, to `most`."""
    banner_line, banner = next((pair for pair in source.lines() if _is_banner(pair[1])), (1, ""))
    if not (match := _BANNER.fullmatch(banner)):
        raise source.error(
            "expected the banner %%MatrixMarket matrix, then coordinate or array, "
            "then integer, real or pattern, then general or symmetric",
            banner_line,
        )
    layout, kind, symmetry = (word.lower() for word in match.groups())
    listed, symmetric = layout == "coordinate", symmetry == "symmetric"
    line, height, width, count = _sizes(source, listed=listed, symmetric=symmetric)
    lines, table = _table(source, line, count, 1 if not listed else 2 if kind == "pattern" else 3)

    values = np.full(count, zero + 1) if table.shape[1] == 2 else table[:, -1]
    if (wrong := np.flatnonzero((values < zero) | (values > most))).size:
        raise source.error(f"the entry {shown(values[wrong[0]])} is not {meaning}", lines[wrong[0]])
    kept = np.flatnonzero(values != zero)
    if listed:
        rows = _indices(source, lines, table[:, 0], height, "row")[kept]
        columns = _indices(source, lines, table[:, 1], width, "column")[kept]
    elif symmetric:
        columns, rows = (places[kept] for places in np.triu_indices(height))
    else:
        columns, rows = np.divmod(kept, max(1, height))
    mirrored = (rows != columns) & symmetric
    keys = np.concatenate([rows * width + columns, (columns * width + rows)[mirrored]])
    order = np.argsort(keys, kind="stable")
    keys, kept = keys[order], np.concatenate([kept, kept[mirrored]])[order]
    if (repeats := np.flatnonzero(np.diff(keys) == 0)).size:
        first, second = sorted(lines[kept[repeats[0] : repeats[0] + 2]])
        raise source.error(f"repeats the entry of line {first}", second)
    rows, columns = np.divmod(keys, max(1, width))
    support, _ = from_supports(np.bincount(rows, minlength=height), columns, width, source.name)
    return support, values[kept]


def _is_banner(line: str) -> bool:
    return line.lower().startswith(("%%matrixmarket", "%matrixmarket"))


def _sizes(source: Source, *, listed: bool, symmetric: bool) -> tuple[int, int, int, int]:
    """Return the line of the sizes, and the numbers of rows, of columns, and of entries."""
    line, text = next(records.content(source), (None, ""))
    tokens = records.cells(text)
    sizes = [size for token in tokens if (size := whole_number(token)) is not None and size >= 0]
    if line is None or not len(sizes) == len(tokens) == 2 + listed:
        wanted = "rows, columns and entries" if listed else "rows and columns"
        found = shown(text) if text else "the end of the file"
        raise source.error(f"expected the numbers of {wanted}, but found {found}", line)
    height, width = sizes[:2]
    _limits.ROWS.check(height, source.name)
    _limits.COLUMNS.check(width, source.name)
    if symmetric and height != width:
        raise source.error(f"a {height} × {width} matrix cannot be symmetric", line)
    if listed:
        _limits.NONZEROS.check(sizes[2], source.name)
        return line, height, width, sizes[2]
    return line, height, width, height * (height + 1) // 2 if symmetric else height * width


def _table(source: Source, after: int, count: int, fields: int) -> tuple[Array, Array]:
    """Return the line of each entry, and its numbers."""
    lines, lengths, numbers = records.body(source, after)
    if (uneven := np.flatnonzero(lengths[:count] != fields)).size:
        found = counted(lengths[uneven[0]], "number")
        raise source.error(f"{found}, but each entry of this file has {fields}", lines[uneven[0]])
    if lines.size > count:
        raise source.error(f"more than the {counted(count, 'entry')} declared", lines[count])
    if lines.size < count:
        found = f"{lines.size:,} of {counted(count, 'entry')}"
        raise source.error(f"ends after {found}; it may be cut off")
    return lines, numbers.reshape(count, fields)


def _indices(source: Source, lines: Array, numbers: Array, size: int, axis: str) -> Array:
    if (wrong := np.flatnonzero((numbers < 1) | (numbers > size))).size:
        cause = f"there is no {axis} {shown(numbers[wrong[0]])}; they count from 1 to {size}"
        raise source.error(cause, lines[wrong[0]])
    return numbers.astype(np.int64) - 1
