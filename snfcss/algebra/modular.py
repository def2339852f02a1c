"""The Smith reduction of a dense matrix modulo n, by matrix products.

Over the integers the entries of a large core grow without bound. Modulo n they cannot, and
every entry prime to n is a pivot. n is never factored: where no pivot is left, the entries
themselves show a common divisor, or a way to split n into coprime parts.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from math import gcd
from typing import TypeAlias

import numpy as np

from snfcss._arguments import counted, shown
from snfcss._types import Array
from snfcss.algebra.residues import product, residues, scaled, share_of
from snfcss.errors import StalledError

_PivotRule: TypeAlias = Callable[[Array, int], int | None]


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
    pending = [(matrix, np.arange(matrix.shape[1]), modulus)]
    while pending:
        system, variables, part = pending.pop()
        reduced = _reduce(residues(system, part), part, _first_unit)
        others = variables[reduced.others]
        if reduced.pivots.size:
            inside = share_of(modulus, part)
            idempotent = modulus // inside * pow(modulus // inside, -1, inside)
            shear = scaled(reduced.solved, -idempotent, modulus)
            yield Pivots(variables[reduced.pivots], others, shear, part)

        leftover = reduced.leftover
        divisors = {gcd(entry, part) for entry in set(leftover.ravel().tolist())}
        common = gcd(part, *divisors)
        shares = {share_of(part, divisor) for divisor in divisors} - {1, part}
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
        reduced = _reduce(system, modulus, _first_sign)
        if not reduced.pivots.size:
            rows, columns = (int(system.any(axis=axis).sum()) for axis in (1, 0))
            least = int(np.minimum(system, modulus - system)[system != 0].min())
            raise StalledError(
                f"±1 elimination stalled on {counted(rows, 'congruence')} in "
                f"{counted(columns, 'variable')}, whose smallest coefficient modulo "
                f"{shown(modulus)} is ±{shown(least)}"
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


@dataclass(frozen=True)
class _Reduced:
    """The system v[pivots] + solved·v[others] ≡ 0 and leftover·v[others] ≡ 0."""

    pivots: Array
    others: Array
    solved: Array
    leftover: Array


def _first_unit(row: Array, modulus: int) -> int | None:
    return next((int(j) for j in np.flatnonzero(row) if gcd(int(row[j]), modulus) == 1), None)


def _first_sign(row: Array, modulus: int) -> int | None:
    return next(map(int, np.flatnonzero((row == 1) | (row == modulus - 1))), None)


def _reduce(matrix: Array, modulus: int, find_pivot: _PivotRule) -> _Reduced:
    """Eliminate the pivots that a rule finds by Gauss–Jordan, halving the rows recursively."""
    matrix = matrix[(matrix != 0).any(axis=1)]
    if len(matrix) <= 1:
        return _reduce_row(matrix, modulus, find_pivot(matrix.ravel(), modulus))
    top = _reduce(matrix[: len(matrix) // 2], modulus, find_pivot)
    bottom = _reduce(_substituted(matrix[len(matrix) // 2 :], top, modulus), modulus, find_pivot)
    return _Reduced(
        pivots=np.concatenate([top.pivots, top.others[bottom.pivots]]),
        others=top.others[bottom.others],
        solved=np.vstack([_substituted(top.solved, bottom, modulus), bottom.solved]),
        leftover=np.vstack([_substituted(top.leftover, bottom, modulus), bottom.leftover]),
    )


def _substituted(rows: Array, reduced: _Reduced, modulus: int) -> Array:
    """Rewrite rows without the pivot variables."""
    rest = rows.take(reduced.others, axis=1)
    if not rest.size or not reduced.pivots.size:
        return rest
    return residues(rest - product(rows.take(reduced.pivots, axis=1), reduced.solved), modulus)


def _reduce_row(matrix: Array, modulus: int, pivot: int | None) -> _Reduced:
    columns = np.arange(matrix.shape[1])
    if pivot is None:
        return _Reduced(columns[:0], columns, matrix[:0], matrix)
    inverse = pow(int(matrix[0, pivot]), -1, modulus)
    solved = scaled(np.delete(matrix, pivot, axis=1), inverse, modulus)
    return _Reduced(columns[[pivot]], np.delete(columns, pivot), solved, solved[:0])
