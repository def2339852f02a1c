"""Replace each element of GF(2^m) by the m × m binary matrix that multiplies by it."""

import numpy as np
from scipy.sparse import bsr_array

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss.codes.binary import from_pattern
from snfcss.field.field import Field
from snfcss.field.polynomials import coefficients


def expand(support: Sparse, values: Array, field: Field, *, transposed: bool) -> Sparse:
    """Put the block M(γ), or its transpose, in place of each γ on the support.

    Column t of M(γ) holds the bits of γ·α^t.
    """
    m, (height, width) = field.m, support.shape
    limits.COLUMNS.check(m * width, "the binary image")
    limits.ROWS.check(m * height, "the binary image")
    limits.DENSE_ENTRIES.check(m * m * values.size, "the set of blocks of the binary image")
    blocks = np.zeros((values.size, m, m), dtype=np.uint8)
    bits = np.stack([(values >> t) & 1 for t in range(m)], axis=1).astype(np.uint8)
    reduction = np.array(coefficients(field.polynomial)[:m], dtype=np.uint8)
    for t in range(m):
        blocks[:, :, t] = bits
        carry = bits[:, -1:] * reduction
        carry[:, 1:] ^= bits[:, :-1]
        bits = carry
    limits.NONZEROS.check(int(np.count_nonzero(blocks)), "the binary image")
    if transposed:
        blocks = blocks.transpose(0, 2, 1).copy()
    parts = blocks, support.indices, support.indptr
    image = bsr_array(parts, shape=(m * height, m * width)).tocsr()
    image.eliminate_zeros()
    return from_pattern(image.indptr, image.indices, m * width)
