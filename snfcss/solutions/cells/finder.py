"""The search for a code's cells, within a budget."""

from contextlib import suppress
from functools import cached_property

import numpy as np

from snfcss._runtime import progress
from snfcss._runtime.clock import Clock
from snfcss._util.types import Array
from snfcss.algebra.coset import Coset
from snfcss.algebra.howell import Howell, howell_form
from snfcss.algebra.kernel import howell_form_of
from snfcss.algebra.residues import product_mod, reduce_mod
from snfcss.errors import LimitError
from snfcss.field.field import Field
from snfcss.solutions import pairing
from snfcss.solutions.cells.budget import Budget, BudgetSpentError, steps_for_edges
from snfcss.solutions.cells.descent import Descender
from snfcss.solutions.cells.diagram import Diagram, Unit
from snfcss.solutions.cells.exploration import Beam, Exploration
from snfcss.solutions.cells.merging import Span
from snfcss.solutions.cells.splits import FirstSplit
from snfcss.solutions.cells.term_groups import first_terms
from snfcss.solutions.congruences import Congruences

_WIDENING_BEAMS = (
    Beam(groups=1, edges=4),
    Beam(groups=4, edges=16),
    Beam(groups=16, edges=256),
    Beam(groups=64, edges=4096),
)


class CellFinder:
    """Cuts the classes of the two-column congruences into cells.

    With `orbit_of_variable`, it cuts their solutions that are constant on those orbits instead.

    Attributes:
        two_column: Those congruences, which every extension solves.
        field: The field in which the wide overlaps must sum to zero.
    """

    def __init__(
        self, two_column: Congruences, field: Field, orbit_of_variable: Array | None = None
    ) -> None:
        self.two_column = two_column
        self.field = field
        self._orbit_of_variable = orbit_of_variable

    @property
    def basis(self) -> Howell:
        """The canonical basis of what is cut, in the variables outside the forest or the orbits."""
        return howell_form_of(self._coset.kernel)

    @property
    def offset(self) -> Array:
        """One member of what is cut, in the same variables."""
        assert self._coset.offset is not None
        return self._coset.offset

    def exponents(self, members: Array) -> Array:
        """Turn rows in the variables of the basis into columns of exponents."""
        if self._orbit_of_variable is None:
            return self.two_column.with_zeros_on_forest(members)
        return members.T[self._orbit_of_variable]

    def all_cells(self, steps: int, clock: Clock | None = None) -> "FoundCells":
        """Find every cell, or raise `LimitError`. It is a `BudgetSpentError` if more steps help.

        The two-column congruences must have a solution.

        Splitting by terms gives the largest cells, and is tried first. But if one matrix has few
        classes, half of the steps are kept for going through those. Once one matrix is fixed, each
        check of the other is a small problem of its own.
        """
        field = self.field
        with progress.task("cells, against the budget", steps) as advance:
            self._pay_for_start(Budget(steps, field, advance, clock))
            by_matrix = self._split_by_one_matrix(steps // 2)
            if by_matrix is None:
                return self._explore(self._no_split, Budget(steps, field, advance, clock))
            with suppress(BudgetSpentError):
                return self._explore(self._no_split, Budget(steps // 2, field, advance, clock))
            return self._explore(by_matrix, Budget(steps // 2, field, advance, clock))

    def some_cells(self, steps: int, clock: Clock | None = None) -> "FoundCells | None":
        """Return the cells with the most members that ever wider beams find within the steps.

        Return None if they find none.
        """
        best = None
        with progress.task("some cells", steps) as advance, suppress(LimitError):
            budget = Budget(steps, self.field, advance, clock)
            self._pay_for_start(budget)
            for beam in _WIDENING_BEAMS if self._coset else ():
                found = self._explore(self._no_split, budget, beam)
                if found.member_count >= (best.member_count if best else 1):
                    best = found
                if found.are_all:
                    break
        return best

    @cached_property
    def _coset(self) -> Coset:
        if self._orbit_of_variable is None:
            return self.two_column.classes
        return self.two_column.invariant_solutions(self._orbit_of_variable)

    def _pay_for_start(self, budget: Budget) -> None:
        graph = self.two_column.graph
        width = graph.variable_count + graph.overlaps.term_count
        if self._orbit_of_variable is None:
            # This needs no solving, and so spares the largest codes that work.
            budget.pay_for_basis(max(0, self.two_column.least_class_rank), width)
        budget.pay_for_basis(len(self._coset.kernel.orders) if self._coset else 0, width)

    @cached_property
    def _span(self) -> Span:
        """What is cut, as it moves the terms of the wide overlaps."""
        _, overlap_of_term = pairing.wide_terms(self.two_column.graph.overlaps)
        generators = self._term_differences(self.basis.rows)
        return Span(generators, overlap_of_term, self.basis.size, self.two_column.modulus)

    @property
    def _offset_of_terms(self) -> Array:
        return np.asarray(self._term_differences(self.offset[None])[0])

    def _term_differences(self, members: Array) -> Array:
        """For each row, return each wide term's exponent less that of the first in its overlap."""
        modulus = self.two_column.modulus
        overlaps = self.two_column.graph.overlaps
        terms, overlap_of_term = pairing.wide_terms(overlaps)
        values = overlaps.term_exponents(self.exponents(members), terms, modulus)
        return reduce_mod(values - values[first_terms(overlap_of_term)], modulus).T

    @cached_property
    def _no_split(self) -> FirstSplit:
        return FirstSplit(self._span, self._offset_of_terms, self.basis.rows[:, :0])

    def _split_by_one_matrix(self, steps: int) -> FirstSplit | None:
        """Return the split by the class of H_Γ or of H_Δ, if the steps can pay for one of them."""
        span = self._span
        exponents = self.exponents(self.basis.rows)
        candidates = self.two_column.graph.classes_of_each_matrix(exponents, span.modulus)
        counts = [howell_form(classes.T, span.modulus).size for classes in candidates]
        fewest = min(counts)
        if steps_for_edges(fewest, span.overlap_of_term.size) >= steps:
            return None
        return FirstSplit(span, self._offset_of_terms, candidates[counts.index(fewest)].T)

    def _explore(self, split: FirstSplit, budget: Budget, beam: Beam | None = None) -> "FoundCells":
        return FoundCells(self, Exploration(self.field, budget, beam).diagram(split))


class FoundCells:
    """Disjoint cells, whose members are all extensions.

    Attributes:
        finder: What found them.
        descender: What reaches their members, as coefficients for the finder's basis.
        are_all: Whether no cell is missing.
        member_count: The number of members in them, which are classes unless they are invariant.
        cell_count: The number of cells.
    """

    def __init__(self, finder: CellFinder, diagram: Diagram) -> None:
        self.finder = finder
        self.descender = Descender(diagram, finder.field)
        self.are_all = diagram.is_exhaustive
        self.member_count = diagram.count("solutions")
        self.cell_count = diagram.count("cells")

    def draw(self, rng: np.random.Generator, count: int, unit: Unit = "solutions") -> Array:
        """Return exponents in columns: of uniform members, or of ones from uniform cells."""
        coefficients = self.descender.draw(rng, count, unit)
        return self.finder.exponents(self.members(coefficients.T))

    def members(self, coefficients: Array) -> Array:
        """Turn the descender's rows of coefficients into members, in the variables of the basis."""
        return reduce_mod(
            self.finder.offset + self.combined(coefficients), self.finder.basis.modulus
        )

    def combined(self, coefficients: Array) -> Array:
        """Combine the rows of the finder's basis, once for each row of coefficients."""
        basis = self.finder.basis
        return product_mod(coefficients, basis.rows, basis.modulus)
