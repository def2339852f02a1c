"""The Smith normal form of any integer matrix: sparse elimination, then FLINT on the core."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from snfcss._runtime import progress
from snfcss._util import limits
from snfcss._util.frozen import Frozen, read_only, set_attributes
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import quote_for_message
from snfcss.algebra.dense_smith import diagonalise, make_chain
from snfcss.algebra.elimination import Step, eliminate
from snfcss.algebra.groups import invariant_factors
from snfcss.algebra.integer_input import integer_matrix
from snfcss.algebra.integers import WORD_BOUND, largest_magnitude
from snfcss.algebra.invariants import smith_diagonal
from snfcss.algebra.residues import exact_product

# Dense work over the integers is dear, so sparse rounds go on for longer than modulo n.
_INTEGER_SIDE = 2 * limits.SMITH_CORE_SIDE.most


def smith_normal_form(matrix: Any) -> "SmithForm":
    """Return the Smith form U·A·V = D of an integer matrix, dense or sparse.

    >>> form = smith_normal_form([[2, 4, 4], [-6, 6, 12], [10, 4, 16]])
    >>> form.rank, form.torsion
    (3, (2, 2, 156))
    >>> (form.u @ [[2, 4, 4], [-6, 6, 12], [10, 4, 16]] @ form.v).tolist()
    [[2, 0, 0], [0, 2, 0], [0, 0, 156]]
    """
    return SmithForm(integer_matrix(matrix, "the matrix"))


class SmithForm(Frozen):
    """U·A·V = D, where U and V have determinant ±1 and each entry of D divides the next.

    `rank` counts the nonzero entries of D, and `torsion` lists those above 1. The matrices are
    dense arrays of Python ints, built when first asked for. D is unique; U and V are not.
    """

    rank: int
    torsion: tuple[int, ...]
    _matrix: Sparse | Array

    def __init__(self, matrix: Sparse | Array, spanning: Array | None = None) -> None:
        # Columns that span the rest over the integers have the same rank and torsion.
        elimination = eliminate(matrix if spanning is None else matrix[:, spanning], _INTEGER_SIDE)
        for block in elimination.blocks:
            subject = "the core of the integer Smith form"
            limits.SMITH_CORE_SIDE.check(min(block.entries.shape), subject)
        with progress.task("Smith form"):
            entries = [d for block in elimination.blocks for d in smith_diagonal(block.dense())]
        set_attributes(
            self,
            rank=len(entries) + sum(step.rows.size for step in elimination.steps),
            torsion=invariant_factors(Counter(entries)),
            _matrix=matrix,
        )

    @property
    def d(self) -> Array:
        """The diagonal matrix D, in the shape of A."""
        return read_only(self._d)

    @property
    def u(self) -> Array:
        """The row transform U."""
        return read_only(self._transforms[0])

    @property
    def v(self) -> Array:
        """The column transform V."""
        return read_only(self._transforms[1])

    def __repr__(self) -> str:
        (height, width), torsion = (
            self._matrix.shape,
            ", ".join(map(quote_for_message, self.torsion)),
        )
        return f"<SmithForm of a {height} × {width} matrix: rank {self.rank}, torsion ({torsion})>"

    @cached_property
    def _d(self) -> Array:
        height, width = self._matrix.shape
        limits.DENSE_ENTRIES.check(height * width, "the matrix D")
        d = np.zeros((height, width), dtype=object)
        d[range(self.rank), range(self.rank)] = [1] * (self.rank - len(self.torsion)) + [
            *self.torsion
        ]
        return d

    @cached_property
    def _transforms(self) -> tuple[Array, Array]:
        height, width = self._matrix.shape
        limits.DENSE_ENTRIES.check(height**2 + width**2, "the pair of transforms U and V")
        return _transforms(self._matrix)


def _transforms(matrix: Sparse | Array) -> tuple[Array, Array]:
    elimination = eliminate(matrix, _INTEGER_SIDE)
    height, width = elimination.shape
    u, v = np.eye(height, dtype=np.int64), _change_of_variables(elimination.steps, width)
    rows: list[int] = []
    columns: list[int] = []
    for step in elimination.steps:
        # In A·V a pivot is alone in its row, so it clears its column and changes nothing else.
        below = exact_product(matrix, v[:, step.columns]).astype(np.int64)
        u[step.rows] *= below[step.rows].diagonal()[:, None]
        below[step.rows] = 0
        updated = np.flatnonzero(below.any(axis=1))
        u = _add_to_rows(u, updated, exact_product(csr_array(-below[updated]), u[step.rows]))
        rows += step.rows.tolist()
        columns += step.columns.tolist()

    u, v = u.astype(object), v.astype(object)
    entries = [1] * len(rows)
    for block in elimination.blocks:
        diagonal = diagonalise(block.dense())
        u[block.rows] = exact_product(diagonal.u, u[block.rows])
        v[:, block.columns] = exact_product(v[:, block.columns], diagonal.v)
        rows += block.rows[: len(diagonal.entries)].tolist()
        columns += block.columns[: len(diagonal.entries)].tolist()
        entries += diagonal.entries

    u, v = u[_first(rows, height)], v[:, _first(columns, width)]
    make_chain(entries, u, v)
    return u, v


def _change_of_variables(steps: Sequence[Step], width: int, dtype: type = np.int64) -> Array:
    """Return the steps as one matrix, starting again in Python ints if int64 is too small."""

    def settle(values: Array) -> Array:
        if dtype is not object and largest_magnitude(values) >= WORD_BOUND:
            raise OverflowError
        return values.astype(dtype, copy=False)

    v: Array = np.eye(width, dtype=dtype)
    try:
        for step in reversed(steps):
            step.back_substitute(v, settle)
    except OverflowError:
        return _change_of_variables(steps, width, object)
    return v


def _add_to_rows(matrix: Array, rows: Array, addend: Array) -> Array:
    """Add to some rows, moving to Python ints before an entry could overflow."""
    total = matrix[rows] + addend
    if matrix.dtype != object and largest_magnitude(total) >= WORD_BOUND:
        matrix = matrix.astype(object)
    matrix[rows] = total
    return matrix


def _first(leading: list[int], size: int) -> list[int]:
    """Return the permutation of range(size) that starts with `leading`."""
    return leading + sorted(set(range(size)) - set(leading))
