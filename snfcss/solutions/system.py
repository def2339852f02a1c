"""A code's system of congruences, for one field and one choice of pairing.

This is what a `SolutionSpace` and its `Classes` share, and what the rest of the package works with.
Each part is computed when it is first needed.
"""

from functools import cached_property

import numpy as np

from snfcss._util import limits
from snfcss._util.caches import is_cached
from snfcss._util.types import Array
from snfcss.algebra.residues import left_sides
from snfcss.algebra.smith import SmithForm
from snfcss.codes.css import CSSCode, tanner_graph
from snfcss.codes.tanner import TannerGraph
from snfcss.errors import InputError, LimitError, NoExtensionError
from snfcss.field.field import Field, default_field
from snfcss.field.sizes import FieldSize, exponent_of_minus_one
from snfcss.solutions import pairing as pairings
from snfcss.solutions.auto_pairing import auto_pairing
from snfcss.solutions.cells.finder import CellFinder
from snfcss.solutions.certificates import Certificate, certificate_of
from snfcss.solutions.congruences import Congruences


class CongruenceSystem:
    """A·v ≡ b (mod q − 1), where the pairing decides which terms of a wide overlap cancel.

    Attributes:
        code: The binary code.
        size: The size of the field.
        modulus: q − 1.
        requested_pairing: "auto", "adjacent", or "given" if the caller listed the pairs.
    """

    def __init__(
        self,
        code: CSSCode,
        size: FieldSize,
        pairing: pairings.PairingChoice,
        polynomial: int | str | None,
    ) -> None:
        self.code = code
        self.size = size
        self.modulus = size.modulus
        # A caller's own pairs or polynomial are checked at once, and fill the cached properties.
        if isinstance(pairing, str) and pairing in pairings.NAMES:
            self.requested_pairing = pairing
        else:
            self.requested_pairing = "given"
            self.congruences = self._congruences_of(
                pairings.pairing_from_description(self.graph, pairing)
            )
        if polynomial is not None:
            self.field = Field(polynomial=polynomial, q=size.order)

    @property
    def graph(self) -> TannerGraph:
        """The code's Tanner graph, whose edges are the variables."""
        return tanner_graph(self.code)

    @cached_property
    def field(self) -> Field:
        """The field of the extensions. Solving does not need it, and so works at any size."""
        return default_field(self.size)

    @cached_property
    def congruences(self) -> Congruences:
        """The congruences of the pairing in use."""
        if self._auto_congruences is not None:
            return self._auto_congruences
        return self._congruences_of(pairings.adjacent_pairs(self.graph.overlaps))

    @cached_property
    def two_column_congruences(self) -> Congruences:
        """The congruences that every pairing has, and every extension solves."""
        return self._congruences_of(pairings.two_column_pairs(self.graph.overlaps))

    @cached_property
    def pairs(self) -> tuple[pairings.Pair, ...]:
        """The pairs that cancel in the wide overlaps, as users see them."""
        return pairings.describe_pairing(self.graph, self.congruences.pairs)

    @property
    def pairing_in_use(self) -> str:
        """The pairing's name. It is "adjacent" where the code is too large for "auto"."""
        if self.requested_pairing == "auto" and self._auto_congruences is None:
            return "adjacent"
        return self.requested_pairing

    @property
    def pairing_record(self) -> dict[str, object]:
        """What an extension's provenance says of the pairing."""
        return {"pairing": self.pairing_in_use, "pairs": self.pairs}

    @property
    def wide_term_count(self) -> int:
        """The number of terms in the overlaps of more than two columns."""
        counts = self.graph.overlaps.counts_by_width()
        return sum(width * count for width, count in counts.items() if width > 2)

    @property
    def separable_rank(self) -> int:
        """The rank of the separable solutions: the number of edges in a spanning forest."""
        return int(np.count_nonzero(self.graph.in_forest))

    @property
    def class_orders(self) -> tuple[int, ...]:
        """The cyclic orders of the group of classes. The first use solves the system."""
        self.require_solutions()
        return self.congruences.classes.kernel.orders

    @property
    def has_solutions(self) -> bool:
        """Whether the pairing has a solution. In characteristic 2 it need not even be chosen."""
        return not self.size.is_odd or self.congruences.has_solutions

    @cached_property
    def certificate(self) -> Certificate | None:
        """The proof that there is no solution, or None if there is one."""
        if self.has_solutions:
            return None
        two_column = self.two_column_congruences if self.wide_term_count else self.congruences
        return certificate_of(self.congruences, two_column)

    def require_solutions(self) -> None:
        """Raise a `NoExtensionError` if the pairing has no solution."""
        if not self.has_solutions:
            raise self.no_extension_error(is_none_at_all=self.is_complete)

    def no_extension_error(self, *, is_none_at_all: bool) -> NoExtensionError:
        """Return the error for a pairing without solutions, and say whether others may have any."""
        certificate = self.certificate
        assert certificate is not None
        pairing = f"the {self.pairing_in_use} pairing"
        if certificate.holds_for_every_pairing:
            message = f"this code has no extension at all over {self.size}: {certificate}"
        elif is_none_at_all:
            message = (
                f"this code has no extension at all over {self.size}, as a count of all "
                f"extensions finds none; for {pairing}, {certificate}"
            )
        else:
            message = (
                f"{pairing} gives no extension over {self.size}, but --complete (an ExtensionSet "
                f"in Python) may find some: {certificate}"
            )
        return NoExtensionError(message, certificate, is_none_at_all)

    @property
    def is_solved(self) -> bool:
        """Whether `class_orders` is known already."""
        return is_cached(self, "congruences") and self.congruences.is_solved

    @cached_property
    def is_complete(self) -> bool:
        """Whether the solutions are proved to be all the extensions of the code."""
        if self.has_only_implied_pairs:
            return True
        try:
            cells = self.cell_finder.all_cells(limits.QUICK_CELL_BUDGET)
        except LimitError:
            return False
        return cells.member_count == self.congruences.classes.size

    @cached_property
    def has_only_implied_pairs(self) -> bool:
        """Whether the two-column congruences imply the others, as they have no more solutions.

        Every extension solves those, so then none is missed.
        """
        if self.modulus == 1 or self.wide_term_count == 0:
            return True
        two_column = self.two_column_congruences
        if not self.has_solutions:
            return not two_column.has_solutions
        if two_column.least_class_rank > len(self.class_orders):
            return False  # They have more solutions, and need not be solved to show it.
        return two_column.classes.size == self.congruences.classes.size

    @property
    def cell_finder(self) -> CellFinder:
        """What finds the extensions that the pairing misses, and all the others."""
        return CellFinder(self.two_column_congruences, self.field)

    @property
    def is_completeness_known(self) -> bool:
        """Whether `is_complete` is known already."""
        return is_cached(self, "is_complete")

    @cached_property
    def smith_form(self) -> SmithForm:
        """The Smith form of A over the integers."""
        # Rescaling clears a forest over the integers too. So the columns of A on the forest are
        # integer combinations of the others, and add nothing to the rank or the torsion.
        return SmithForm(self.congruences.matrix, self.congruences.reduction.over_integers())

    def check_solution(self, exponents: Array) -> None:
        """Raise an error that names the first congruence which these residues violate, if any."""
        congruences = self.congruences
        sums = left_sides(congruences.matrix, exponents, self.modulus)
        violated = np.flatnonzero(sums != exponent_of_minus_one(self.modulus))
        if violated.size:
            [pair] = pairings.describe_pairs(self.graph, congruences.pairs[violated[:1]])
            x_check, z_check, column, other_column = pair
            raise InputError(
                f"not in this space: columns {column} and {other_column} of X check {x_check} "
                f"and Z check {z_check} are paired, but do not cancel"
            )

    @cached_property
    def _auto_congruences(self) -> Congruences | None:
        """Those of the "auto" pairing, if it was requested and the code is small enough."""
        if self.requested_pairing != "auto":
            return None
        return auto_pairing(self.two_column_congruences)

    def _congruences_of(self, pairs: Array) -> Congruences:
        return Congruences(self.graph, pairs, self.modulus)
