"""Three ways to solve a dense block of the core, which is what sparse elimination leaves.

They stand behind the methods `smith`, `gauss` and `unit`. Each is a `CoreSolver`, and `Kernel`
takes any of them. For a coset, `solve_with_right_side` takes their place.
"""

from collections.abc import Callable
from dataclasses import replace
from math import gcd
from typing import NamedTuple, TypeAlias

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.dense_smith import diagonalise, is_small
from snfcss.algebra.modular_smith import (
    ModularStep,
    diagonalise_by_unit_pivots,
    diagonalise_mod,
    pivot_orders,
)
from snfcss.algebra.residues import compact_dtype, reduce_mod
from snfcss.algebra.shear import Shear, undo_changes


class CoreSolution(NamedTuple):
    """The solutions of a block, with its columns numbered as in the input.

    Attributes:
        shears: The changes of variables that make the block diagonal, in order.
        pivot_orders: For each pivot column, how many values its new variable may take. The new
            variable of any other column is free.
    """

    shears: list[Shear]
    pivot_orders: dict[int, int]


CoreSolver: TypeAlias = Callable[[Array, Array, int], CoreSolution]
"""Takes a dense block, the numbers that its columns have in the input, and the modulus."""


def solve_by_smith_form(core: Array, columns: Array, modulus: int) -> CoreSolution:
    """Diagonalise over the integers if the block is small, and modulo n if not."""
    if not is_small(core):
        return solve_by_gauss_jordan(core, columns, modulus)
    form = diagonalise(core)
    # A shear adds to the variables, so the one that multiplies them by V has the matrix V − I.
    shear_matrix = reduce_mod(form.v - np.eye(columns.size, dtype=object), modulus)
    shear = Shear(columns=columns, matrix=shear_matrix, sources=columns)
    pivot_columns = columns[: len(form.diagonal)].tolist()
    orders = [gcd(entry, modulus) for entry in form.diagonal]
    return CoreSolution([shear], dict(zip(pivot_columns, orders, strict=True)))


def solve_by_gauss_jordan(core: Array, columns: Array, modulus: int) -> CoreSolution:
    """Diagonalise modulo n. For a prime n, this is Gauss–Jordan elimination."""
    steps = list(diagonalise_mod(core, modulus))
    return _solution_from_steps(steps, columns, modulus)


def solve_by_unit_pivots(core: Array, columns: Array, modulus: int) -> CoreSolution:
    """Eliminate pivots ±1 modulo n. Raise `StalledError` if they run out."""
    steps = list(diagonalise_by_unit_pivots(core, modulus))
    return _solution_from_steps(steps, columns, modulus)


def solve_with_right_side(
    core: Array, right_side: Array, columns: Array, modulus: int
) -> tuple[CoreSolution, Array]:
    """Return a block's kernel, and one solution of core·v ≡ b, or raise `InconsistentError`.

    The system is core·v − b·t ≡ 0, with a last variable t that is never a pivot. The changes of
    variables give the solution at t = 1, and the kernel at t = 0.
    """
    values = np.zeros((columns.size + 1, 1), dtype=right_side.dtype)
    if not right_side.any():
        return solve_by_smith_form(core, columns, modulus), values[:-1, 0]
    augmented = np.column_stack([core, (-right_side).astype(compact_dtype(modulus))])
    steps = list(diagonalise_mod(augmented, modulus, is_augmented=True))
    values[-1] = 1
    shears = [Shear(step.pivot_columns, step.shear_matrix, step.other_columns) for step in steps]
    undo_changes(shears, values, modulus)
    steps_without_t = [
        replace(step, other_columns=step.other_columns[:-1], shear_matrix=step.shear_matrix[:, :-1])
        for step in steps
    ]
    return _solution_from_steps(steps_without_t, columns, modulus), values[:-1, 0]


def _solution_from_steps(steps: list[ModularStep], columns: Array, modulus: int) -> CoreSolution:
    """Collect the steps, and take their columns from the block's numbers to those of the input."""
    shears = [
        Shear(columns[step.pivot_columns], step.shear_matrix, columns[step.other_columns])
        for step in steps
    ]
    orders = {int(columns[j]): order for j, order in pivot_orders(steps, modulus).items()}
    return CoreSolution(shears, orders)
