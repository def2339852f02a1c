"""Codes with published distances, and small ones on which the search has something to do."""

import numpy as np
from hypothesis import settings
from scipy.linalg import block_diag

from snfcss import CSSCode, families

# Bravyi et al., arXiv:2308.07915.
BB72 = families.bivariate_bicycle(6, 6, "x^3+y+y^2", "y^3+x+x^2")
BB90 = families.bivariate_bicycle(15, 3, "x^9+y+y^2", "1+x^2+x^7")
BB108 = families.bivariate_bicycle(9, 6, "x^3+y+y^2", "y^3+x+x^2")
BB288 = families.bivariate_bicycle(12, 12, "x^3+y^2+y^7", "y^3+x+x^2")


def from_rows(x_rows, z_rows):
    """A code from two strings of rows, such as "1100 0011"."""
    return CSSCode(*([[*map(int, row)] for row in rows.split()] for rows in (x_rows, z_rows)))


# Each name gives the binary [[n, k, d]]. The comment has the other (k, d) of its classes at m = 2.
# (1, 4): a larger distance costs a logical qudit.
CODE_14_2_3 = from_rows(
    "00001010111001 10011000010011 01010110000110 11000001110100 01000011011001 01111011000000 "
    "10100101010010",
    "00100010011101 00011100110001 10001110101000 00100101100011 01001100001110 00111001001100",
)
# (1, 4) and (1, 5).
CODE_20_2_4 = from_rows(
    "10010100000111000110 10000110000000100110 11101000000000001010 10101001001000000100 "
    "01010000100010011000 00011001000001011000 10100010000100000101 00101000010000011001 "
    "00000010101010100100 00010100010010110000 10111101011010110100",
    "00000100110001110000 00001001001000000111 00100010001100000011 01000000110011001000 "
    "01100001010000010001 11000001000000001011 01011001010001000000 00010110100101000000 "
    "00000100101110000100",
)
# (1, 1) and (2, 1): a further logical qudit costs distance.
CODE_6_1_2 = from_rows("001001 111111 111110", "100010 010100")
# (2, 3): a further logical qudit at the same distance.
CODE_15_1_3 = from_rows(
    "101000000000000 000100000100000 000000000001010 100000000000100 000001000000001 "
    "000000010000001 010000100000000 000000000110000 000000101000000 000010000001000",
    "010110101111010 111101111110101 111000101000100 000111010111011",
)


def side_by_side(*codes):
    return CSSCode(*(block_diag(*(getattr(c, h).toarray() for c in codes)) for h in ("hx", "hz")))


def product_of_random_codes(seed, shape=(2, 4)):
    rng = np.random.default_rng(seed)
    return families.hypergraph_product(*(rng.random((2, *shape)) < 0.7).astype(int))


def circulants(size, shifts=(0, 1, 4, 13, 40, 97)):
    """A code of column weight two, with many short cycles."""
    return families.affine_permutation(size, 2, [1] * 3, shifts[:3], [1] * 3, shifts[3:])


def fewer_examples(count):
    """Settings for a dear property: this many examples in 60, so the thorough profile has more."""
    return settings(max_examples=settings.default.max_examples * count // 60)
