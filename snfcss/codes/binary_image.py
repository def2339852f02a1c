"""The binary image of a matrix over GF(2^m).

Multiplication by an element γ is a linear map of GF(2^m) over GF(2). Its m × m matrix M(γ) has the
bits of γ·α^t in column t. The *plain* image of H_Γ has the block M(γ) in place of each entry γ, and
that of H_Δ has M(δ)ᵀ. `light_rows.py` gives the *light* image, which has other rows.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import bsr_array

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss.algebra.sparse import column_weights
from snfcss.codes.binary import matrix_from_pattern
from snfcss.codes.css import CSSCode
from snfcss.field.field import Field
from snfcss.field.polynomials import coefficients


class Weights(NamedTuple):
    """What hardware asks of a qubit code, beside its n, k and distance.

    Attributes:
        max_weight: The most qubits in one check.
        max_degree: The most checks on one qubit, of both types together.
    """

    max_weight: int
    max_degree: int

    def __str__(self) -> str:
        return f"check weight at most {self.max_weight}, qubit degree at most {self.max_degree}"


def weights_of(code: CSSCode) -> Weights:
    """Return the largest check weight and qubit degree of a binary code."""
    check_weights = np.append(np.diff(code.hx.indptr), np.diff(code.hz.indptr))
    degrees = column_weights(code.hx) + column_weights(code.hz)
    return Weights(int(check_weights.max(initial=0)), int(degrees.max(initial=0)))


def has_light_image(field: Field) -> bool:
    """Whether the field is so small that all multiples of a check can be weighed."""
    return field.m <= limits.LARGEST_LIGHT_M


def binary_image_of_matrix(
    support: Sparse, values: Array, field: Field, *, transposed: bool
) -> Sparse:
    """Put the block M(γ), or its transpose, in place of each value γ on the support."""
    check_size_of_image(support, field.m)
    return matrix_of_blocks(support, plain_blocks(values, field, transposed=transposed))


def check_size_of_image(support: Sparse, m: int) -> None:
    """Refuse an image that is too large, before its blocks are made."""
    height, width = support.shape
    limits.COLUMNS.check(m * width, "the binary image")
    limits.ROWS.check(m * height, "the binary image")
    limits.DENSE_ENTRIES.check(m * m * support.nnz, "the set of blocks of the binary image")


def matrix_of_blocks(support: Sparse, blocks: Array) -> Sparse:
    """Put a square block of bits in place of each nonzero. They are stacked in CSR order."""
    limits.NONZEROS.check(int(np.count_nonzero(blocks)), "the binary image")
    m = blocks.shape[1]
    height, width = support.shape
    image_shape = (m * height, m * width)
    image = bsr_array((blocks, support.indices, support.indptr), shape=image_shape).tocsr()
    image.eliminate_zeros()
    return matrix_from_pattern(image.indptr, image.indices, m * width)


def plain_blocks(values: Array, field: Field, *, transposed: bool) -> Array:
    """Return M(γ), or its transpose, for each value γ. They are stacked along the first axis."""
    m = field.m
    matrices = np.zeros((values.size, m, m), dtype=np.uint8)
    bits = np.stack([(values >> bit) & 1 for bit in range(m)], axis=1).astype(np.uint8)
    bits_of_alpha_to_the_m = np.array(coefficients(field.polynomial, 2)[:m], dtype=np.uint8)
    for column in range(m):
        matrices[:, :, column] = bits
        # Multiplying by α moves each bit up by one, and the top bit comes back as α^m.
        times_alpha = bits[:, -1:] * bits_of_alpha_to_the_m
        times_alpha[:, 1:] ^= bits[:, :-1]
        bits = times_alpha
    return matrices.transpose(0, 2, 1).copy() if transposed else matrices
