"""The matrix A of the congruences A·v ≡ 0 (mod q − 1).

In characteristic 2, the terms of two shared columns j < j′ of X check i and Z check i′ cancel
exactly when they are equal: e_ij − e_ij′ + f_i′j − f_i′j′ ≡ 0 (Kasai, arXiv:2510.25583).
"""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from snfcss._types import Array, Sparse
from snfcss.algebra.kernel import Kernel
from snfcss.codes.tanner import TannerGraph


class Congruences:
    """One congruence for each pair of terms. A term is a position in the graph's overlaps."""

    def __init__(self, graph: TannerGraph, pairs: Array, modulus: int) -> None:
        self.graph, self.pairs, self.modulus = graph, pairs, modulus

    @cached_property
    def matrix(self) -> Sparse:
        """A, with a row for each pair and a column for each variable."""
        overlaps, count = self.graph.overlaps, len(self.pairs)
        indices = np.hstack([overlaps.x[self.pairs], overlaps.z[self.pairs]]).ravel()
        signs = np.tile(np.array([1, -1, 1, -1], dtype=np.int64), count)
        indptr = np.arange(0, indices.size + 1, 4, dtype=np.int32)
        return csr_array((signs, indices, indptr), shape=(count, self.graph.variable_count))

    @cached_property
    def classes(self) -> Kernel:
        """The solutions that are zero on the forest, in the variables outside it."""
        return Kernel(self.matrix[:, ~self.graph.in_forest], self.modulus)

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
