"""The field arithmetic of the compiled loops, one element at a time.

Row reduction, row spaces and the search for a distance take a `CompiledField`, and do all their
arithmetic through the functions here. They assume only that 0 and 1 are held as 0 and 1. So one
compiled loop serves every field.

Elements are the integers that users see. Up to m = 64 they are int64, and the sign serves as the
64th bit. Beyond that they are Python's integers, and the same functions run uncompiled.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

import numpy as np

from snfcss._runtime.compiling import IS_DISABLED, compilable, compiled, inlined
from snfcss._util.types import Array
from snfcss.field.arithmetic import WORD_BITS, OddArithmetic, TableArithmetic, arithmetic
from snfcss.field.field import Field

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Outside the loops, elements are int64 only up to here. `residue_dtype` sets this bound.
_LARGEST_INT64_M = 61
# The loops can use the whole word, but only if they are compiled, as only then does it wrap round.
_LARGEST_WORD_M = _LARGEST_INT64_M if IS_DISABLED else WORD_BITS
# Roughly how many times slower a loop is in plain Python.
_UNCOMPILED_SLOWDOWN = 100


class CompiledField(NamedTuple):
    """A field, in a form that can be passed to a compiled loop.

    Attributes:
        m: The degree.
        polynomial: The primitive polynomial. Where elements are int64, it is cut to one as well.
        exp: `TableArithmetic.exp_table`, or an empty array if the field has no tables.
        log: `TableArithmetic.log_table`, or an empty array if the field has no tables.
        zech: `OddArithmetic.zech_table`, or an empty array in characteristic 2.
    """

    m: int
    polynomial: int
    exp: Array
    log: Array
    zech: Array

    @property
    def relative_cost(self) -> int:
        """About how many times longer a step of elimination takes than with tables."""
        if self.log.size:
            return 1
        if self.m <= _LARGEST_WORD_M:
            return self.m
        return self.m * _UNCOMPILED_SLOWDOWN

    def compiled(self, function: _Function) -> _Function:
        """Return a loop as machine code, or as it is if the elements do not fit in a word."""
        return compiled(function) if self.m <= _LARGEST_WORD_M else function

    def from_integers(self, integers: Array) -> Array:
        """Return a copy of some elements, in the dtype that the loops take."""
        if self.m > _LARGEST_WORD_M:
            return integers.astype(object)
        return integers.astype(np.uint64).view(np.int64)

    def to_integers(self, elements: Array) -> Array:
        """Undo `from_integers`: return the elements in the dtype of `Extension.values`."""
        if _LARGEST_INT64_M < self.m <= _LARGEST_WORD_M:
            return elements.view(np.uint64).astype(object)
        return elements


@lru_cache(maxsize=32)
def compiled_field(field: Field) -> CompiledField:
    """Return a field, for the loops."""
    operations = arithmetic(field)
    if isinstance(operations, TableArithmetic):
        exp = operations.exp_table.astype(np.int32)
        log = operations.log_table.astype(np.uint32)
    else:
        # With the same dtypes, one compiled loop serves the fields with and without tables.
        exp = np.zeros(0, dtype=np.int32)
        log = np.zeros(0, dtype=np.uint32)
    zech = operations.zech_table if isinstance(operations, OddArithmetic) else np.zeros(0, np.int32)
    fits_word = field.m <= _LARGEST_WORD_M
    polynomial = _as_signed_word(field.polynomial) if fits_word else field.polynomial
    return CompiledField(field.m, polynomial, exp, log, zech)


def _as_signed_word(number: int) -> int:
    """Return the int64 that has the lowest 64 bits of a number."""
    sign_bit = 1 << (WORD_BITS - 1)
    return (number + sign_bit) % (1 << WORD_BITS) - sign_bit


@inlined
def subtract(left: int, right: int, field: CompiledField) -> int:
    """Return left − right. In characteristic 2 that is the sum."""
    if field.zech.size:
        return _odd_sum(left, negative(right, field), field)
    return left ^ right


@inlined
def negative(element: int, field: CompiledField) -> int:
    """Return −element. In characteristic 2 that is the element itself."""
    if field.zech.size:
        half_of_group_order = field.log.size // 2
        return int(field.exp[np.int64(field.log[element]) + half_of_group_order])
    return element


@inlined
def _odd_sum(left: int, right: int, field: CompiledField) -> int:
    """Return left + right, as `OddArithmetic.add` does."""
    left_logarithm = np.int64(field.log[left])
    difference = np.int64(field.log[right]) - left_logarithm + np.int64(field.log[0])
    return int(field.exp[left_logarithm + field.zech[difference]])


@compilable
def multiply(left: int, right: int, field: CompiledField) -> int:
    """Return left·right, from the tables or else by shifting and adding."""
    if field.log.size:
        return int(field.exp[field.log[left] + field.log[right]])
    product = 0
    for bit in range(field.m):
        # A negated bit is all ones or all zeros. Such masks spare the loop unpredictable branches.
        term_mask = -((right >> bit) & 1)
        product ^= left & term_mask
        overflow_mask = -((left >> (field.m - 1)) & 1)
        left = (left << 1) ^ (field.polynomial & overflow_mask)
    return product


@compilable
def inverse(element: int, field: CompiledField) -> int:
    """Return the inverse of a nonzero element."""
    if field.log.size:
        group_order = field.log.size - 1
        return int(field.exp[group_order - field.log[element]])
    # The inverse is element^(2^m − 2), and that exponent is 2 + 4 + … + 2^(m − 1).
    product = 1
    square = element
    for _ in range(field.m - 1):
        square = multiply(square, square, field)
        product = multiply(product, square, field)
    return product


@compilable
def subtract_multiple(row: Array, other: Array, factor: int, field: CompiledField) -> None:
    """Subtract factor·other from a row, in place. This is the inner loop of row reduction."""
    if field.zech.size:
        negated_products = field.exp[field.log[negative(factor, field)] :]
        for j in range(row.size):
            if other[j] != 0:
                row[j] = _odd_sum(row[j], negated_products[field.log[other[j]]], field)
    elif factor == 1:
        for j in range(row.size):
            row[j] ^= other[j]
    elif field.log.size:
        log = field.log
        products_by_logarithm = field.exp[log[factor] :]
        for j in range(row.size):
            # An unsigned index saves Numba's test for a negative one.
            row[j] ^= products_by_logarithm[log[np.uint32(other[j])]]
    else:
        for j in range(row.size):
            if other[j] != 0:
                row[j] ^= multiply(factor, other[j], field)
