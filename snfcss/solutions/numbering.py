"""The lexicographic order of the solutions: from a member to its index, and back.

The canonical basis is the Howell form, an echelon form whose pivots divide the modulus. A member
has one *digit* for each pivot: its entry in the pivot's column, divided by the pivot and rounded
down. Read in mixed radix, those digits are its index in lexicographic order. docs/theory.md has the
proof.

The basis of the whole space is too large to store, and need not be. The spanning forest is taken
greedily, so a separable solution is fixed up to each variable by its values on the forest's edges
before it. The whole basis therefore has a pivot 1 at each forest variable, and otherwise the pivots
of the classes. Only the rows of the classes are stored, and rescaling supplies the others.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Self

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.howell import Howell
from snfcss.algebra.kernel import howell_form_of
from snfcss.algebra.mixed_radix import MixedRadix
from snfcss.algebra.residues import reduce_mod, residue_dtype, words_per_residue
from snfcss.codes.tanner import TannerGraph
from snfcss.solutions.congruences import Congruences

# A batch of 8 MB is large enough to share the fixed costs, and small enough to copy freely.
_MOST_WORDS_IN_BATCH = 1 << 20
# Batches start with a single member, so that it comes at once, and then grow by this factor.
_BATCH_GROWTH = 8


class Ordering(ABC):
    """The lexicographic order of some vectors of exponents.

    Attributes:
        modulus: The modulus of the exponents.
        residues_in_member: How many residues it takes to build one member.
    """

    def __init__(self, modulus: int, residues_in_member: int) -> None:
        self.modulus = modulus
        self.residues_in_member = residues_in_member

    @abstractmethod
    def index(self, member: Array) -> int:
        """Return how many members are smaller than this one."""

    @abstractmethod
    def members_at(self, start: int, count: int) -> Array:
        """Return `count` members from the index `start` on, one in each row."""

    def batches(self, start: int, count: int) -> Iterator[Array]:
        """Yield the same in several arrays."""
        for offset, size in self._batch_ranges(count):
            yield self.members_at(start + offset, size)

    def _batch_ranges(self, count: int) -> Iterator[tuple[int, int]]:
        """Split `count` members into growing batches. Yield the offset and the size of each."""
        words_in_member = max(1, self.residues_in_member) * words_per_residue(self.modulus)
        largest_size = max(1, _MOST_WORDS_IN_BATCH // words_in_member)
        offset = 0
        next_size = 1
        while offset < count:
            size = min(next_size, count - offset)
            yield offset, size
            offset += size
            next_size = min(_BATCH_GROWTH * size, largest_size)


class BaseNumbering(Ordering):
    """The order of a group of solutions or of a coset, given the pivots of its canonical basis.

    Attributes:
        pivot_columns: The pivot columns of the canonical basis, ascending. Each gives one digit.
        radix: The conversion between those digits and an index.
    """

    def __init__(
        self, pivot_columns: Array, pivots: Array, modulus: int, residues_in_member: int
    ) -> None:
        super().__init__(modulus, residues_in_member)
        self.pivot_columns = pivot_columns
        self.radix = MixedRadix(modulus // pivots)
        self._pivots = pivots

    @abstractmethod
    def members_from_digits(self, digits: Array, *, in_group: bool = False) -> Array:
        """Turn each column of digits into a row of exponents: in the coset, or else `in_group`."""

    def digits_of_entries(self, entries: Array) -> Array:
        """Turn each column of entries at the pivot columns into digits."""
        return np.asarray(entries // self._pivots[:, None])

    def index(self, member: Array) -> int:
        return self.radix.number(self.digits_of_entries(member[self.pivot_columns, None])[:, 0])

    def members_at(self, start: int, count: int) -> Array:
        return self.members_from_digits(self.radix.digits(start, count))

    def basis_batches(self) -> Iterator[Array]:
        """Yield the canonical basis. Its rows are the members with one digit 1 and the rest 0."""
        rank = self.pivot_columns.size
        for offset, size in self._batch_ranges(rank):
            digits = np.eye(rank, size, -offset, dtype=self._pivots.dtype)
            yield self.members_from_digits(digits, in_group=True)


class Numbering(BaseNumbering):
    """The order of a coset of classes: of all their members, or only of their representatives.

    The basis and the offset of the classes are in the variables outside the forest.

    Attributes:
        is_forest_digit: Whether each digit belongs to a variable of the forest.
    """

    def __init__(
        self, graph: TannerGraph, class_basis: Howell, offset: Array, *, with_separable: bool
    ) -> None:
        self._graph = graph
        self._class_basis = class_basis
        self._offset = offset if offset.any() else None
        modulus = class_basis.modulus

        in_forest = self._graph.in_forest
        is_pivot = np.zeros_like(in_forest)
        # Modulo 1 the only solution is zero, and there are no pivots at all.
        if with_separable and modulus > 1:
            is_pivot[in_forest] = True
        class_variables = np.flatnonzero(~in_forest)
        is_pivot[class_variables[self._class_basis.columns]] = True
        pivot_columns = np.flatnonzero(is_pivot)

        self.is_forest_digit = in_forest[pivot_columns]
        pivots = np.ones(pivot_columns.size, dtype=residue_dtype(modulus))
        pivots[~self.is_forest_digit] = self._class_basis.pivots
        residues_in_member = self._graph.variable_count + self._graph.node_count
        super().__init__(pivot_columns, pivots, modulus, residues_in_member)

    @classmethod
    def of_solutions(cls, congruences: Congruences, *, with_separable: bool) -> Self:
        """Return the order of the solutions of some congruences, which must have one."""
        classes = congruences.classes
        assert classes.offset is not None
        class_basis = howell_form_of(classes.kernel)
        return cls(congruences.graph, class_basis, classes.offset, with_separable=with_separable)

    def members_from_digits(self, digits: Array, *, in_group: bool = False) -> Array:
        exponents = self._separable_solutions(digits)
        # A representative is zero on the forest, so adding one leaves the forest's digits alone.
        outside_forest = ~self._graph.in_forest
        if self._offset is not None and not in_group:
            exponents[outside_forest] += self._offset[:, None]
        exponents[outside_forest] = self._class_basis.add_member_for_digits(
            exponents[outside_forest], digits[~self.is_forest_digit]
        )
        return exponents.T

    def shifts_of_class_digits(self) -> Array:
        """Return what each digit of the forest (a column) adds at each other pivot (a row)."""
        forest_digits = np.flatnonzero(self.is_forest_digit)
        class_columns = self.pivot_columns[~self.is_forest_digit]
        shifts = np.zeros((class_columns.size, forest_digits.size), dtype=self._pivots.dtype)
        for offset, size in self._batch_ranges(forest_digits.size):
            digits = np.zeros((self.pivot_columns.size, size), dtype=shifts.dtype)
            digits[forest_digits[offset : offset + size], np.arange(size)] = 1
            shifts[:, offset : offset + size] = self._separable_solutions(digits)[class_columns]
        return shifts

    def _separable_solutions(self, digits: Array) -> Array:
        """For each column of digits, return the separable solution that has them on the forest."""
        shape = (self._graph.variable_count, digits.shape[1])
        exponents = np.zeros(shape, dtype=self._pivots.dtype)
        if not self.is_forest_digit.any():
            return exponents
        forest_variables = self.pivot_columns[self.is_forest_digit]
        exponents[forest_variables] = digits[self.is_forest_digit]
        # Any vector differs from its representative by a separable solution, and the
        # representative is zero on the forest.
        exponents -= self._graph.representative(exponents, self.modulus)
        return reduce_mod(exponents, self.modulus)
