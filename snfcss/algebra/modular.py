"""The Smith reduction of a dense matrix modulo n, by matrix products.

Over the integers the entries of a large core grow without bound. Modulo n they cannot, and
every entry prime to n is a pivot. n need not be factored: where no pivot is left, the
entries themselves show a common divisor, or a way to split n into coprime parts.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import gcd

import numpy as np
from flint import fmpz

from snfcss._util.types import Array
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.algebra.gauss_jordan import first_sign, first_unit, gauss_jordan
from snfcss.algebra.residues import multiply_mod, part_with_primes_of, residues
from snfcss.errors import StalledError

_LARGEST_FACTORED = 2**128
_SMALLEST_FACTORED_SIDE = 100
_PART_BOUND = 2**20


@dataclass(frozen=True)
class Pivots:
    """The congruences y ≡ 0 (mod part), in the new variables y = v[columns] − shear·v[others]."""

    columns: Array
    others: Array
    shear: Array
    part: int


def diagonalise_mod(matrix: Array, modulus: int) -> Iterator[Pivots]:
    """Yield changes of variables, and congruences in them that together say A·v ≡ 0.

    A column that is a pivot more than once has coprime parts, and each shear is zero modulo
    the primes of `modulus` that are not in its own part, so the changes do not interfere.
    """
    parts = _small_parts(modulus) if min(matrix.shape) >= _SMALLEST_FACTORED_SIDE else [modulus]
    pending = [(matrix, np.arange(matrix.shape[1]), part) for part in parts]
    while pending:
        system, variables, part = pending.pop()
        reduced = gauss_jordan(system, part, first_unit)
        others = variables[reduced.others]
        if reduced.pivots.size:
            inside = part_with_primes_of(modulus, part)
            idempotent = modulus // inside * pow(modulus // inside, -1, inside)
            shear = multiply_mod(reduced.solved, -idempotent, modulus)
            yield Pivots(variables[reduced.pivots], others, shear, part)

        leftover = reduced.leftover
        divisors = {gcd(entry, part) for entry in np.unique(leftover).tolist()}
        common = gcd(part, *divisors)
        shares = {part_with_primes_of(part, divisor) for divisor in divisors} - {1, part}
        if common == part:
            continue
        if common > 1:
            pending.append((leftover // common, others, part // common))
        elif shares:
            pending += [(leftover, others, min(shares)), (leftover, others, part // min(shares))]
        else:
            pending.append((leftover, others, part))  # Substitution has made a new unit.


def eliminate_signs(matrix: Array, modulus: int) -> Iterator[Pivots]:
    """Do as `diagonalise_mod`, by adding and subtracting rows alone: every pivot is ±1."""
    system, variables = residues(matrix, modulus), np.arange(matrix.shape[1])
    while system.any():
        reduced = gauss_jordan(system, modulus, first_sign)
        if not reduced.pivots.size:
            rows, columns = (int(system.any(axis=axis).sum()) for axis in (1, 0))
            least = int(np.minimum(system, modulus - system)[system != 0].min())
            raise StalledError(
                f"±1 elimination stalled on {count_with_noun(rows, 'congruence')} in "
                f"{count_with_noun(columns, 'variable')}, whose smallest coefficient modulo "
                f"{quote_for_message(modulus)} is ±{quote_for_message(least)}"
            )
        shear = residues(-reduced.solved, modulus)
        yield Pivots(variables[reduced.pivots], variables[reduced.others], shear, modulus)
        system, variables = reduced.leftover, variables[reduced.others]


def pivot_orders(steps: Iterable[Pivots], modulus: int) -> dict[int, int]:
    """Return how many values the new variable of each pivot column may take."""
    orders: dict[int, int] = {}
    for pivots in steps:
        for column in pivots.columns.tolist():
            orders[column] = orders.get(column, modulus) // pivots.part
    return orders


def _small_parts(modulus: int) -> list[int]:
    """Split n into coprime parts, each below 2^20 where its primes allow, if n is easy to factor.

    The work grows with the number of parts, but with the square of a part's length.
    """
    if not _PART_BOUND < modulus <= _LARGEST_FACTORED:
        return [modulus]
    parts: list[int] = []
    for power in sorted((int(p) ** e for p, e in fmpz(modulus).factor()), reverse=True):
        fits = (i for i, part in enumerate(parts) if part * power < _PART_BOUND)
        if (i := next(fits, None)) is None:
            parts.append(power)
        else:
            parts[i] *= power
    return parts
