"""The module {v : A·v ≡ 0 (mod n)}, for any n, as a product of cyclic groups.

A is brought to diagonal form: sparse ±1 pivots first, and then the core, over the integers if
it is small and modulo n if not. In the new variables each congruence reads d·y ≡ 0, with
gcd(d, n) solutions. The change is invertible, so uniform y give an exactly uniform v.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from math import gcd
from typing import Any

import numpy as np

from snfcss import _limits
from snfcss._arguments import counted, integer, shown
from snfcss._frozen import Frozen
from snfcss._types import Array, Seed, Sparse
from snfcss.algebra.dense_smith import diagonalise, is_small
from snfcss.algebra.elimination import eliminate
from snfcss.algebra.groups import group_size, invariant_factors
from snfcss.algebra.matrices import integer_matrix
from snfcss.algebra.modular import diagonalise_mod, pivot_orders
from snfcss.algebra.residues import (
    generator,
    integer_vector,
    product,
    residue_dtype,
    residues,
    solves,
    uniform,
)
from snfcss.errors import InputError


def kernel_mod(matrix: Any, modulus: int) -> "Kernel":
    """Return the module {v : A·v ≡ 0 (mod modulus)} of an integer matrix, dense or sparse.

    An invariant factor d of A adds a cyclic factor of order gcd(d, modulus).

    >>> kernel = kernel_mod([[3, 0, 0], [0, 1, 1]], 9)
    >>> kernel.orders, kernel.size
    ((3, 9), 27)
    >>> [6, 1, 8] in kernel, [1, 0, 0] in kernel
    (True, False)
    """
    return Kernel(integer_matrix(matrix, "the matrix"), integer(modulus, "the modulus", least=1))


@dataclass(frozen=True)
class _Shear:
    """The change of variables v[targets] += matrix·v[sources]."""

    targets: Array
    matrix: Sparse | Array
    sources: Array | slice


class Kernel(Frozen):
    """The solutions of A·v ≡ 0 modulo `modulus`.

    Arrays of solutions are int64 up to the modulus 2^61, and hold Python ints beyond.
    """

    modulus: int
    _matrix: Sparse | Array
    _shears: tuple[_Shear, ...]
    _coordinates: dict[int, Array]
    """For each order d above 1, the new variables that run over the multiples of n/d."""

    def __init__(self, matrix: Sparse | Array, modulus: int) -> None:
        elimination = eliminate(matrix)
        shears = [_Shear(r.columns, r.substitution, slice(None)) for r in elimination.rounds]
        free = np.ones(elimination.shape[1], dtype=bool)
        for shear in shears:
            free[shear.targets] = False
        by_order = defaultdict(list)
        for block in elimination.blocks:
            changes, orders = _solve_core(block.dense(), block.columns, modulus)
            shears += changes
            for column, order in orders.items():
                free[column] = order == modulus
                by_order[order].append(column)
        coordinates = {order: np.array(by_order[order]) for order in sorted(by_order)}
        coordinates[modulus] = np.flatnonzero(free)
        coordinates.pop(1, None)
        self._set(modulus=modulus, _matrix=matrix, _shears=tuple(shears), _coordinates=coordinates)

    @cached_property
    def orders(self) -> tuple[int, ...]:
        """The cyclic orders d₁ | d₂ | …, all above 1."""
        counts = {order: variables.size for order, variables in self._coordinates.items()}
        return invariant_factors(counts)

    @cached_property
    def size(self) -> int:
        """The number of solutions."""
        return group_size(self.orders)

    def sample(self, count: int = 1, *, seed: Seed = None) -> Array:
        """Return `count` independent, exactly uniform solutions, one in each row."""
        count = integer(count, "count", least=0)
        width = self._matrix.shape[1]
        _limits.DENSE_ENTRIES.check(count * max(1, width), "the array of samples")
        rng = generator(seed)
        values = np.zeros((width, count), dtype=residue_dtype(self.modulus))
        for order, variables in self._coordinates.items():
            values[variables] = uniform(rng, order, (variables.size, count))
            if order < self.modulus:
                values[variables] *= self.modulus // order
        for shear in reversed(self._shears):
            moved = values[shear.targets] + product(shear.matrix, values[shear.sources])
            values[shear.targets] = residues(moved, self.modulus)
        return values.T

    def __contains__(self, vector: object) -> bool:
        try:
            values = integer_vector(vector, self._matrix.shape[1], "the vector")
        except InputError:
            return False
        return solves(values, self._matrix, self.modulus)

    def __repr__(self) -> str:
        return (
            f"<Kernel modulo {shown(self.modulus)}: {counted(len(self.orders), 'cyclic factor')}>"
        )


def _solve_core(core: Array, columns: Array, modulus: int) -> tuple[list[_Shear], dict[int, int]]:
    """Return changes of variables, and how many values each new variable may take."""
    if is_small(core):
        diagonal = diagonalise(core)
        shear = residues(diagonal.v - np.eye(columns.size, dtype=object), modulus)
        orders = [gcd(entry, modulus) for entry in diagonal.entries]
        return [_Shear(columns, shear, columns)], dict(zip(columns.tolist(), orders, strict=False))
    steps = list(diagonalise_mod(core, modulus))
    shears = [_Shear(columns[step.columns], step.shear, columns[step.others]) for step in steps]
    return shears, {int(columns[j]): order for j, order in pivot_orders(steps, modulus).items()}
