"""The solutions of A·v ≡ b (mod n): a coset of the kernel, or a certificate that there are none.

The elimination is the kernel's own, and `right_sides.py` carries b through it. If b is then not
zero in a row that has vanished, or not in the span of a block of the core, some combination of
those rows reads 0 ≡ c with c ≠ 0. Traced back to the rows of A, that is the certificate.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np

from snfcss._util.arguments import checked_integer
from snfcss._util.frozen import Frozen, read_only, set_attributes
from snfcss._util.types import Array, Seed, Sparse
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.algebra.blocks import Block
from snfcss.algebra.cores import CoreSolution, solve_with_right_side
from snfcss.algebra.elimination import Elimination, eliminate
from snfcss.algebra.integer_input import MatrixLike, integer_matrix, integer_vector
from snfcss.algebra.kernel import Kernel
from snfcss.algebra.modular_smith import InconsistentError
from snfcss.algebra.residues import left_sides, product_mod, reduce_mod
from snfcss.algebra.shear import Change, undo_changes
from snfcss.errors import InputError

_CERTIFICATES_COMPARED = 8
"""Of so many certificates, the one with the fewest rows is returned."""


def solve_mod(matrix: MatrixLike, right_side: Sequence[int] | Array, modulus: int) -> Coset:
    """Solve A·v ≡ b modulo any positive integer, or prove that there is no solution.

    The solutions are any one of them plus the kernel of A. If there are none, some vector y has
    yᵀ·A ≡ 0 and yᵀ·b ≢ 0, which one product checks. The sparse elimination is that of `kernel_mod`,
    and takes about as long.

    Args:
        matrix: The integer matrix A, as for `kernel_mod`.
        right_side: The vector b, with an integer of any size for each row of A.
        modulus: At least 1, and of any size. Its factors need not be known.

    Returns:
        The solutions. If there are none, the result is false, and has y as its `certificate`.

    Raises:
        InputError: If `matrix` is not a matrix of integers, `right_side` not a vector of as many
            integers as that has rows, or `modulus` not a positive integer.
        LimitError: As for `kernel_mod`.

    Examples:
        >>> import snfcss
        >>> solutions = snfcss.solve_mod([[2, 4], [6, 8]], [2, 2], 12)
        >>> solutions.size, [5, 1] in solutions
        (8, True)
        >>> solutions = snfcss.solve_mod([[1, 1], [1, -1]], [0, 1], 4)
        >>> solutions.size, solutions.certificate.tolist()
        (0, [2, 2])
    """
    matrix = integer_matrix(matrix, "the matrix")
    modulus = checked_integer(modulus, "the modulus", least=1)
    right_side = integer_vector(right_side, matrix.shape[0], "the right side")
    return Coset(matrix, reduce_mod(right_side, modulus), modulus)


class Coset(Frozen):
    """The solutions of A·v ≡ b modulo a positive integer. There may be none.

    Get one from `solve_mod`. Its constructor is internal. It is immutable, and can be pickled. It
    is true if there is a solution, and `vector in coset` tests for one. Arrays are as in `Kernel`.

    Attributes:
        modulus: The modulus of the congruences.
        size: The number of solutions.
        offset: One solution, or None if there is none.
        kernel: The solutions of A·v ≡ 0. Adding them to `offset` gives all the solutions.
        certificate: A vector y with yᵀ·A ≡ 0 and yᵀ·b ≢ 0, or None if there is a solution.

    Examples:
        >>> import snfcss
        >>> coset = snfcss.solve_mod([[3]], [6], 9)
        >>> coset
        <Coset modulo 9: 1 cyclic factor>
        >>> coset.offset in coset, coset.kernel.basis().tolist()
        (True, [[3]])
    """

    modulus: int
    _matrix: Sparse | Array
    _right_side: Array
    _certificate: Array | None
    _new_variables: Array
    """A solution, in the variables to which `_changes` lead."""
    _changes: tuple[Change, ...]

    def __init__(
        self,
        matrix: Sparse | Array,
        right_side: Array,
        modulus: int,
        *,
        first_changes: Sequence[Change] = (),
        elimination: Elimination | None = None,
    ) -> None:
        """Internal: use `solve_mod`. The right side must be reduced, and the rest as for `Kernel`.

        Unless the right side is zero, a given `elimination` must have its row operations.
        """
        set_attributes(self, modulus=modulus, _matrix=matrix, _right_side=right_side)
        set_attributes(self, _certificate=None)
        elimination = elimination or eliminate(matrix, with_row_operations=bool(right_side.any()))
        new_kernel = partial(
            Kernel, matrix, modulus, first_changes=first_changes, elimination=elimination
        )
        if not right_side.any():
            zeros = np.zeros(matrix.shape[1], dtype=right_side.dtype)
            set_attributes(self, _new_variables=zeros, _changes=(), kernel=new_kernel())
            return

        system = _EliminatedSystem(elimination, right_side, matrix.shape[1], modulus)
        certificate = system.solve_core()
        if certificate is not None:
            set_attributes(self, _certificate=certificate)
            return
        changes = (*first_changes, *elimination.steps)
        kernel = new_kernel(core_solutions=system.core_solutions)
        set_attributes(self, _new_variables=system.variables, _changes=changes, kernel=kernel)

    @property
    def offset(self) -> Array | None:
        """One solution as a read-only array, or None. Which one may change between releases."""
        return read_only(self._offset) if self else None

    @property
    def certificate(self) -> Array | None:
        """A read-only vector y of residues with yᵀ·A ≡ 0 and yᵀ·b ≢ 0, or None if there is none."""
        return None if self._certificate is None else read_only(self._certificate)

    @cached_property
    def kernel(self) -> Kernel:
        """The solutions of A·v ≡ 0. If the coset is empty, the first use solves for them."""
        return Kernel(self._matrix, self.modulus)

    @property
    def size(self) -> int:
        """The exact number of solutions: that of the kernel, or 0."""
        return self.kernel.size if self else 0

    def sample(self, count: int = 1, *, seed: Seed = None) -> Array:
        """Draw independent, exactly uniform solutions.

        Args:
            count: How many to draw. It may be 0.
            seed: As for `Kernel.sample`.

        Returns:
            An array of `count` rows, each a solution with entries from 0 to `modulus` − 1.

        Raises:
            InputError: If there is no solution, or `count` or `seed` is not valid.
            LimitError: If the array would be too large.

        Examples:
            >>> import snfcss
            >>> samples = snfcss.solve_mod([[3]], [6], 9).sample(100, seed=0)
            >>> sorted(set(samples[:, 0].tolist()))
            [2, 5, 8]
        """
        if not self:
            raise InputError("these congruences have no solution to draw; `certificate` proves it")
        samples = self.kernel.sample(count, seed=seed)
        return reduce_mod(samples + self._offset, self.modulus) if self._offset.any() else samples

    def __bool__(self) -> bool:
        """Say whether there is a solution."""
        return self._certificate is None

    def __contains__(self, vector: object) -> bool:
        """Say whether A·vector ≡ b. Anything but a flat sequence of enough integers is not."""
        try:
            values = integer_vector(vector, self._matrix.shape[1], "the vector")
        except InputError:
            return False
        return np.array_equal(left_sides(self._matrix, values, self.modulus), self._right_side)

    def __repr__(self) -> str:
        contents = count_with_noun(len(self.kernel.orders), "cyclic factor") if self else "empty"
        return f"<Coset modulo {quote_for_message(self.modulus)}: {contents}>"

    @cached_property
    def _offset(self) -> Array:
        """This costs as much as a sample, which a count does not need."""
        values = reduce_mod(self._new_variables[:, None], self.modulus)
        undo_changes(self._changes, values, self.modulus)
        return values[:, 0]


class _EliminatedSystem:
    """A·v ≡ b after sparse elimination.

    Attributes:
        variables: The new variables that solve the pivot rows, and each block that has been solved.
        core_solutions: The kernel of each block that has been solved.
    """

    def __init__(
        self, elimination: Elimination, right_side: Array, width: int, modulus: int
    ) -> None:
        assert elimination.row_operations is not None
        self._elimination = elimination
        self._row_operations = elimination.row_operations
        self._modulus = modulus
        self.variables, self._right_side = self._row_operations.apply(right_side, width, modulus)
        self.core_solutions: list[CoreSolution] = []

    def solve_core(self) -> Array | None:
        """Solve the rows that are left, or return a certificate that they have no solution."""
        is_false = self._right_side != 0
        for block in self._elimination.blocks:
            is_false[block.rows] = False
        if is_false.any():
            rows = np.flatnonzero(is_false)[:_CERTIFICATES_COMPARED]
            return self._shortest_certificate(rows, np.eye(rows.size, dtype=np.int64))

        for block in self._elimination.blocks:
            try:
                solution, values = solve_with_right_side(
                    block.to_dense(), self._right_side[block.rows], block.columns, self._modulus
                )
            except InconsistentError:
                contradictions = self._contradictions(block)
                return self._shortest_certificate(block.rows[: len(contradictions)], contradictions)
            self.variables[block.columns] = values
            self.core_solutions.append(solution)
        return None

    def _contradictions(self, block: Block) -> Array:
        """Return columns that combine the first rows of a block with no solution into 0 ≡ c ≠ 0.

        Of the combinations whose left side is zero, those with c = 0 are a proper subgroup. So at
        least half of them serve. To keep them short, a tall block is tried from its first rows on.
        """
        matrix = block.to_dense()
        right_side = self._right_side[block.rows, None]
        rng = np.random.default_rng(0)
        height = matrix.shape[1] + 1
        while True:
            vanishing = Kernel(matrix[:height].T, self._modulus)
            samples = vanishing.sample(_CERTIFICATES_COMPARED, seed=rng)
            is_contradiction = product_mod(samples, right_side[:height], self._modulus)[:, 0] != 0
            if is_contradiction.any():
                return np.asarray(samples[is_contradiction].T)
            height *= 2

    def _shortest_certificate(self, rows: Array, contradictions: Array) -> Array:
        """Trace back some combinations of these rows, and return the one with the fewest terms."""
        shape = (self._right_side.size, contradictions.shape[1])
        combinations = np.zeros(shape, dtype=self._right_side.dtype)
        combinations[rows] = contradictions
        self._row_operations.trace_back(combinations, self._modulus)
        return combinations[:, np.count_nonzero(combinations, axis=0).argmin()].copy()
