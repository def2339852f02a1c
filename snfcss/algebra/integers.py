"""Arrays of integers of any size: in int64 while that is safe, and in Python's ints beyond."""

from typing import Any

import numpy as np
from flint import fmpz_mat

from snfcss._util.types import Array

WORD_BOUND = 2**62
"""Integers of smaller magnitude are held in int64, where the sum of any two still fits."""

INT32_BOUND = 2**31
"""Integers of smaller magnitude fit in int32."""

FLOAT32_EXACT_BITS = 24
"""A float32 holds every integer of this many bits exactly."""

FLOAT64_EXACT_BITS = 53
"""A float64 holds every integer of this many bits exactly."""


def divide_rounding_up(dividend: int, divisor: int) -> int:
    """Return ⌈dividend / divisor⌉ for a positive divisor, without going through a float."""
    return (dividend + divisor - 1) // divisor


def integer_dtype(bound: int) -> np.dtype[Any]:
    """Return the type of an array that holds integers up to this magnitude."""
    return np.dtype(np.int64 if bound < WORD_BOUND else object)


def largest_magnitude(values: Array) -> int:
    """Return the largest absolute value, or 0 for an empty array."""
    if not values.size:
        return 0
    # `np.abs` would copy the array, and overflow on the most negative value of its type.
    return max(int(values.max()), -int(values.min()))


def to_flint(matrix: Array) -> fmpz_mat:
    """Convert a dense integer array to FLINT."""
    height, width = matrix.shape
    return fmpz_mat(height, width, matrix.ravel().tolist())


def from_flint(matrix: fmpz_mat) -> Array:
    """Convert a FLINT matrix to an array of Python ints."""
    entries = np.array([int(entry) for entry in matrix.entries()], dtype=object)
    return entries.reshape(matrix.nrows(), matrix.ncols())
