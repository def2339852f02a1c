"""The field arithmetic of the compiled loops, one element at a time.

Elimination, row spaces and the search for a distance take a `CompiledField`, and do all their
arithmetic through the functions here. They assume only that 0 and 1 are held as 0 and 1. So this
is the one module that they need for another kind of field.

Elements are bit patterns. Up to m = 64 these are int64, with the sign as their last bit. Beyond,
they are Python's integers, and the same functions run uncompiled.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

import numpy as np

from snfcss._runtime.compiling import IS_DISABLED, compilable, compiled, inlined
from snfcss._util.types import Array
from snfcss.field.arithmetic import TableArithmetic, arithmetic

_Function = TypeVar("_Function", bound=Callable[..., Any])
# Only compiled code wraps round at 64 bits.
_WORD = 61 if IS_DISABLED else 64


class CompiledField(NamedTuple):
    """A field, as the loops take it. The tables are empty where there are none."""

    m: int
    polynomial: int
    exp: Array
    log: Array

    @property
    def relative_cost(self) -> int:
        """About how many times longer a step of elimination takes than with tables."""
        return 1 if self.log.size else self.m * (1 if self.m <= _WORD else 100)

    def compiled(self, function: _Function) -> _Function:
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
def compiled_field(polynomial: int) -> CompiledField:
    """Return the field of a primitive polynomial."""
    field, none = arithmetic(polynomial), np.zeros(0)
    exp, log = (field._exp, field._log) if isinstance(field, TableArithmetic) else (none, none)
    if field.m <= _WORD:
        polynomial = (polynomial + 2**63) % 2**64 - 2**63
    return CompiledField(field.m, polynomial, exp.astype(np.int32), log.astype(np.uint32))


@inlined
def subtract(left: int, right: int, field: CompiledField) -> int:
    """Return the difference. In characteristic 2 that is the sum."""
    return left ^ right


@inlined
def negative(element: int, field: CompiledField) -> int:
    """Return −element."""
    return element


@compilable
def multiply(left: int, right: int, field: CompiledField) -> int:
    """Return the product."""
    if field.log.size:
        return int(field.exp[field.log[left] + field.log[right]])
    product = 0
    for bit in range(field.m):
        product ^= left & -((right >> bit) & 1)
        left = (left << 1) ^ (field.polynomial & -((left >> (field.m - 1)) & 1))
    return product


@compilable
def inverse(element: int, field: CompiledField) -> int:
    """Return element^(2^m − 2)."""
    if field.log.size:
        return int(field.exp[field.log.size - 1 - field.log[element]])
    power = 1
    for _ in range(field.m - 1):
        element = multiply(element, element, field)
        power = multiply(power, element, field)
    return power


@compilable
def subtract_multiple(row: Array, other: Array, factor: int, field: CompiledField) -> None:
    """Subtract factor·other from a row, in place."""
    if factor == 1:
        for j in range(row.size):
            row[j] ^= other[j]
    elif field.log.size:
        log = field.log
        products = field.exp[log[factor] :]
        for j in range(row.size):
            row[j] ^= products[log[np.uint32(other[j])]]
    else:
        for j in range(row.size):
            if other[j] != 0:
                row[j] ^= multiply(factor, other[j], field)
