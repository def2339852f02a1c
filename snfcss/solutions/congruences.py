"""The matrix A of the congruences A·v ≡ 0 (mod q − 1).

In characteristic 2, the terms of two shared columns j < j′ of X check i and Z check i′ cancel
exactly when they are equal: e_ij − e_ij′ + f_i′j − f_i′j′ ≡ 0 (Kasai, arXiv:2510.25583).
"""

import numpy as np
from scipy.sparse import csr_array

from snfcss._types import Sparse
from snfcss.codes.tanner import TannerGraph


def congruences(graph: TannerGraph) -> Sparse:
    """Return A for the `adjacent` pairing, with rows ordered by (i, i′, j).

    Every overlap is even, so taking the whole list of shared columns two at a time pairs each
    overlap's first column with its second, its third with its fourth, and so on.
    """
    overlaps = graph.overlaps
    indices = np.hstack([overlaps.x.reshape(-1, 2), overlaps.z.reshape(-1, 2)]).ravel()
    count = indices.size // 4
    signs = np.tile(np.array([1, -1, 1, -1], dtype=np.int64), count)
    indptr = np.arange(0, indices.size + 1, 4, dtype=np.int32)
    return csr_array((signs, indices, indptr), shape=(count, graph.variable_count))
