"""The members of an `ExtensionSet`, of its classes, and of one of its cells."""

from functools import cached_property

import numpy as np

from snfcss._util.caches import state_without_caches
from snfcss._util.sizes import count_text, multiplicities, powers_text
from snfcss._util.types import Array
from snfcss.algebra.groups import group_size
from snfcss.algebra.howell import Howell
from snfcss.algebra.kernel import orders_of_span
from snfcss.algebra.residues import exact_product, reduce_mod
from snfcss.algebra.sampling import uniform_residues
from snfcss.codes.orthogonality import check_orthogonal
from snfcss.errors import InputError, NotOrthogonalError
from snfcss.solutions.cells.order import CellOrdering
from snfcss.solutions.census import Census
from snfcss.solutions.members import GroupMembers, Members
from snfcss.solutions.numbering import Numbering, Ordering
from snfcss.solutions.system import CongruenceSystem

COMPLETE_RECORD: dict[str, object] = {"complete": True}
"""What the provenance says in place of a pairing."""


class AllMembers(Members):
    """Every extension, or the representative of every class.

    Where the pairing misses none, its members do the work, and so indices and samples agree.
    """

    def __init__(self, census: Census, *, with_separable: bool) -> None:
        super().__init__(census.system, with_separable=with_separable)
        self.census = census
        self._paired = GroupMembers(census.system, with_separable=with_separable)

    @property
    def class_count(self) -> int:
        return self.census.exact_findings.class_count

    @cached_property
    def size(self) -> int:
        return self.class_count * group_size(self.separable_orders)

    @property
    def is_empty(self) -> bool:
        return not self.system.has_solutions and self.class_count == 0

    def require_member(self) -> None:
        if self.is_empty:
            raise self.system.no_extension_error(is_none_at_all=True)

    @property
    def size_text(self) -> str:
        if self.census.exact_findings.cells is None:
            return self._paired.size_text
        if not self.separable_orders:
            return count_text(self.class_count)
        rescalings = powers_text(multiplicities(self.separable_orders))
        return f"{count_text(self.class_count)} · {rescalings}"

    @cached_property
    def numbering(self) -> Ordering:
        if self.census.exact_findings.cells is None:
            return self._paired.numbering
        two_column = self.system.two_column_congruences
        outer = Numbering.of_solutions(two_column, with_separable=self.with_separable)
        return CellOrdering(self.census.cell_list, outer, self.class_count)

    @property
    def record(self) -> dict[str, object]:
        return COMPLETE_RECORD

    def draw_representatives(self, rng: np.random.Generator, count: int) -> Array:
        cells = self.census.exact_findings.cells
        if cells is None:
            return self._paired.draw_representatives(rng, count)
        return cells.draw(rng, count)

    def check_solution(self, exponents: Array) -> None:
        system = self.system
        if system.wide_term_count == 0:
            system.check_solution(exponents)  # This needs no field.
            return
        try:
            check_orthogonal(system.graph, system.field, exponents)
        except NotOrthogonalError as error:
            raise InputError(f"not in this set: with its polynomial, {error}") from None

    __getstate__ = state_without_caches


class PairedCellMembers(GroupMembers):
    """The only cell, where the pairing misses no extension."""

    @property
    def record(self) -> dict[str, object]:
        return COMPLETE_RECORD


class CellMembers(PairedCellMembers):
    """One coset of classes, with or without all their rescalings.

    Its offset and the basis of its subgroup are in the variables outside the forest.
    """

    def __init__(
        self, system: CongruenceSystem, offset: Array, subgroup: Howell, *, with_separable: bool
    ) -> None:
        super().__init__(system, with_separable=with_separable)
        self._offset = offset
        self._subgroup = subgroup

    @cached_property
    def class_orders(self) -> tuple[int, ...]:
        return orders_of_span(self._subgroup)

    @property
    def is_empty(self) -> bool:
        return False

    def require_member(self) -> None:
        """A cell has members, even if the pairing has none."""

    @cached_property
    def size(self) -> int:
        return self._subgroup.size * group_size(self.separable_orders)

    @cached_property
    def numbering(self) -> Numbering:
        return Numbering(
            self.system.graph, self._subgroup, self._offset, with_separable=self.with_separable
        )

    def draw_representatives(self, rng: np.random.Generator, count: int) -> Array:
        rows = self._subgroup.rows
        modulus = self.system.modulus
        coefficients = uniform_residues(rng, modulus, (count, len(rows)))
        members = reduce_mod(self._offset + exact_product(coefficients, rows), modulus)
        return self.system.two_column_congruences.with_zeros_on_forest(members)

    def check_solution(self, exponents: Array) -> None:
        graph = self.system.graph
        representative = graph.representative(exponents, self.system.modulus)[~graph.in_forest]
        if representative - self._offset not in self._subgroup:
            raise InputError("not in this cell")
