"""Families of binary CSS codes."""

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
