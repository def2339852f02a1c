"""The Smith form of a dense matrix, on FLINT's Hermite form."""

import math
from dataclasses import dataclass

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.integers import from_flint, largest_magnitude, to_flint
from snfcss.algebra.residues import exact_product

_BATCH = 16


@dataclass(frozen=True)
class Diagonal:
    """Unimodular `u` and `v` with u·A·v = diag(entries), padded with zeros. Entries are > 0."""

    entries: list[int]
    u: Array
    v: Array

    def transposed(self) -> "Diagonal":
        """Return the same for Aᵀ."""
        return Diagonal(self.entries, self.v.T, self.u.T)


def is_small(matrix: Array) -> bool:
    """Whether FLINT reduces a matrix over the integers faster than we can modulo n."""
    return min(matrix.shape) <= 16 and max(matrix.shape) <= 48 and largest_magnitude(matrix) < 2**32


def diagonalise(matrix: Array) -> Diagonal:
    """Take Hermite forms of rows and of columns in turn, until the matrix is diagonal.

    FLINT returns no Smith transforms, but it does return those of the Hermite form. The entries
    do not yet divide one another; `make_chain` sees to that.
    """
    if matrix.shape[0] > matrix.shape[1]:
        return _rows_first(matrix.T).transposed()
    return _rows_first(matrix)


def make_chain(entries: list[int], u: Array, v: Array) -> None:
    """Make each entry divide the next, in place, keeping u·A·v = diag(entries)."""
    for i in range(len(entries)):
        if entries[i] == 1:
            continue
        for j in range(i + 1, len(entries)):
            a, b = entries[i], entries[j]
            if b % a:
                g = math.gcd(a, b)
                s = pow(a // g, -1, b // g)
                t = (g - s * a) // b
                # Both 2 × 2 matrices have determinant 1, and take diag(a, b) to diag(g, lcm).
                u[i], u[j] = s * u[i] + t * u[j], a // g * u[j] - b // g * u[i]
                v[:, i], v[:, j] = v[:, i] + v[:, j], s * a // g * v[:, j] - t * b // g * v[:, i]
                entries[i], entries[j] = g, a // g * b


def _rows_first(matrix: Array) -> Diagonal:
    height, width = matrix.shape
    count = np.count_nonzero(matrix)
    entries = matrix.diagonal()[:count].tolist()
    if len(entries) == count and all(entry > 0 for entry in entries):
        return Diagonal(entries, np.eye(height, dtype=object), np.eye(width, dtype=object))

    hermite, u = _hermite(matrix)
    pivots = np.array([np.flatnonzero(row)[0] for row in hermite if row.any()], dtype=np.int64)
    # A pivot 1 is alone in its column, so it splits off. Little but the torsion is left.
    is_unit = hermite[np.arange(pivots.size), pivots] == 1
    units, rest = np.flatnonzero(is_unit), np.flatnonzero(~is_unit)
    others = np.delete(np.arange(width), pivots[units])
    inner = _rows_first(hermite[np.ix_(rest, others)].T).transposed()

    v = np.zeros((width, width), dtype=object)
    v[pivots[units], np.arange(units.size)] = 1
    v[others, units.size :] = inner.v
    v[pivots[units], units.size :] = -exact_product(hermite[np.ix_(units, others)], inner.v)
    u = np.vstack([u[units], exact_product(inner.u, u[rest]), u[pivots.size :]])
    return Diagonal([1] * units.size + inner.entries, u, v)


def _hermite(matrix: Array) -> tuple[Array, Array]:
    """Return H and U with U·A = H. FLINT stalls on tall matrices, so rows go in by batches."""
    height, width = matrix.shape
    hermite, u = matrix.astype(object), np.eye(height, dtype=object)
    for start in range(width, max(height, width + 1), _BATCH):
        rows = np.r_[0 : min(width, height), start : min(start + _BATCH, height)]
        reduced, transform = to_flint(hermite[rows]).hnf(True)
        hermite[rows], u[rows] = from_flint(reduced), exact_product(from_flint(transform), u[rows])
    return hermite, u
