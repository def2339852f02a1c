"""One matrix in Matrix Market form.

SciPy's reader is not used. It would not name the line of a bad entry, and it cannot hold the
exponents of a large field, which `mtxe.py` reads through this module.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.algebra.sparse import row_of_entries
from snfcss.codes.binary import from_supports
from snfcss.formats.files.source import Source
from snfcss.formats.text import lines as text_lines
from snfcss.formats.text import records
from snfcss.formats.text.numbers import whole_number

_BANNER = re.compile(
    r"%%?matrixmarket\s+matrix\s+(coordinate|array)\s+"
    r"(integer|unsigned-integer|real|double|pattern|complex)\s+(general|symmetric)",
    re.IGNORECASE,
)


class Values(NamedTuple):
    """What the numbers in a file may be. Where there are no bounds, they are taken modulo 2."""

    meaning: str
    bounds: tuple[int, int] | None = None
    are_exponents: bool = False
    """Whether v stands for α^v, and −1 for zero."""


class Matrix(NamedTuple):
    """A support, and the number in the file for each of its entries."""

    support: Sparse
    numbers: Array


def recognises(source: Source) -> bool:
    """Whether a banner comes before anything but comments."""
    for _, line in source.lines():
        if not line.startswith(("%", "#")):
            break
        if _is_banner(line):
            return True
    return False


def write_binary(matrix: Sparse) -> bytes:
    """Return the file. The reader of QDistRnd needs a comment on its second line."""
    return write(matrix, comments=["A binary check matrix"])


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


def read(source: Source, allowed: Values) -> list[Matrix]:
    """Return the matrix or, if it is complex, its real part and its imaginary part."""
    banner_line, banner = next((pair for pair in source.lines() if _is_banner(pair[1])), (1, ""))
    if not (match := _BANNER.fullmatch(banner)):
        raise source.error(
            "expected the banner %%MatrixMarket matrix, then coordinate or array, "
            "then integer, real, complex or pattern, then general or symmetric",
            banner_line,
        )
    layout, kind, symmetry = (word.lower() for word in match.groups())
    listed, symmetric = layout == "coordinate", symmetry == "symmetric"
    line, height, width, count = _sizes(source, listed=listed, symmetric=symmetric)
    value_count = {"pattern": 0, "complex": 2}.get(kind, 1) if listed or kind != "pattern" else 1
    lines, table = _table(source, line, count, 2 * listed + value_count)
    if value_count:
        parts = list(table[:, 2 * listed :].T)
    else:
        parts = [np.full(count, 0 if allowed.are_exponents else 1)]

    matrices = []
    for values in parts:
        kept = _nonzero(source, lines, values, allowed)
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
        keys = keys[order]
        kept = np.concatenate([kept, kept[mirrored]])[order]
        if (repeats := np.flatnonzero(np.diff(keys) == 0)).size:
            first, second = sorted(lines[kept[repeats[0] : repeats[0] + 2]])
            raise source.error(f"repeats the entry of line {first}", second)
        rows, columns = np.divmod(keys, max(1, width))
        support, _ = from_supports(np.bincount(rows, minlength=height), columns, width, source.name)
        matrices.append(Matrix(support, values[kept]))
    return matrices


def _nonzero(source: Source, lines: Array, values: Array, allowed: Values) -> Array:
    """Return the positions of the values that are not zero."""
    if allowed.bounds:
        least, most = allowed.bounds
        if (wrong := np.flatnonzero((values < least) | (values > most))).size:
            cause = f"the entry {quote_for_message(values[wrong[0]])} is not {allowed.meaning}"
            raise source.error(cause, lines[wrong[0]])
    return np.flatnonzero(values != -1 if allowed.are_exponents else values % 2 != 0)


def _is_banner(line: str) -> bool:
    return line.lower().startswith(("%%matrixmarket", "%matrixmarket"))


def _sizes(source: Source, *, listed: bool, symmetric: bool) -> tuple[int, int, int, int]:
    """Return the line of the sizes, and the numbers of rows, of columns, and of entries."""
    line, text = next(text_lines.content(source), (None, ""))
    tokens = text_lines.cells(text)
    sizes = [size for token in tokens if (size := whole_number(token)) is not None and size >= 0]
    if line is None or not len(sizes) == len(tokens) == 2 + listed:
        wanted = "rows, columns and entries" if listed else "rows and columns"
        found = quote_for_message(text) if text else "the end of the file"
        raise source.error(f"expected the numbers of {wanted}, but found {found}", line)
    height, width = sizes[:2]
    limits.ROWS.check(height, source.name)
    limits.COLUMNS.check(width, source.name)
    if symmetric and height != width:
        raise source.error(f"a {height} × {width} matrix cannot be symmetric", line)
    if listed:
        limits.NONZEROS.check(sizes[2], source.name)
        return line, height, width, sizes[2]
    return line, height, width, height * (height + 1) // 2 if symmetric else height * width


def _table(source: Source, after: int, count: int, fields: int) -> tuple[Array, Array]:
    """Return the line of each entry, and its numbers."""
    lines, lengths, numbers = records.body(source, after)
    if (uneven := np.flatnonzero(lengths[:count] != fields)).size:
        found = count_with_noun(lengths[uneven[0]], "number")
        raise source.error(f"{found}, but each entry of this file has {fields}", lines[uneven[0]])
    if lines.size > count:
        raise source.error(
            f"more than the {count_with_noun(count, 'entry')} declared", lines[count]
        )
    if lines.size < count:
        found = f"{lines.size:,} of {count_with_noun(count, 'entry')}"
        raise source.error(f"ends after {found}; it may be cut off")
    return lines, numbers.reshape(count, fields)


def _indices(source: Source, lines: Array, numbers: Array, size: int, axis: str) -> Array:
    if (wrong := np.flatnonzero((numbers < 1) | (numbers > size))).size:
        cause = f"there is no {axis} {quote_for_message(numbers[wrong[0]])}; they count from 1 to {size}"
        raise source.error(cause, lines[wrong[0]])
    return numbers.astype(np.int64) - 1
