"""Gauss–Jordan elimination of a dense matrix modulo n, with nearly all the work in products.

The top half of the rows is reduced, substituted into the bottom half, and the bottom half is
reduced and substituted back. Only thin panels are eliminated pivot by pivot.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import gcd
from typing import Any, TypeAlias

import numpy as np

from snfcss._runtime import progress
from snfcss._util.types import Array
from snfcss.algebra.blas import subtract_product
from snfcss.algebra.integers import WORD_BOUND
from snfcss.algebra.residues import multiply_mod, residue_dtype, residues

PivotRule: TypeAlias = Callable[[Array, int], int | None]
"""Takes a row of residues and the modulus, and returns the column of an invertible entry."""

_PANEL_ROWS = 32
_STRIP_ROWS = 256


@dataclass(frozen=True)
class Reduced:
    """The system v[pivots] + solved·v[others] ≡ 0 and leftover·v[others] ≡ 0."""

    pivots: Array
    others: Array
    solved: Array
    leftover: Array


def first_unit(row: Array, modulus: int) -> int | None:
    """Find the first entry that is prime to n."""
    return next((int(j) for j in row.nonzero()[0] if gcd(int(row[j]), modulus) == 1), None)


def first_sign(row: Array, modulus: int) -> int | None:
    """Find the first entry ±1."""
    return next(map(int, np.flatnonzero((row == 1) | (row == modulus - 1))), None)


def gauss_jordan(matrix: Array, modulus: int, find_pivot: PivotRule) -> Reduced:
    """Go through the rows of an integer matrix once, and eliminate each pivot that a rule finds."""
    narrow = np.empty(matrix.shape, dtype=_narrowest(modulus))
    for i in range(0, len(matrix), _STRIP_ROWS):
        narrow[i : i + _STRIP_ROWS] = residues(matrix[i : i + _STRIP_ROWS], modulus)
    with progress.task("dense core", len(matrix)) as advance:
        done = _by_halves(narrow, modulus, find_pivot, advance)
    solved, leftover = (
        rows.astype(residue_dtype(modulus)) for rows in (done.solved, done.leftover)
    )
    return Reduced(done.pivots, done.others, solved, leftover)


def _narrowest(modulus: int) -> np.dtype[Any]:
    fitting = (kind for kind in (np.int16, np.int32) if modulus <= np.iinfo(kind).max)
    return np.dtype(next(fitting, residue_dtype(modulus)))


def _by_halves(rows: Array, modulus: int, rule: PivotRule, advance: progress.Advance) -> Reduced:
    # A panel puts off reducing its entries, and each of its pivots moves them by less than n².
    room = _PANEL_ROWS if rows.dtype == object else WORD_BOUND // modulus**2
    if len(rows) <= max(1, min(_PANEL_ROWS, room)) or not rows.any():
        advance(len(rows))
        return _by_pivots(rows[rows.any(axis=1)], modulus, rule)
    half = len(rows) // 2
    top = _by_halves(rows[:half], modulus, rule, advance)
    bottom = _by_halves(_substituted(rows[half:], top, modulus), modulus, rule, advance)
    return Reduced(
        pivots=np.concatenate([top.pivots, top.others[bottom.pivots]]),
        others=top.others[bottom.others],
        solved=np.concatenate([_substituted(top.solved, bottom, modulus), bottom.solved]),
        leftover=np.concatenate([_substituted(top.leftover, bottom, modulus), bottom.leftover]),
    )


def _substituted(rows: Array, reduced: Reduced, modulus: int) -> Array:
    """Rewrite rows without the pivot variables."""
    rest = rows.take(reduced.others, axis=1)
    if rest.size:
        subtract_product(rest, rows.take(reduced.pivots, axis=1), reduced.solved, modulus)
    return rest


def _by_pivots(panel: Array, modulus: int, rule: PivotRule) -> Reduced:
    is_short = (len(panel) + 1) * modulus**2 < 2**31
    work = panel.astype(np.int32 if is_short else residue_dtype(modulus))
    has_pivot, pivots = np.zeros(len(panel), dtype=bool), []
    for i in range(len(work)):
        row = residues(work[i], modulus)
        if (j := rule(row, modulus)) is None:
            continue
        row = multiply_mod(row, pow(int(row[j]), -1, modulus), modulus).astype(work.dtype)
        if len(work) > 1:
            work -= (work[:, j] % modulus)[:, None] * row
        work[i], has_pivot[i] = row, True
        pivots.append(j)
    others = np.delete(np.arange(panel.shape[1]), pivots)
    rest = residues(work.take(others, axis=1), modulus).astype(panel.dtype)
    leftover = rest[~has_pivot & rest.any(axis=1)]
    return Reduced(np.array(pivots, dtype=np.int64), others, rest[has_pivot], leftover)
