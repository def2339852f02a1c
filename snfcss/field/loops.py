"""Arithmetic and Gauss–Jordan elimination on bit patterns, one element at a time, for Numba.

Up to m = 64 the patterns are int64, with the sign as their last bit. Beyond, they are Python's
integers, and the same functions run uncompiled.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

import numpy as np

from snfcss._compiled import IS_DISABLED, compilable, compiled
from snfcss._types import Array
from snfcss.field.arithmetic import TableArithmetic, arithmetic

_Function = TypeVar("_Function", bound=Callable[..., Any])
# Only compiled code wraps round at 64 bits.
_WORD = 61 if IS_DISABLED else 64


class LoopField(NamedTuple):
    """A field, as the loops take it. The tables are empty where there are none."""

    m: int
    polynomial: int
    exp: Array
    log: Array

    @property
    def slowness(self) -> int:
        """About how many times longer a step of elimination takes than with tables."""
        return 1 if self.log.size else self.m * (1 if self.m <= _WORD else 100)

    def fast(self, function: _Function) -> _Function:
        """Return a loop in the fastest form that can hold these elements."""
        return compiled(function) if self.m <= _WORD else function

    def packed(self, patterns: Array) -> Array:
        """Return a copy of bit patterns, as the loops hold them."""
        if self.m > _WORD:
            return patterns.astype(object)
        return patterns.astype(np.uint64).view(np.int64)

    def unpacked(self, elements: Array) -> Array:
        """Return the bit patterns, with the dtype of `Extension.values`."""
        if self.m <= 61 or self.m > _WORD:
            return elements
        return elements.view(np.uint64).astype(object)


@lru_cache(maxsize=32)
def loop_field(polynomial: int) -> LoopField:
    """Return the field of a primitive polynomial."""
    field, none = arithmetic(polynomial), np.zeros(0)
    exp, log = (field._exp, field._log) if isinstance(field, TableArithmetic) else (none, none)
    if field.m <= _WORD:
        polynomial = (polynomial + 2**63) % 2**64 - 2**63
    return LoopField(field.m, polynomial, exp.astype(np.int32), log.astype(np.uint32))


@compilable
def multiply(left: int, right: int, field: LoopField) -> int:
    """Return the product."""
    if field.log.size:
        return int(field.exp[field.log[left] + field.log[right]])
    product = 0
    for bit in range(field.m):
        product ^= left & -((right >> bit) & 1)
        left = (left << 1) ^ (field.polynomial & -((left >> (field.m - 1)) & 1))
    return product


@compilable
def inverse(element: int, field: LoopField) -> int:
    """Return element^(2^m − 2)."""
    if field.log.size:
        return int(field.exp[field.log.size - 1 - field.log[element]])
    power = 1
    for _ in range(field.m - 1):
        element = multiply(element, element, field)
        power = multiply(power, element, field)
    return power


@compilable
def row_reduce(matrix: Array, pivots: Array, field: LoopField) -> int:
    """Bring a matrix to reduced echelon form in place. Note the pivot columns, and count them."""
    (height, width), rank = matrix.shape, 0
    for column in range(width):
        found = rank
        while found < height and matrix[found, column] == 0:
            found += 1
        if found == height:
            continue
        pivot_row, other = matrix[rank, column:], matrix[found, column:]
        scale = 1 if other[0] == 1 else inverse(other[0], field)
        for j in range(pivot_row.size):
            entry, other[j] = other[j], pivot_row[j]
            pivot_row[j] = entry if scale == 1 or entry == 0 else multiply(scale, entry, field)
        for row in range(height):
            if row != rank and matrix[row, column] != 0:
                _add_multiple(matrix[row, column:], pivot_row, matrix[row, column], field)
        pivots[rank] = column
        rank += 1
    return rank


@compilable
def _add_multiple(row: Array, other: Array, factor: int, field: LoopField) -> None:
    if factor == 1:
        for j in range(row.size):
            row[j] ^= other[j]
    elif field.log.size:
        products, log = field.exp[field.log[factor] :], field.log
        for j in range(row.size):
            row[j] ^= products[log[np.uint32(other[j])]]
    else:
        for j in range(row.size):
            if other[j] != 0:
                row[j] ^= multiply(factor, other[j], field)
