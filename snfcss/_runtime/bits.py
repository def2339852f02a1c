"""Sets of small integers as arrays of 64-bit words, and the instructions that count their bits.

The integer i is in the set if bit i % 64 of word i // 64 is 1. The functions on one word work both
in Python and in compiled loops, where each is a single instruction.
"""

from typing import Any

import numba
import numpy as np
from numba.core import cgutils
from numba.extending import intrinsic, overload

from snfcss._runtime.compiling import inlined
from snfcss._util.types import Array

WORD_BITS = 64
_WORD_SHIFT = 6
# Numba turns a mix of signed and unsigned integers into a float, so words meet only words.
NO_BITS = np.uint64(0)
ONE_BIT = np.uint64(1)
ALL_BITS = ~NO_BITS


@inlined
def word_count(size: int) -> int:
    """Return how many words a set of integers below `size` takes."""
    return (size + WORD_BITS - 1) // WORD_BITS


def packed_sets(owners: Array, members: Array, set_count: int, size: int) -> Array:
    """Return a set of integers below `size` in each row, with `members[i]` in row `owners[i]`.

    >>> packed_sets(np.array([0, 0, 1]), np.array([0, 2, 65]), 2, 70).tolist()
    [[5, 0], [0, 2]]
    """
    words = np.zeros((set_count, word_count(size)), dtype=np.uint64)
    bits = ONE_BIT << (members % WORD_BITS).astype(np.uint64)
    np.bitwise_or.at(words, (owners, members // WORD_BITS), bits)
    return words


@inlined
def word_of(member: int) -> Any:
    """Return the position of the word that has an integer's bit."""
    return np.uint64(member) >> np.uint64(_WORD_SHIFT)


@inlined
def bit_of(member: int) -> Any:
    """Return the word in which only an integer's bit is 1."""
    return ONE_BIT << (np.uint64(member) & np.uint64(WORD_BITS - 1))


@inlined
def all_bits_if(condition: Any) -> Any:
    """Return a word of ones or of zeros. Such a mask spares a loop an unpredictable branch."""
    return ALL_BITS if condition else NO_BITS


def count_ones(word: Any) -> int:
    """Return the number of bits that are 1."""
    return int(word).bit_count()


def lowest_one(word: Any) -> int:
    """Return the position of the lowest bit that is 1. There must be one."""
    return (int(word) & -int(word)).bit_length() - 1


def _define_population_count(typing_context: Any, word_type: Any) -> Any:
    def generate_code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return numba.int64(numba.uint64), generate_code


def _define_trailing_zeros(typing_context: Any, word_type: Any) -> Any:
    def generate_code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.true_bit)  # The flag promises a nonzero word.

    return numba.int64(numba.uint64), generate_code


def _compile_as(function: Any, define_instruction: Any) -> None:
    instruction = intrinsic(define_instruction)
    overload(function)(lambda word: lambda word: instruction(word))


_compile_as(count_ones, _define_population_count)
_compile_as(lowest_one, _define_trailing_zeros)
