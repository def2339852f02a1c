"""The Howell form: the one canonical basis of a module over Z/n.

It is in echelon form. Each pivot divides n, the entries above it are smaller than it, and the
rows from any pivot on span every member that is zero before that pivot's column. So each member
has one digit for each row, v[column] // pivot, and the digits sort as the members do.
"""

from dataclasses import dataclass
from math import gcd

import numpy as np

from snfcss._runtime import progress
from snfcss._util.types import Array
from snfcss.algebra.residues import exact_product, multiply_mod, part_with_primes_of, residues

_PANEL = 512


@dataclass(frozen=True)
class Howell:
    """The rows of a Howell form, and the column of each one's pivot."""

    rows: Array
    columns: Array
    modulus: int

    @property
    def pivots(self) -> Array:
        """The first nonzero entry of each row."""
        return np.asarray(self.rows[np.arange(self.columns.size), self.columns])

    def with_digits(self, vectors: Array, digits: Array) -> Array:
        """Add to each column of `vectors` the one member that gives it these digits."""
        pivots = self.pivots
        steps = digits - vectors[self.columns]
        # Above a pivot 1 there are only zeros. Any other pivot's column depends on earlier steps.
        for row in np.flatnonzero(pivots > 1):
            column = self.columns[row]
            carried = exact_product(self.rows[None, :row, column], steps[:row])[0]
            reached = residues(vectors[column] + carried, self.modulus)
            steps[row] = digits[row] - reached // pivots[row]
        used = np.flatnonzero(steps.any(axis=1))
        return residues(vectors + exact_product(self.rows[used].T, steps[used]), self.modulus)


def howell_form(generators: Array, modulus: int) -> Howell:
    """Return the unique echelon basis of the span of these rows of residues.

    Two matrices span the same module exactly when their Howell forms are equal.

    >>> howell_form(np.array([[3, 1]]), 9).rows.tolist()
    [[3, 1], [0, 3]]
    """
    height, width = generators.shape
    # Row operations touch one panel of columns and their own record, which a matrix product
    # applies to the next panel. A finished panel is final: later pivot rows are zero in it.
    transform = np.eye(height, dtype=generators.dtype)
    panels: list[Array] = []
    columns: list[int] = []
    with progress.task("canonical basis", width) as advance:
        for start in range(0, width, _PANEL):
            panel = residues(
                exact_product(transform, generators[:, start : start + _PANEL]), modulus
            )
            work, size = np.hstack([panel, transform]), panel.shape[1]
            for column in np.flatnonzero(panel[len(columns) :].any(axis=0)).tolist():
                if work[len(columns) :, column].any():
                    work = _make_pivot(work, len(columns), column, modulus)
                    columns.append(start + column)
            panels.append(work[: len(columns), :size].copy())
            transform = work[:, size:]
            advance(size)
    rows = np.zeros((len(columns), width), dtype=generators.dtype)
    for start, panel in zip(range(0, width, _PANEL), panels, strict=True):
        rows[: len(panel), start : start + _PANEL] = panel
    return Howell(rows, np.array(columns, dtype=np.int64), modulus)


def subtract_multiples(matrix: Array, factors: Array, row: Array, modulus: int) -> None:
    """Subtract factors[i]·row from each row i in place, touching only entries that change."""
    i, j = np.flatnonzero(factors), np.flatnonzero(row)
    # Whole rows are much quicker to address, entry for entry.
    block, row = (i, row) if 4 * j.size > row.size else (np.ix_(i, j), row[j])
    matrix[block] = residues(matrix[block] - multiply_mod(row, factors[i, None], modulus), modulus)


def _make_pivot(work: Array, top: int, column: int, modulus: int) -> Array:
    """Give row `top` the pivot of this column. Reduce the rows above, and clear those below."""
    candidates = top + np.flatnonzero(work[top:, column])
    best: int = min(candidates.tolist(), key=lambda row: gcd(int(work[row, column]), modulus))
    work[[top, best]] = work[[best, top]]
    while (rest := np.flatnonzero(work[top:, column] % gcd(int(work[top, column]), modulus))).size:
        other = work[top + rest[0]]
        factor = _stabiliser(int(work[top, column]), int(other[column]), modulus)
        work[top] = residues(work[top] + multiply_mod(other, factor, modulus), modulus)

    entry = int(work[top, column])
    pivot = gcd(entry, modulus)
    order = modulus // pivot
    inverse = pow(entry // pivot, -1, order)
    work[top] = multiply_mod(
        work[top], inverse + order * _stabiliser(inverse, order, modulus), modulus
    )
    factors = work[:, column] // pivot
    factors[top] = 0
    subtract_multiples(work, factors, work[top], modulus)
    # The multiple of this row that vanishes in the column must be spanned by the rows below.
    return work if pivot == 1 else np.vstack([work, multiply_mod(work[top], order, modulus)])


def _stabiliser(a: int, b: int, modulus: int) -> int:
    """Return c with gcd(a + c·b, modulus) = gcd(a, b, modulus)."""
    common = gcd(a, b, modulus)
    return modulus // common // part_with_primes_of(modulus // common, a // common)
