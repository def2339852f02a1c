"""A lane: one supply of candidates, with the proofs that they need and the effort that they cost.

A lane takes a batch of candidates and screens it in parallel. The few that pass are *contenders*.
A contender's lower bound is raised step by step, and it joins the frontier as soon as that bound is
high enough. It is *settled* once its upper bound shows that it can gain no more.

Effort is counted in nodes of the exhaustive search, not in seconds, so a seed fixes the order of
all steps. Nor do the sizes of the batches depend on the number of workers.
"""

from abc import ABC, abstractmethod

from snfcss._runtime.workers import Workers
from snfcss.design.distance.certify import AnyBounds
from snfcss.design.search.frontier import Frontier

FIRST_BATCH = 2
"""Batches start small, so that an easy target is met at once, and double in each turn."""
_FIXED_EFFORT_OF_STEP = 10_000


def effort_of_proof_step(contender: AnyBounds, frontier: Frontier) -> int:
    """Return about what `take_proof_step` will cost."""
    return contender.expected_effort(frontier.weight_to_rule_out(contender))


def take_proof_step(contender: AnyBounds, frontier: Frontier, workers: Workers) -> int:
    """Raise a code's lower bound or lower its upper bound, and return the effort of that."""
    effort_before = contender.effort
    contender.step_towards(frontier.weight_to_rule_out(contender), workers)
    return _FIXED_EFFORT_OF_STEP + contender.effort - effort_before


class Lane(ABC):
    """What all lanes do with their contenders. A subclass says how to find them.

    Attributes:
        effort: What the lane has spent on screening and on proofs.
        candidates_tried: How many candidates it has screened.
        contenders: Those that have passed, and are not yet settled.
    """

    def __init__(self, frontier: Frontier, workers: Workers) -> None:
        self.frontier = frontier
        self.workers = workers
        self.effort = 0
        self.candidates_tried = 0
        self.contenders: list[AnyBounds] = []

    @property
    def price(self) -> int:
        """What a unit of this lane's effort counts for, when the lanes are compared."""
        return 1

    @property
    def is_finished(self) -> bool:
        """Whether the lane has nothing left to do."""
        return not (self.has_candidates or self.contenders)

    @property
    @abstractmethod
    def has_candidates(self) -> bool:
        """Whether there is anything more to screen."""

    @property
    @abstractmethod
    def has_covered_everything(self) -> bool:
        """Whether it has screened every code of the search, or an equal one."""

    def effort_after_next_step(self) -> int:
        """Return about what `effort` will be after `step`."""
        contender = self._next_contender()
        if contender is None:
            return self.effort + self._effort_of_batch()
        if self.frontier.is_settled(contender):
            return 0
        return self.effort + effort_of_proof_step(contender, self.frontier)

    def step(self) -> None:
        """Take one step in a contender's proof, or else screen a batch."""
        contender = self._next_contender()
        if contender is None:
            self._screen_batch()
            return
        frontier = self.frontier
        if not frontier.is_settled(contender):
            self._advance(contender)
        if frontier.consider(contender):
            contender.guess_upper_bound(self.workers)
        if frontier.is_settled(contender):
            self.contenders.remove(contender)
            self._learn_from(contender)

    def _next_contender(self) -> AnyBounds | None:
        """Return the contender to work on, or None if it is time to screen."""
        return self.contenders[0] if self.contenders else None

    def _advance(self, contender: AnyBounds) -> None:
        self.effort += take_proof_step(contender, self.frontier, self.workers)

    @abstractmethod
    def _effort_of_batch(self) -> int:
        """Return about what it will cost to take the next batch, and to screen it."""

    @abstractmethod
    def _screen_batch(self) -> None:
        """Take the next batch, pay for it, and add those that pass to the contenders."""

    @abstractmethod
    def _learn_from(self, settled: AnyBounds) -> None:
        """Keep a settled contender's lightest operator, which may rule out later candidates."""
