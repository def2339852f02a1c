"""The module {v : A·v ≡ 0 (mod n)}, for any n, as a product of cyclic groups.

A is brought to diagonal form: sparse ±1 pivots first, and then the core, over the integers if
it is small and modulo n if not. In the new variables each congruence reads d·y ≡ 0, with
gcd(d, n) solutions. The change is invertible, so uniform y give an exactly uniform v.
"""

from collections import defaultdict
from functools import cached_property, partial
from typing import Any

import numpy as np

from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.frozen import Frozen, read_only, set_attributes
from snfcss._util.types import Array, Seed, Sparse
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.algebra.blas import subtract_product
from snfcss.algebra.cores import CoreSolver, solve_by_smith_form
from snfcss.algebra.elimination import Step, eliminate
from snfcss.algebra.groups import group_size, invariant_factors
from snfcss.algebra.howell import Howell, howell_form
from snfcss.algebra.integer_input import integer_matrix, integer_vector
from snfcss.algebra.residues import residue_dtype, residues, solves, words_per_residue
from snfcss.algebra.sampling import random_generator, uniform_residues
from snfcss.algebra.shear import Shear
from snfcss.errors import InputError

_MOST_GENERATORS = 64


def kernel_mod(matrix: Any, modulus: int) -> "Kernel":
    """Return the module {v : A·v ≡ 0 (mod modulus)} of an integer matrix, dense or sparse.

    An invariant factor d of A adds a cyclic factor of order gcd(d, modulus).

    >>> kernel = kernel_mod([[3, 0, 0], [0, 1, 1]], 9)
    >>> kernel.orders, kernel.size
    ((3, 9), 27)
    >>> [6, 1, 8] in kernel, [1, 0, 0] in kernel
    (True, False)
    """
    return Kernel(
        integer_matrix(matrix, "the matrix"), checked_integer(modulus, "the modulus", least=1)
    )


class Kernel(Frozen):
    """The solutions of A·v ≡ 0 modulo `modulus`.

    Arrays of solutions are int64 up to the modulus 2^61, and hold Python ints beyond.
    """

    modulus: int
    _matrix: Sparse | Array
    _changes: tuple[Step | Shear, ...]
    _coordinates: dict[int, Array]
    """For each order d above 1, the new variables that run over the multiples of n/d."""

    def __init__(
        self, matrix: Sparse | Array, modulus: int, solve_core: CoreSolver = solve_by_smith_form
    ) -> None:
        elimination = eliminate(matrix)
        changes: list[Step | Shear] = [*elimination.steps]
        free = np.ones(elimination.shape[1], dtype=bool)
        for step in elimination.steps:
            free[step.columns] = False
        by_order = defaultdict(list)
        for block in elimination.blocks:
            shears, orders = solve_core(block.dense(), block.columns, modulus)
            changes += shears
            for column, order in orders.items():
                free[column] = order == modulus
                by_order[order].append(column)
        coordinates = {order: np.array(by_order[order]) for order in sorted(by_order)}
        coordinates[modulus] = np.flatnonzero(free)
        coordinates.pop(1, None)
        set_attributes(
            self, modulus=modulus, _matrix=matrix, _changes=tuple(changes), _coordinates=coordinates
        )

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
        count = checked_integer(count, "count", least=0)
        width = self._matrix.shape[1]
        limits.DENSE_ENTRIES.check(count * max(1, width), "the array of samples")
        rng = random_generator(seed)
        none = np.zeros((0, count), dtype=residue_dtype(self.modulus))
        draws = (
            uniform_residues(rng, d, (places.size, count))
            for d, places in self._coordinates.items()
        )
        coordinates = np.concatenate([none, *draws])
        if len(coordinates) > min(count, _MOST_GENERATORS) or none.dtype == object:
            return self._solutions(coordinates)
        # The map is linear, so many samples come faster, and the same, from its matrix.
        values = np.zeros((width, count), dtype=none.dtype)
        subtract_product(values, self._negated_generators, coordinates, self.modulus)
        return values.T

    def basis(self) -> Array:
        """Return the canonical basis, the Howell form, with one solution in each row."""
        return read_only(self._howell.rows)

    def __contains__(self, vector: object) -> bool:
        try:
            values = integer_vector(vector, self._matrix.shape[1], "the vector")
        except InputError:
            return False
        return solves(values, self._matrix, self.modulus)

    def __repr__(self) -> str:
        return f"<Kernel modulo {quote_for_message(self.modulus)}: {count_with_noun(len(self.orders), 'cyclic factor')}>"

    @cached_property
    def _howell(self) -> Howell:
        return howell_form(self._generators, self.modulus)

    @cached_property
    def _negated_generators(self) -> Array:
        return residues(-self._solutions(self._identity()).T, self.modulus)

    @property
    def _generators(self) -> Array:
        check_basis_size(len(self.orders), self._matrix.shape[1], self.modulus)
        return self._solutions(self._identity())

    def _identity(self) -> Array:
        count = sum(variables.size for variables in self._coordinates.values())
        return np.eye(count, dtype=residue_dtype(self.modulus))

    def _solutions(self, coordinates: Array) -> Array:
        """Turn each column of coordinates into a row that is a solution."""
        values = np.zeros((self._matrix.shape[1], coordinates.shape[1]), dtype=coordinates.dtype)
        done = 0
        for order, variables in self._coordinates.items():
            values[variables] = coordinates[done : done + variables.size] * (self.modulus // order)
            done += variables.size
        for change in reversed(self._changes):
            change.back_substitute(values, partial(residues, modulus=self.modulus))
        return values.T


def generators_of(kernel: Kernel) -> Array:
    """Return solutions that span the kernel, one in each row."""
    return kernel._generators  # noqa: SLF001


def howell_form_of(kernel: Kernel) -> Howell:
    """Return the kernel's canonical basis, with its pivots."""
    return kernel._howell  # noqa: SLF001


def check_basis_size(height: int, width: int, modulus: int) -> None:
    """Refuse a basis that is too large to hold."""
    subject = f"a basis of {height:,} × {width:,} entries"
    limits.BASIS_WORDS.check(height * width * words_per_residue(modulus), subject)
