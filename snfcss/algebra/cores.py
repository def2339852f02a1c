"""Three ways to solve the dense core that sparse elimination leaves.

Each returns changes of variables, and how many values each new pivot variable may take. Both are
in the numbering of `columns`.
"""

from collections.abc import Callable
from math import gcd
from typing import TypeAlias

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.dense_smith import diagonalise, is_small
from snfcss.algebra.modular import Pivots, diagonalise_mod, eliminate_signs, pivot_orders
from snfcss.algebra.residues import residues
from snfcss.algebra.shear import Shear

Solved: TypeAlias = tuple[list[Shear], dict[int, int]]
CoreSolver: TypeAlias = Callable[[Array, Array, int], Solved]


def solve_by_smith_form(core: Array, columns: Array, modulus: int) -> Solved:
    """Diagonalise over the integers if the core is small, and modulo n if not."""
    if not is_small(core):
        return solve_by_division(core, columns, modulus)
    diagonal = diagonalise(core)
    shear = residues(diagonal.v - np.eye(columns.size, dtype=object), modulus)
    orders = [gcd(entry, modulus) for entry in diagonal.entries]
    return [Shear(columns, shear, columns)], dict(zip(columns.tolist(), orders, strict=False))


def solve_by_division(core: Array, columns: Array, modulus: int) -> Solved:
    """Diagonalise modulo n. For a prime n, this is Gauss–Jordan elimination."""
    return _solved(list(diagonalise_mod(core, modulus)), columns, modulus)


def solve_by_unit_pivots(core: Array, columns: Array, modulus: int) -> Solved:
    """Eliminate pivots ±1 modulo n. Raise `StalledError` if they run out."""
    return _solved(list(eliminate_signs(core, modulus)), columns, modulus)


def _solved(steps: list[Pivots], columns: Array, modulus: int) -> Solved:
    shears = [Shear(columns[step.columns], step.shear, columns[step.others]) for step in steps]
    return shears, {int(columns[j]): order for j, order in pivot_orders(steps, modulus).items()}
