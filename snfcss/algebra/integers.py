"""Arrays of integers of any size: in int64 while that is safe, and in Python's ints beyond."""

import numpy as np
from flint import fmpz_mat

from snfcss._util.types import Array

WORD_BOUND = 2**62
"""Integers smaller than this in size are held in int64, and all others as Python ints."""


def largest_magnitude(values: Array) -> int:
    """Return the largest absolute value, or 0 for an empty array."""
    return max(int(values.max()), -int(values.min())) if values.size else 0


def to_flint(matrix: Array) -> fmpz_mat:
    """Convert a dense integer array to FLINT."""
    return fmpz_mat(matrix.shape[0], matrix.shape[1], matrix.ravel().tolist())


def from_flint(matrix: fmpz_mat) -> Array:
    """Convert a FLINT matrix to an array of Python ints."""
    entries = np.array([int(entry) for entry in matrix.entries()], dtype=object)
    return entries.reshape(matrix.nrows(), matrix.ncols())
