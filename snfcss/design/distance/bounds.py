"""The bounds on one extension's distance, and the work that brings them together.

All work is planned by counts of supports, and its results are taken in order. So, unless the time
runs out, neither the machine nor the number of workers changes the result.
"""

from contextlib import closing
from typing import NamedTuple

from snfcss._runtime import progress
from snfcss._runtime.clock import Clock
from snfcss._runtime.workers import Workers
from snfcss.design.distance import upper_bounds
from snfcss.design.distance.exhaustive import SHARE_NODES, Outcome, Query, first_word, shares
from snfcss.design.distance.problems import Sides
from snfcss.design.distance.rank_test import Word

_GROWTH = 5  # About how many times more supports each further column brings.
_SEARCH_PER_GUESS = 8
_FEW_JOBS = 4


class _Job(NamedTuple):
    """A share of the search, or, with a seed, a guess at something lighter than `upper`."""

    kind: int
    query: Query
    upper: int = 0
    seed: list[int] | None = None


class Bounds:
    """No logical operator is lighter than `lower`, and `word` is the lightest known. k > 0."""

    def __init__(self, sides: Sides, *, is_separable: bool = False, seed: int = 0) -> None:
        self.sides, self._seed = sides, seed
        self._by_parity = is_separable or not sides.exponents.any()
        self.lower = 1
        self.word: Word | None = None
        self.expected_nodes = sides.layout.code.n
        """About how many supports the next search will visit on each side."""

    @property
    def upper(self) -> int:
        """The weight of `word`, or n + 1 while there is none."""
        return self.sides.layout.code.n + 1 if self.word is None else self.word.support.size

    @property
    def is_exact(self) -> bool:
        """Whether the bounds meet."""
        return self.lower == self.upper

    def close(self, workers: Workers) -> None:
        """Raise the lower bound until it is exact, or the time is up."""
        while not (self.is_exact or workers.clock.is_up):
            self.exclude(self.lower, workers)

    def exclude(self, weight: int, workers: Workers) -> bool:
        """Prove that no operator has at most this weight. Stop at one that has, or at the alarm."""
        jobs, nodes = self._jobs(weight), 0
        results = workers.results(_run, self.sides, jobs, is_brief=len(jobs) <= _FEW_JOBS)
        with closing(results), progress.task(f"weight {weight}", len(jobs)) as advance:
            for word, outcome in results:
                self.offer(word)
                if self.upper <= weight or (outcome and not outcome.is_complete):
                    return False
                nodes += outcome.nodes if outcome else 0
                advance(1)
        self.lower, self.expected_nodes = weight + 1, _GROWTH * nodes // 2
        return True

    def lightest(self) -> Word:
        """Return `word`, once there is one. This takes no account of the time."""
        self.word = self.word or upper_bounds.basis_word(self.sides)
        return self.word

    def guess(self, workers: Workers) -> None:
        """Spend a moment on the upper bound."""
        self.lightest()
        for word, _ in workers.results(_run, self.sides, self._guesses(0), is_brief=True):
            self.offer(word)

    def offer(self, word: Word | None) -> None:
        """Keep a logical operator, if it is the lightest so far."""
        if word is not None and word.support.size < self.upper:
            self.word = word

    def _jobs(self, weight: int) -> list[_Job]:
        """Share out the search. One that may be cut short has guesses in between."""
        queries = list(shares(self._query(weight), self.expected_nodes, self.sides.layout.code.n))
        spacing = 1 + _SEARCH_PER_GUESS * upper_bounds.effort(self.sides) // SHARE_NODES
        jobs: list[_Job] = []
        for number, query in enumerate(queries, start=1):
            jobs += [_Job(kind, query) for kind in (0, 1)]
            if self.word is not None and number % spacing == 0:
                jobs += self._guesses(number)
        return jobs

    def _guesses(self, turn: int) -> list[_Job]:
        known = self._query(self.lower)
        seeds = ([self._seed, kind, known.weight, turn] for kind in (0, 1))
        return [_Job(kind, known, self.upper, seed) for kind, seed in enumerate(seeds)]

    def _query(self, weight: int) -> Query:
        return Query(weight, self.lower, self._by_parity)


def _run(sides: Sides, job: _Job, clock: Clock) -> tuple[Word | None, Outcome | None]:
    if job.seed is None:
        return first_word(job.kind, sides[job.kind], job.query, clock)
    return upper_bounds.guess(sides, job.kind, job.query, job.upper, job.seed, clock), None
