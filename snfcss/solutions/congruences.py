"""The matrix A of the congruences A·v ≡ b (mod q − 1).

Let X check i and Z check i′ share the columns j < j′, and write their entries as α^e and α^f. The
two terms of the checks' product cancel exactly when their ratio is −1. That is α^b, where b is 0 in
characteristic 2, and (q − 1)/2 in an odd field:

    e_ij − e_ij′ + f_i′j − f_i′j′ ≡ b  (mod q − 1)

(Kasai, arXiv:2510.25583). Each such pair of terms is a row of A.

Every solution is a rescaling of exactly one that is zero on the spanning forest of the Tanner
graph. The rescalings are known without solving. So we solve only for those *classes*, whose
unknowns are the variables outside the forest.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from snfcss._util.caches import is_cached, state_without
from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import indptr_from_lengths, positions_among_kept, run_starts
from snfcss.algebra.coset import Coset, solve_mod
from snfcss.algebra.residues import residue_dtype
from snfcss.codes.tanner import TannerGraph
from snfcss.errors import LimitError
from snfcss.field.sizes import exponent_of_minus_one
from snfcss.solutions.reduction import Reduction, reduce_classes

# The coefficients of e_ij, e_ij′, f_i′j and f_i′j′. That is also the order of their columns in A.
_COEFFICIENTS = np.array([1, -1, 1, -1], dtype=np.int8)
_NO_COLUMN = -1


class Congruences:
    """The congruences that make some pairs of terms cancel, for one modulus.

    Attributes:
        graph: The code's Tanner graph, whose `overlaps` number the terms.
        pairs: A row for each congruence, with two terms of one overlap in ascending order.
        modulus: The modulus. It is q − 1 for the extensions to GF(q), but may be any other.
            It is even exactly if the field is odd, and so decides b.
    """

    def __init__(self, graph: TannerGraph, pairs: Array, modulus: int) -> None:
        self.graph = graph
        self.pairs = pairs
        self.modulus = modulus

    @cached_property
    def matrix(self) -> Sparse:
        """A, with a row for each pair and a column for each variable."""
        every_variable = np.ones(self.graph.variable_count, dtype=bool)
        return self._submatrix(every_variable)

    def class_matrix(self) -> Sparse:
        """Return the columns of A that are outside the forest. Its solutions are `classes`."""
        return self._submatrix(~self.graph.in_forest)

    @cached_property
    def reduction(self) -> Reduction:
        """The choice of sparse pivots, which other moduli can share."""
        with _explaining_limits():
            return reduce_classes(self.graph, self._submatrix, has_right_side=self.has_signs)

    @cached_property
    def classes(self) -> Coset:
        """The solutions that are zero on the forest, in the variables outside it."""
        reduction = self.reduction
        with _explaining_limits():
            return reduction.solve(_right_side(len(self.pairs), self.modulus), self.modulus)

    def with_modulus(self, modulus: int) -> "Congruences":
        """Return the same congruences for another modulus. They share a reduction that serves."""
        if modulus == self.modulus:
            return self
        other = Congruences(self.graph, self.pairs, modulus)
        if self.has_signs or not other.has_signs:
            other.reduction = self.reduction
        return other

    @property
    def has_signs(self) -> bool:
        """Whether b is not zero, so that there may be no solution."""
        return exponent_of_minus_one(self.modulus) != 0

    @property
    def has_solutions(self) -> bool:
        """Whether there is a solution. Without signs that needs no solving."""
        return not self.has_signs or bool(self.classes)

    @property
    def offset(self) -> Array:
        """The exponents of one class, if there is any. Without signs it is the binary code."""
        if not self.has_signs:
            return np.zeros(self.graph.variable_count, dtype=residue_dtype(self.modulus))
        assert self.classes.offset is not None
        return self.with_zeros_on_forest(self.classes.offset[None])[:, 0]

    @property
    def is_solved(self) -> bool:
        """Whether `classes` is known already."""
        return is_cached(self, "classes")

    @property
    def least_class_rank(self) -> int:
        """A lower bound on the rank of the classes that needs no solving. It may be negative."""
        unknown_count = int(np.count_nonzero(~self.graph.in_forest))
        return unknown_count - len(self.pairs)

    def quotient_matrix(self, orbit_of_variable: Array) -> Sparse:
        """Return A with its columns summed over each orbit, and without rows that then repeat."""
        matrix = self.matrix
        orbits_of_rows = orbit_of_variable[matrix.indices].reshape(-1, _COEFFICIENTS.size)
        # All rows of A have the same coefficients, so their orbits alone tell them apart.
        orbit_count = int(orbit_of_variable.max(initial=-1)) + 1
        x_keys, z_keys = (orbits_of_rows[:, 0::2] * orbit_count + orbits_of_rows[:, 1::2]).T
        order = np.lexsort((z_keys, x_keys))
        distinct_rows = order[np.union1d(run_starts(x_keys[order]), run_starts(z_keys[order]))]

        coefficients = matrix.data.reshape(-1, _COEFFICIENTS.size)[distinct_rows]
        indptr = indptr_from_lengths(np.full(distinct_rows.size, _COEFFICIENTS.size))
        entries = coefficients.ravel(), orbits_of_rows[distinct_rows].ravel(), indptr
        quotient = csr_array(entries, shape=(distinct_rows.size, orbit_count))
        quotient.sum_duplicates()
        quotient.eliminate_zeros()
        return quotient

    def invariant_solutions(self, orbit_of_variable: Array) -> Coset:
        """Return the solutions that are constant on some orbits, with a variable for each orbit."""
        return solve_congruences(self.quotient_matrix(orbit_of_variable), self.modulus)

    def with_zeros_on_forest(self, representatives: Array) -> Array:
        """Turn rows from `classes` into columns of exponents, by putting zeros on the forest."""
        shape = (self.graph.variable_count, len(representatives))
        exponents = np.zeros(shape, dtype=representatives.dtype)
        exponents[~self.graph.in_forest] = representatives.T
        return exponents

    def __getstate__(self) -> dict[str, object]:
        """Leave out the reduction. Its core is large, and a worker needs only the solutions."""
        return state_without(self, "reduction")

    def _submatrix(self, is_kept: Array) -> Sparse:
        """Return the columns of A for the variables that are marked, without building the rest."""
        columns = self._columns_of_entries(is_kept)
        row_count = len(columns)
        is_present = columns != _NO_COLUMN
        present_entries = np.flatnonzero(is_present)
        # Adding four long columns of bytes is much quicker than summing each short row.
        row_lengths = np.zeros(row_count, dtype=np.int8)
        for entry_counts in is_present.view(np.int8).T:
            row_lengths += entry_counts
        coefficients = np.tile(_COEFFICIENTS, row_count).take(present_entries).astype(np.int64)
        return csr_array(
            (coefficients, columns.take(present_entries), indptr_from_lengths(row_lengths)),
            shape=(row_count, int(np.count_nonzero(is_kept))),
        )

    def _columns_of_entries(self, is_kept: Array) -> Array:
        """Return a row for each congruence, with the submatrix's columns for its four variables."""
        overlaps = self.graph.overlaps
        column_of_variable = np.where(is_kept, positions_among_kept(is_kept), _NO_COLUMN)
        x_columns = column_of_variable.take(overlaps.x_variables.take(self.pairs))
        z_columns = column_of_variable.take(overlaps.z_variables.take(self.pairs))
        return np.hstack([x_columns, z_columns])


def solve_congruences(matrix: Sparse, modulus: int) -> Coset:
    """Solve a matrix each of whose rows makes two terms cancel, such as a quotient of A."""
    return solve_mod(matrix, _right_side(matrix.shape[0], modulus), modulus)


def _right_side(row_count: int, modulus: int) -> Array:
    return np.full(row_count, exponent_of_minus_one(modulus), dtype=residue_dtype(modulus))


@contextmanager
def _explaining_limits() -> Iterator[None]:
    """Tell the user of a code what a limit of the solver means for it."""
    try:
        yield
    except LimitError as error:
        raise LimitError(
            f"the core of this code's congruences is too large: {error}. "
            "Only the method separable needs no solving"
        ) from None
