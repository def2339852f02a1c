"""Codes with published distances, and small ones on which the search has something to do."""

import numpy as np
from scipy.linalg import block_diag

from snfcss import CSSCode, families

# Bravyi et al., arXiv:2308.07915.
BB72 = families.bivariate_bicycle(6, 6, "x^3+y+y^2", "y^3+x+x^2")
BB90 = families.bivariate_bicycle(15, 3, "x^9+y+y^2", "1+x^2+x^7")
BB108 = families.bivariate_bicycle(9, 6, "x^3+y+y^2", "y^3+x+x^2")


def side_by_side(*codes):
    return CSSCode(*(block_diag(*(getattr(c, h).toarray() for c in codes)) for h in ("hx", "hz")))


def product_of_random_codes(seed, shape=(2, 4)):
    rng = np.random.default_rng(seed)
    return families.hypergraph_product(*(rng.random((2, *shape)) < 0.7).astype(int))


def circulants(size, shifts=(0, 1, 4, 13, 40, 97)):
    """A code of column weight two, with many short cycles."""
    return families.affine_permutation(size, 2, [1] * 3, shifts[:3], [1] * 3, shifts[3:])
