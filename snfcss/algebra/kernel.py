"""The module {v : A·v ≡ 0 (mod n)}, for any n, as a product of cyclic groups.

A is brought to diagonal form by changes of variables: sparse ±1 pivots first, and then the core,
over the integers if it is small and modulo n if not. In the new variables each congruence reads
d·y ≡ 0. Its solutions are the multiples of n/g, where g = gcd(d, n) is the *order* of y. Which
multiple y is, from 0 to g − 1, is a *coordinate* of the solution v.

The changes are invertible, so uniform coordinates give an exactly uniform v.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.frozen import Frozen, read_only, set_attributes
from snfcss._util.types import Array, Seed, Sparse
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.algebra.blas import subtract_product
from snfcss.algebra.cores import CoreSolution, CoreSolver, solve_by_smith_form
from snfcss.algebra.elimination import Elimination, eliminate
from snfcss.algebra.groups import group_size, invariant_factors
from snfcss.algebra.howell import Howell, howell_form
from snfcss.algebra.integer_input import MatrixLike, integer_matrix, integer_vector
from snfcss.algebra.residues import (
    left_sides,
    reduce_mod,
    residue_dtype,
    words_per_residue,
)
from snfcss.algebra.sampling import random_generator, uniform_residues
from snfcss.algebra.shear import Change, undo_changes
from snfcss.errors import InputError

# With more generators, combining them costs about as much as back-substituting each sample.
_MAX_GENERATORS_FOR_SAMPLING = 64


def kernel_mod(matrix: MatrixLike, modulus: int) -> Kernel:
    """Solve A·v ≡ 0 modulo any positive integer.

    The solutions form a module over Z/modulus, which need not be free. Each invariant factor d of
    A gives it a cyclic factor of order gcd(d, modulus), and each column beyond the rank one of
    order `modulus`. Kasai (arXiv:2510.25583) solves the congruences of an extension so, modulo
    2^m − 1. For another right side than 0, see `solve_mod`.

    Args:
        matrix: The integer matrix A, with entries of any size. It may be nested lists, a NumPy
            array, a SciPy sparse matrix or FLINT's `fmpz_mat`. A flat sequence is one row. It is
            copied.
        modulus: At least 1, and of any size. Its factors need not be known.

    Returns:
        The module, which can be counted, sampled and tested for membership.

    Raises:
        InputError: If `matrix` is not a matrix of integers, or `modulus` not a positive integer.
        LimitError: If the matrix is too large, or elimination fills it in or leaves a core that
            is too large.

    Examples:
        >>> import snfcss
        >>> kernel = snfcss.kernel_mod([[3, 0, 0], [0, 1, 1]], 9)
        >>> kernel.orders
        (3, 9)
        >>> kernel.size
        27
        >>> [6, 1, 8] in kernel
        True
    """
    matrix = integer_matrix(matrix, "the matrix")
    modulus = checked_integer(modulus, "the modulus", least=1)
    return Kernel(matrix, modulus)


class Kernel(Frozen):
    """The solutions of A·v ≡ 0 modulo a positive integer.

    Get one from `kernel_mod`. The class is exported for annotations and `isinstance`. Its
    constructor is internal: it checks nothing, and may change.

    A kernel is immutable, and can be pickled. `vector in kernel` tests for membership. Arrays of
    solutions are int64 up to the modulus 2^61, and hold Python ints beyond.

    Attributes:
        modulus: The modulus of the congruences.
        orders: The orders of the cyclic groups whose product the kernel is.
        size: The number of solutions.

    Examples:
        >>> import snfcss
        >>> kernel = snfcss.kernel_mod([[2, 4], [6, 8]], 12)
        >>> kernel
        <Kernel modulo 12: 2 cyclic factors>
        >>> kernel.orders
        (2, 4)
    """

    modulus: int
    _matrix: Sparse | Array
    _changes: tuple[Change, ...]
    """The changes of variables that make A diagonal, in the order in which they were made."""
    _coordinates: dict[int, Array]
    """For each order above 1, ascending, the new variables that have it. All others are zero."""

    def __init__(
        self,
        matrix: Sparse | Array,
        modulus: int,
        solve_core: CoreSolver = solve_by_smith_form,
        *,
        first_changes: Sequence[Change] = (),
        elimination: Elimination | None = None,
        core_solutions: Sequence[CoreSolution] | None = None,
    ) -> None:
        """Internal: use `kernel_mod`. The matrix must be as `integer_matrix` returns it.

        Its `elimination` may be given, in the variables that the `first_changes` lead to, and so
        may the solutions of its blocks.
        """
        elimination = elimination or eliminate(matrix)
        changes: list[Change] = [*first_changes, *elimination.steps]
        is_free = np.ones(matrix.shape[1], dtype=bool)
        for step in elimination.steps:
            is_free[step.columns] = False

        if core_solutions is None:
            core_solutions = [
                solve_core(block.to_dense(), block.columns, modulus) for block in elimination.blocks
            ]
        columns_by_order = defaultdict(list)
        for solution in core_solutions:
            changes += solution.shears
            for column, order in solution.pivot_orders.items():
                if order != modulus:
                    is_free[column] = False
                    columns_by_order[order].append(column)

        coordinates = {
            order: np.array(columns_by_order[order]) for order in sorted(columns_by_order)
        }
        coordinates[modulus] = np.flatnonzero(is_free)
        coordinates.pop(1, None)
        set_attributes(
            self, modulus=modulus, _matrix=matrix, _changes=tuple(changes), _coordinates=coordinates
        )

    @cached_property
    def orders(self) -> tuple[int, ...]:
        """The orders d₁ | d₂ | …, all above 1, for which the kernel is Z/d₁ × Z/d₂ × ….

        Each divides the modulus. The module is free exactly when all of them equal it.
        """
        counts = {order: variables.size for order, variables in self._coordinates.items()}
        return invariant_factors(counts)

    @cached_property
    def size(self) -> int:
        """The exact number of solutions, zero included. It is the product of `orders`."""
        return group_size(self.orders)

    def sample(self, count: int = 1, *, seed: Seed = None) -> Array:
        """Draw independent, exactly uniform solutions.

        Args:
            count: How many to draw. It may be 0.
            seed: An integer of at least 0 for repeatable draws, a NumPy `Generator` to draw from,
                or None for fresh randomness.

        Returns:
            An array of `count` rows, each a solution with entries from 0 to `modulus` − 1.

        Raises:
            InputError: If `count` or `seed` is negative, or of another type.
            LimitError: If the array would be too large.

        Examples:
            >>> import snfcss
            >>> kernel = snfcss.kernel_mod([[2, 4], [6, 8]], 12)
            >>> samples = kernel.sample(5, seed=0)
            >>> samples.shape
            (5, 2)
            >>> all(sample in kernel for sample in samples)
            True
        """
        count = checked_integer(count, "count", least=0)
        width = self._matrix.shape[1]
        limits.DENSE_ENTRIES.check(count * max(1, width), "the array of samples")
        coordinates = self._draw_coordinates(random_generator(seed), count)

        # The map from coordinates to solutions is linear. So if there are few generators and many
        # samples, one product on BLAS gives the same samples faster.
        has_few_generators = len(coordinates) <= min(count, _MAX_GENERATORS_FOR_SAMPLING)
        if not has_few_generators or coordinates.dtype == object:
            return self._solutions_at(coordinates)
        samples = np.zeros((width, count), dtype=coordinates.dtype)
        subtract_product(samples, self._negated_generators, coordinates, self.modulus)
        return samples.T

    def basis(self) -> Array:
        """Return the canonical basis, which is the Howell form.

        It is in echelon form. Each pivot divides the modulus, and the entries above a pivot are
        smaller than it. Two kernels with the same modulus and width are the same module exactly
        when their bases are equal. If a pivot is not 1, there may be more rows than `orders`.

        Returns:
            A read-only array with one solution in each row. Together they span the kernel.

        Raises:
            LimitError: If the basis would be too large.

        Examples:
            >>> import snfcss
            >>> snfcss.kernel_mod([[2, 4], [6, 8]], 12).basis().tolist()
            [[6, 0], [0, 3]]
        """
        return read_only(self._howell.rows)

    def __contains__(self, vector: object) -> bool:
        """Test whether a vector is a solution.

        Args:
            vector: A flat sequence with an integer for each column of A. They may be negative, or
                larger than the modulus.

        Returns:
            Whether A·vector ≡ 0. For anything that is not such a sequence, the answer is False.

        Examples:
            >>> import snfcss
            >>> kernel = snfcss.kernel_mod([[1, 1]], 12)
            >>> [5, -5] in kernel
            True
            >>> [5, 5] in kernel
            False
        """
        try:
            values = integer_vector(vector, self._matrix.shape[1], "the vector")
        except InputError:
            return False
        return not left_sides(self._matrix, values, self.modulus).any()

    def __repr__(self) -> str:
        factors = count_with_noun(len(self.orders), "cyclic factor")
        return f"<Kernel modulo {quote_for_message(self.modulus)}: {factors}>"

    @cached_property
    def _howell(self) -> Howell:
        return howell_form(self._generators_within_limit(), self.modulus)

    @cached_property
    def _negated_generators(self) -> Array:
        """The generators as columns, negated so that `subtract_product` adds their multiples."""
        return reduce_mod(-self._generators().T, self.modulus)

    def _generators(self) -> Array:
        """Return, in rows, the solutions that have one coordinate 1 and the others 0."""
        coordinate_count = sum(variables.size for variables in self._coordinates.values())
        return self._solutions_at(np.eye(coordinate_count, dtype=residue_dtype(self.modulus)))

    def _generators_within_limit(self) -> Array:
        """Return the generators, unless a basis of their size would be refused."""
        check_basis_size(len(self.orders), self._matrix.shape[1], self.modulus)
        return self._generators()

    def _draw_coordinates(self, rng: np.random.Generator, count: int) -> Array:
        """Return the coordinates of `count` uniform solutions, one solution in each column."""
        # This fixes the shape and the type, even if there are no coordinates or all are small.
        no_coordinates = np.zeros((0, count), dtype=residue_dtype(self.modulus))
        draws = [
            uniform_residues(rng, order, (variables.size, count))
            for order, variables in self._coordinates.items()
        ]
        return np.concatenate([no_coordinates, *draws])

    def _solutions_at(self, coordinates: Array) -> Array:
        """Turn each column of coordinates into a row that is a solution."""
        width = self._matrix.shape[1]
        values = np.zeros((width, coordinates.shape[1]), dtype=coordinates.dtype)
        start = 0
        for order, variables in self._coordinates.items():
            stop = start + variables.size
            values[variables] = coordinates[start:stop] * (self.modulus // order)
            start = stop

        undo_changes(self._changes, values, self.modulus)
        return values.T


def generators_of(kernel: Kernel) -> Array:
    """Return solutions that span the kernel, one in each row. They are cheaper than its basis."""
    return kernel._generators_within_limit()  # noqa: SLF001


def howell_form_of(kernel: Kernel) -> Howell:
    """Return the kernel's canonical basis, with its pivots."""
    return kernel._howell  # noqa: SLF001


def orders_of_span(basis: Howell) -> tuple[int, ...]:
    """Return the cyclic orders of the group that a basis spans."""
    if (basis.pivots == 1).all():
        return (basis.modulus,) * len(basis.rows)
    return orders_of_columns(basis.rows[:, basis.columns].T, basis.modulus)


def orders_of_columns(matrix: Array, modulus: int) -> tuple[int, ...]:
    """Return the cyclic orders of the group that some columns span modulo n.

    It is (Z/n)^r divided by the relations among the r columns. Those are a kernel, and each of its
    cyclic factors of order g leaves one of order n/g.
    """
    relation_orders = kernel_mod(matrix, modulus).orders
    counts = Counter(modulus // order for order in relation_orders)
    counts[modulus] += matrix.shape[1] - len(relation_orders)
    return invariant_factors(counts)


def check_basis_size(height: int, width: int, modulus: int) -> None:
    """Refuse a basis that is too large to hold."""
    subject = f"a basis of {height:,} × {width:,} entries"
    limits.BASIS_WORDS.check(height * width * words_per_residue(modulus), subject)
