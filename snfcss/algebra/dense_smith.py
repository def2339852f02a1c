"""The Smith form of a dense matrix over the integers, with its transforms.

FLINT returns no transforms with a Smith form, but it does with a Hermite form. So we take Hermite
forms of the rows and of the columns in turn, until the matrix is diagonal. A last pass makes each
diagonal entry divide the next.
"""

from dataclasses import dataclass
from math import gcd

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.integers import from_flint, largest_magnitude, to_flint
from snfcss.algebra.residues import exact_product

# Past any of these, integer entries grow so much that it is faster to work modulo n.
_SMALL_SHORTER_SIDE = 16
_SMALL_LONGER_SIDE = 48
_SMALL_ENTRY_BOUND = 2**32

# FLINT's Hermite form stalls on a tall matrix, so it gets only this many more rows than columns.
_HERMITE_BATCH_ROWS = 16


@dataclass(frozen=True)
class DiagonalForm:
    """Unimodular U and V for which U·A·V is diagonal.

    Attributes:
        diagonal: The leading entries of the diagonal, which are positive. All others are zero.
        u: The row transform U.
        v: The column transform V.
    """

    diagonal: list[int]
    u: Array
    v: Array

    def transposed(self) -> "DiagonalForm":
        """Return the same for Aᵀ."""
        return DiagonalForm(self.diagonal, u=self.v.T, v=self.u.T)


def is_small(matrix: Array) -> bool:
    """Whether FLINT reduces a matrix over the integers faster than we can modulo n."""
    return (
        min(matrix.shape) <= _SMALL_SHORTER_SIDE
        and max(matrix.shape) <= _SMALL_LONGER_SIDE
        and largest_magnitude(matrix) < _SMALL_ENTRY_BOUND
    )


def diagonalise(matrix: Array) -> DiagonalForm:
    """Return a diagonal form. Its entries divide one another only after `make_divisor_chain`."""
    height, width = matrix.shape
    if height > width:
        return _diagonalise_rows_first(matrix.T).transposed()
    return _diagonalise_rows_first(matrix)


def make_divisor_chain(form: DiagonalForm) -> None:
    """Make each entry of the diagonal divide the next, in place, and keep U and V in step."""
    diagonal = form.diagonal
    for i in range(len(diagonal)):
        if diagonal[i] == 1:
            continue
        for j in range(i + 1, len(diagonal)):
            if diagonal[j] % diagonal[i]:
                _replace_by_gcd_and_lcm(form, i, j)


def _replace_by_gcd_and_lcm(form: DiagonalForm, i: int, j: int) -> None:
    """Replace the diagonal entries i and j by their gcd and their lcm.

    Let them be g·a and g·b, with s·a + t·b = 1. Both outer factors here have determinant 1:

        [ s  t]   [g·a   0 ]   [1  −t·b]   [g    0  ]
        [−b  a] · [ 0   g·b] · [1   s·a] = [0  g·a·b]
    """
    divisor = gcd(form.diagonal[i], form.diagonal[j])
    a = form.diagonal[i] // divisor
    b = form.diagonal[j] // divisor
    s = pow(a, -1, b)
    t = (1 - s * a) // b

    gcd_row = s * form.u[i] + t * form.u[j]
    lcm_row = a * form.u[j] - b * form.u[i]
    form.u[i] = gcd_row
    form.u[j] = lcm_row

    gcd_column = form.v[:, i] + form.v[:, j]
    lcm_column = s * a * form.v[:, j] - t * b * form.v[:, i]
    form.v[:, i] = gcd_column
    form.v[:, j] = lcm_column

    form.diagonal[i] = divisor
    form.diagonal[j] = divisor * a * b


def _diagonalise_rows_first(matrix: Array) -> DiagonalForm:
    """Take the Hermite form of the rows, split off its pivots 1, and recurse on the transpose."""
    height, width = matrix.shape
    nonzero_count = np.count_nonzero(matrix)
    diagonal = matrix.diagonal()[:nonzero_count].tolist()
    is_finished = len(diagonal) == nonzero_count and all(entry > 0 for entry in diagonal)
    if is_finished:
        return DiagonalForm(diagonal, np.eye(height, dtype=object), np.eye(width, dtype=object))

    hermite, u = _hermite_form(matrix)
    pivot_columns = np.array(
        [np.flatnonzero(row)[0] for row in hermite if row.any()], dtype=np.int64
    )
    rank = pivot_columns.size

    # A pivot 1 is alone in its column, so it splits off. Little but the torsion is left.
    pivot_is_one = hermite[np.arange(rank), pivot_columns] == 1
    unit_rows = np.flatnonzero(pivot_is_one)
    unit_columns = pivot_columns[unit_rows]
    unit_count = unit_rows.size
    other_rows = np.flatnonzero(~pivot_is_one)
    other_columns = np.delete(np.arange(width), unit_columns)
    rest = _diagonalise_rows_first(hermite[np.ix_(other_rows, other_columns)].T).transposed()

    # V moves the pivots 1 to the front, and uses them to clear the rest of their rows.
    beside_units = hermite[np.ix_(unit_rows, other_columns)]
    v = np.zeros((width, width), dtype=object)
    v[unit_columns, np.arange(unit_count)] = 1
    v[other_columns, unit_count:] = rest.v
    v[unit_columns, unit_count:] = -exact_product(beside_units, rest.v)
    u = np.vstack([u[unit_rows], exact_product(rest.u, u[other_rows]), u[rank:]])
    return DiagonalForm([1] * unit_count + rest.diagonal, u, v)


def _hermite_form(matrix: Array) -> tuple[Array, Array]:
    """Return the Hermite form H, and a unimodular U with U·A = H.

    H has at most as many nonzero rows as columns. Those top rows take in the others by batches.
    """
    height, width = matrix.shape
    hermite = matrix.astype(object)
    u = np.eye(height, dtype=object)
    top_rows = np.arange(min(width, height))
    # A matrix that is not tall still needs one pass, with an empty batch.
    for start in range(width, max(height, width + 1), _HERMITE_BATCH_ROWS):
        batch = np.arange(start, min(start + _HERMITE_BATCH_ROWS, height))
        rows = np.concatenate([top_rows, batch])
        reduced_rows, transform = to_flint(hermite[rows]).hnf(True)
        hermite[rows] = from_flint(reduced_rows)
        u[rows] = exact_product(from_flint(transform), u[rows])
    return hermite, u
