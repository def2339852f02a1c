"""The count of all extensions of a code, as far as a budget allows."""

from functools import cached_property
from typing import NamedTuple

from snfcss._runtime.clock import Clock
from snfcss._util.caches import is_cached, state_without_caches
from snfcss._util.sizes import count_text
from snfcss._util.wording import count_with_noun
from snfcss.errors import BudgetError, LimitError
from snfcss.solutions.cells.budget import BudgetSpentError
from snfcss.solutions.cells.finder import FoundCells
from snfcss.solutions.cells.order import CellList
from snfcss.solutions.system import CongruenceSystem

_SHARE_FOR_SOME_CELLS = 6
"""One part in so many of the budget is kept for finding some cells, if not all can be found."""
_MOST_SHARE_OF_TIME = 0.6
"""On a busy machine the steps take longer. A search must still have time left to use the cells."""


class Findings(NamedTuple):
    """What is known of the extensions.

    Attributes:
        class_count: The number of classes or, if there was an obstacle, a proved lower bound.
        cells: The cells that were found. None if they add nothing to the pairing's classes.
        obstacle: What kept the count from its end, if anything did.
    """

    class_count: int
    cells: FoundCells | None
    obstacle: LimitError | None

    @property
    def cell_count(self) -> int:
        """The number of cells. The solutions of a pairing are one, if there are any."""
        return min(1, self.class_count) if self.cells is None else self.cells.cell_count


class Census:
    """What an `ExtensionSet`, its classes and its cells share.

    Attributes:
        system: The congruences of some pairing. They may have every extension already.
        budget: The most steps that the count may take.
    """

    def __init__(self, system: CongruenceSystem, budget: int) -> None:
        self.system = system
        self.budget = budget

    @property
    def is_taken(self) -> bool:
        """Whether `findings` is known already."""
        return is_cached(self, "findings")

    @cached_property
    def findings(self) -> Findings:
        """What the whole budget finds."""
        return self._findings_within(self.budget, None)

    @property
    def exact_findings(self) -> Findings:
        """The same, unless the count is not exact. Then it raises `BudgetError`."""
        findings = self.findings
        if findings.obstacle is None:
            return findings
        subject = f"the count of all extensions over {self.system.size}"
        bound = f"there are at least {count_text(findings.class_count)} classes"
        if findings.class_count == 0:
            bound = "it has found none so far"
        if isinstance(findings.obstacle, BudgetSpentError):
            steps = count_with_noun(self.budget, "step")
            message = (
                f"{subject} stopped at its budget of {steps}; {bound}, which is only "
                "a lower bound. A larger --budget (budget= in Python) may finish it"
            )
        else:
            message = f"{subject} stopped, as {findings.obstacle}; {bound}, which is a lower bound"
        raise BudgetError(message, findings.class_count)

    def findings_in_time(self, steps: int, clock: Clock) -> Findings:
        """Return what is known already, or else what these steps find before the clock is up."""
        if self.is_taken:
            return self.findings
        findings = self._findings_within(steps, clock)
        if findings.obstacle is None:
            self.findings = findings
        return findings

    @cached_property
    def cell_list(self) -> CellList:
        """Every cell, written out for indices. There must be cells beyond the pairing's."""
        cells = self.exact_findings.cells
        assert cells is not None
        try:
            return CellList(cells)
        except LimitError as error:
            raise LimitError(
                f"these extensions can be counted and sampled, but their "
                f"{count_text(cells.cell_count)} cells are too many to index or list: {error}"
            ) from None

    __getstate__ = state_without_caches

    def _findings_within(self, steps: int, clock: Clock | None) -> Findings:
        system = self.system
        paired_count = system.congruences.classes.size
        if system.has_only_implied_pairs:
            return Findings(paired_count, None, None)
        finder = system.cell_finder
        reserve = steps // _SHARE_FOR_SOME_CELLS
        try:
            seconds = None if clock is None else _MOST_SHARE_OF_TIME * clock.seconds_left
            with Clock(seconds) as clock_of_count:
                cells = finder.all_cells(steps - reserve, clock_of_count)
        except LimitError as error:
            obstacle = error.with_traceback(None)  # That lets go of the unfinished diagram.
        else:
            adds_classes = cells.member_count > paired_count
            return Findings(cells.member_count, cells if adds_classes else None, None)

        some_cells = finder.some_cells(reserve, clock)
        found_count = 0 if some_cells is None else some_cells.member_count
        return Findings(max(paired_count, found_count), some_cells, obstacle)
