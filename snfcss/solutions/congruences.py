"""The matrix A of the congruences A·v ≡ 0 (mod q − 1).

In characteristic 2, the terms of two shared columns j < j′ of X check i and Z check i′ cancel
exactly when they are equal: e_ij − e_ij′ + f_i′j − f_i′j′ ≡ 0 (Kasai, arXiv:2510.25583).
"""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from snfcss._util.caches import is_cached
from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import indptr_from_lengths, positions_among_kept
from snfcss.algebra.kernel import Kernel
from snfcss.codes.tanner import TannerGraph
from snfcss.errors import LimitError


class Congruences:
    """One congruence for each pair of terms. A term is a position in the graph's overlaps."""

    def __init__(self, graph: TannerGraph, pairs: Array, modulus: int) -> None:
        self.graph, self.pairs, self.modulus = graph, pairs, modulus

    @cached_property
    def matrix(self) -> Sparse:
        """A, with a row for each pair and a column for each variable."""
        return self._columns(np.ones(self.graph.variable_count, dtype=bool))

    @cached_property
    def classes(self) -> Kernel:
        """The solutions that are zero on the forest, in the variables outside it."""
        try:
            return Kernel(self.class_matrix(), self.modulus)
        except LimitError as error:
            raise LimitError(
                f"the core of this code's congruences is too large: {error}. "
                "Only the method separable needs no solving"
            ) from None

    @property
    def is_solved(self) -> bool:
        """Whether `classes` is known already."""
        return is_cached(self, "classes")

    def class_matrix(self) -> Sparse:
        """Return the columns of A that are outside the forest. Its kernel is `classes`."""
        return self._columns(~self.graph.in_forest)

    @property
    def least_class_rank(self) -> int:
        """A lower bound that needs no solving: the unknowns less the equations."""
        return int(np.count_nonzero(~self.graph.in_forest)) - len(self.pairs)

    def padded(self, representatives: Array) -> Array:
        """Turn rows from `classes` into columns with an entry for every variable."""
        shape = self.graph.variable_count, len(representatives)
        exponents = np.zeros(shape, dtype=representatives.dtype)
        exponents[~self.graph.in_forest] = representatives.T
        return exponents

    def _columns(self, kept: Array) -> Sparse:
        """Return these columns of A."""
        overlaps, numbers = self.graph.overlaps, np.where(kept, positions_among_kept(kept), -1)
        table = np.hstack([numbers.take(v.take(self.pairs)) for v in (overlaps.x, overlaps.z)])
        present = table >= 0
        places = np.flatnonzero(present)
        lengths = sum(present.view(np.int8).T, start=np.zeros(len(table), dtype=np.int8))
        signs = np.tile(np.array([1, -1], dtype=np.int8), 2 * len(table)).take(places)
        shape = len(table), int(np.count_nonzero(kept))
        return csr_array(
            (signs.astype(np.int64), table.take(places), indptr_from_lengths(lengths)), shape=shape
        )
