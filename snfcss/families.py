"""Families of binary CSS codes, each built from a few parameters.

Every function here returns a `CSSCode`. `snfcss.load_code` knows some published members by name.

Examples:
    >>> import snfcss
    >>> code = snfcss.families.toric(4)
    >>> code.n, code.k
    (32, 2)
"""

from snfcss.codes.families import (
    affine_permutation,
    bivariate_bicycle,
    hypergraph_product,
    quasi_cyclic,
    steane,
    toric,
)

__all__ = [
    "affine_permutation",
    "bivariate_bicycle",
    "hypergraph_product",
    "quasi_cyclic",
    "steane",
    "toric",
]
