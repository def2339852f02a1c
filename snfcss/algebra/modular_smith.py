"""The Smith reduction of a dense matrix modulo n, by matrix products.

Over the integers the entries of a large core grow without bound. Modulo n they cannot, and every
entry that is prime to n is a pivot for Gauss–Jordan elimination.

n need not be factored. Where no pivot is left, the entries themselves show how to go on: either
they share a divisor with n, which is divided out, or they split n into coprime parts, which are
solved apart. So each system on the way holds modulo some *part*, which divides n.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import gcd
from typing import NamedTuple

import numpy as np
from flint import fmpz

from snfcss._util.types import Array
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.algebra.arrays import split_into_batches
from snfcss.algebra.gauss_jordan import (
    first_invertible_entry,
    first_plus_or_minus_one,
    gauss_jordan,
)
from snfcss.algebra.groups import invariant_factors
from snfcss.algebra.residues import multiply_mod, part_with_primes_of, reduce_mod
from snfcss.errors import StalledError

# For speed alone, n is split beforehand if FLINT factors it quickly and the matrix is large.
_MAX_MODULUS_TO_FACTOR = 2**128
_MIN_SIDE_TO_FACTOR = 100
# Sorting more rows at once would keep Ctrl-C waiting.
_BATCH_ROWS = 256

ONE_LIMB_BITS = 20
"""Residues of so many bits need only one limb in `blas`, in sums of up to 8,191 terms."""

_SMALL_PART_BOUND = 2**ONE_LIMB_BITS


@dataclass(frozen=True)
class ModularStep:
    """A change of variables, and the congruences y ≡ 0 (mod part) in the new ones.

    The new variables are y = v[pivot_columns] − shear_matrix·v[other_columns].
    """

    pivot_columns: Array
    other_columns: Array
    shear_matrix: Array
    part: int


class _Subsystem(NamedTuple):
    """The congruences matrix·v[columns] ≡ 0 (mod part), which are still to be solved."""

    matrix: Array
    columns: Array
    part: int


class InconsistentError(Exception):
    """Raised when an augmented system has no solution. It never reaches a user."""


def diagonalise_mod(
    matrix: Array, modulus: int, *, is_augmented: bool = False
) -> Iterator[ModularStep]:
    """Yield changes of variables, and congruences in them that together say A·v ≡ 0.

    A column that is a pivot more than once has coprime parts, and each shear is zero modulo
    the primes of `modulus` that are not in its own part, so the changes do not interfere.

    If the matrix `is_augmented`, its last variable is the constant 1, and so is never a pivot.
    """
    unknowns = slice(-1 if is_augmented else None)

    def find_pivot(row: Array, part: int) -> int | None:
        return first_invertible_entry(row[unknowns], part)

    is_large = min(matrix.shape) >= _MIN_SIDE_TO_FACTOR
    parts = _small_coprime_parts(modulus) if is_large else [modulus]
    pending = [_Subsystem(matrix, np.arange(matrix.shape[1]), part) for part in parts]
    while pending:
        system, columns, part = pending.pop()
        reduced = gauss_jordan(system, part, find_pivot)
        other_columns = columns[reduced.other_columns]
        if reduced.pivot_columns.size:
            shear_matrix = multiply_mod(reduced.pivot_rows, -_idempotent(part, modulus), modulus)
            yield ModularStep(columns[reduced.pivot_columns], other_columns, shear_matrix, part)
        pending += _simpler_subsystems(reduced.leftover_rows, other_columns, part, unknowns)


def diagonalise_by_unit_pivots(matrix: Array, modulus: int) -> Iterator[ModularStep]:
    """Do as `diagonalise_mod`, by adding and subtracting rows alone: every pivot is ±1.

    Raise `StalledError` if congruences are left, but no ±1.
    """
    system = reduce_mod(matrix, modulus)
    columns = np.arange(matrix.shape[1])
    while system.any():
        reduced = gauss_jordan(system, modulus, first_plus_or_minus_one)
        if not reduced.pivot_columns.size:
            raise StalledError(_stall_message(system, modulus))
        other_columns = columns[reduced.other_columns]
        shear_matrix = reduce_mod(-reduced.pivot_rows, modulus)
        yield ModularStep(columns[reduced.pivot_columns], other_columns, shear_matrix, modulus)
        system = reduced.leftover_rows
        columns = other_columns


def pivot_orders(steps: Iterable[ModularStep], modulus: int) -> dict[int, int]:
    """Return how many values the new variable of each pivot column may take."""
    orders: dict[int, int] = {}
    for step in steps:
        for column in step.pivot_columns.tolist():
            orders[column] = orders.get(column, modulus) // step.part
    return orders


def invariant_factors_mod(matrix: Array, modulus: int) -> list[int]:
    """Return gcd(d, n) for each invariant factor d, with n for each column beyond the rank.

    These are the cyclic orders of the kernel modulo n, if the orders 1 are counted too.

    >>> invariant_factors_mod(np.array([[1, 0, 0], [0, 10, 0]]), 4)
    [1, 2, 4]
    """
    width = matrix.shape[1]
    orders = pivot_orders(diagonalise_mod(matrix, modulus), modulus)
    free_variable_count = width - len(orders)
    order_counts = Counter(orders.values())
    order_counts[modulus] += free_variable_count
    orders_above_one = invariant_factors(order_counts)
    ones = [1] * (width - len(orders_above_one))
    return [*ones, *orders_above_one]


def _simpler_subsystems(
    leftover: Array, columns: Array, part: int, unknowns: slice
) -> list[_Subsystem]:
    """Return systems that together say the same as the rows in which no pivot was found."""
    divisors = set()
    for rows in split_into_batches(leftover[:, unknowns], _BATCH_ROWS):
        divisors.update(np.unique(np.gcd(np.unique(rows), part)).tolist())
    common_divisor = gcd(part, *divisors)
    if (leftover[:, -1:] % common_divisor).any():
        raise InconsistentError  # Only a constant can fail to be divisible.
    if common_divisor == part:
        return []  # Every entry is zero.
    if common_divisor > 1:
        return [_Subsystem(leftover // common_divisor, columns, part // common_divisor)]

    # An entry that has some of the primes of `part`, but not all, splits it in two.
    coprime_factors = {part_with_primes_of(part, divisor) for divisor in divisors} - {1, part}
    if coprime_factors:
        factor = min(coprime_factors)
        cofactor = part // factor
        return [_Subsystem(leftover, columns, factor), _Subsystem(leftover, columns, cofactor)]

    # Substituting later pivots has made an entry invertible, so another pass will find it.
    return [_Subsystem(leftover, columns, part)]


def _idempotent(part: int, modulus: int) -> int:
    """Return the residue that is 1 modulo n's powers of the primes of `part`, and else 0."""
    own_factor = part_with_primes_of(modulus, part)
    cofactor = modulus // own_factor
    return cofactor * pow(cofactor, -1, own_factor)


def _small_coprime_parts(modulus: int) -> list[int]:
    """Split n into coprime parts, each below 2^20 where its primes allow, if n is easy to factor.

    The work grows with the number of parts, but with the square of a part's length. So each prime
    power, from the largest down, joins the first part that has room for it.
    """
    if not _SMALL_PART_BOUND < modulus <= _MAX_MODULUS_TO_FACTOR:
        return [modulus]
    prime_powers = [int(prime) ** exponent for prime, exponent in fmpz(modulus).factor()]
    parts: list[int] = []
    for prime_power in sorted(prime_powers, reverse=True):
        for i, part in enumerate(parts):
            if part * prime_power < _SMALL_PART_BOUND:
                parts[i] *= prime_power
                break
        else:
            parts.append(prime_power)
    return parts


def _stall_message(system: Array, modulus: int) -> str:
    """Describe the congruences in which no ±1 is left."""
    congruence_count = int(system.any(axis=1).sum())
    variable_count = int(system.any(axis=0).sum())
    magnitudes = np.minimum(system, modulus - system)
    smallest_magnitude = int(magnitudes[system != 0].min())
    return (
        f"±1 elimination stalled on {count_with_noun(congruence_count, 'congruence')} in "
        f"{count_with_noun(variable_count, 'variable')}, whose smallest coefficient modulo "
        f"{quote_for_message(modulus)} is ±{quote_for_message(smallest_magnitude)}"
    )
