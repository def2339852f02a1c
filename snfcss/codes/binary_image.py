"""The binary image of a matrix over GF(2^m).

Multiplication by an element γ is a linear map of GF(2^m) over GF(2). Its m × m matrix M(γ) has the
bits of γ·α^t in column t. The binary image of a matrix has the block M(γ) in place of each entry γ.
"""

import numpy as np
from scipy.sparse import bsr_array

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss.codes.binary import matrix_from_pattern
from snfcss.field.field import Field
from snfcss.field.polynomials import coefficients


def binary_image_of_matrix(
    support: Sparse, values: Array, field: Field, *, transposed: bool
) -> Sparse:
    """Put the block M(γ), or its transpose, in place of each value γ on the support."""
    m = field.m
    height, width = support.shape
    limits.COLUMNS.check(m * width, "the binary image")
    limits.ROWS.check(m * height, "the binary image")
    limits.DENSE_ENTRIES.check(m * m * values.size, "the set of blocks of the binary image")
    blocks = _multiplication_matrices(values, field)
    limits.NONZEROS.check(int(np.count_nonzero(blocks)), "the binary image")
    if transposed:
        blocks = blocks.transpose(0, 2, 1).copy()
    image_shape = (m * height, m * width)
    image = bsr_array((blocks, support.indices, support.indptr), shape=image_shape).tocsr()
    image.eliminate_zeros()
    return matrix_from_pattern(image.indptr, image.indices, m * width)


def _multiplication_matrices(values: Array, field: Field) -> Array:
    """Return M(γ) for each value γ, stacked along the first axis."""
    m = field.m
    matrices = np.zeros((values.size, m, m), dtype=np.uint8)
    bits = np.stack([(values >> bit) & 1 for bit in range(m)], axis=1).astype(np.uint8)
    bits_of_alpha_to_the_m = np.array(coefficients(field.polynomial)[:m], dtype=np.uint8)
    for column in range(m):
        matrices[:, :, column] = bits
        # Multiplying by α moves each bit up by one, and the top bit comes back as α^m.
        times_alpha = bits[:, -1:] * bits_of_alpha_to_the_m
        times_alpha[:, 1:] ^= bits[:, :-1]
        bits = times_alpha
    return matrices
