"""The course of a search: the best extension so far, and the candidates that challenge it.

The best one's distance is made exact before anything challenges it, so whatever replaces it is
proved better. Candidates come in rounds of fixed sizes, whatever the number of workers.
"""

import math
from collections.abc import Generator, Iterator
from contextlib import closing
from functools import cached_property
from itertools import count
from typing import Literal, TypeAlias

import numpy as np

from snfcss._runtime import progress
from snfcss._runtime.workers import Workers
from snfcss._util.sizes import parameters_text
from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import split_into_batches
from snfcss.algebra.residues import residue_dtype
from snfcss.codes.css import tanner_graph
from snfcss.design.distance.bounds import Bounds
from snfcss.design.distance.exhaustive import SHARE_NODES
from snfcss.design.distance.local_rank import forced_verdict
from snfcss.design.distance.problems import Layout, Sides
from snfcss.design.distance.rank_test import Word
from snfcss.design.search import repair
from snfcss.design.search.candidates import Stream, subgroup_orders
from snfcss.design.search.cycle_conditions import inequations
from snfcss.design.search.screening import Standard, screened
from snfcss.solutions.space import SolutionSpace

Reason: TypeAlias = Literal["target", "rigid", "exhausted", "forced", "time", "interrupted"]

_FIRST_BATCH, _LARGEST_BATCH, _BATCH_ENTRIES, _PIECE = 2, 256, 1 << 18, 16
_REMEMBERED = 6


class Contest:
    """Ranks extensions with k ≥ `min_k` by their distance, and then by k."""

    def __init__(
        self, space: SolutionSpace, target: int | None, min_k: int, seed: int, workers: Workers
    ) -> None:
        self.space, self.target, self.min_k, self._workers = space, target, min_k, workers
        self._is_rigid = not space.classes.orders
        self.rng, self._layout = np.random.default_rng(seed), Layout(space.code)
        zeros = np.zeros(
            tanner_graph(space.code).variable_count, dtype=residue_dtype(space.modulus)
        )
        self.tried, self.best = 1, Bounds(self._sides(zeros))
        self.obstacle: Word | None = None
        """An operator at the best distance, whose support has a codeword in every member."""
        self._is_forced = False
        self._refuters: list[Word] = []
        self._examined: set[tuple[int, bytes]] = set()
        self._repairer: tuple[int, repair.Repairer | None] = 0, None

    @property
    def is_admissible(self) -> bool:
        """Whether the best so far has k enough. Only the binary code may not."""
        return self.best.sides.k >= self.min_k

    @property
    def meets_target(self) -> bool:
        """Whether it has k enough, and the distance if one was asked for."""
        return self.is_admissible and self.best.lower >= (self.target or 0)

    def run(self) -> Reason:
        """Search until there is a reason to stop."""
        if self.is_admissible:
            self._climb()
        reason = self._reason() or self._rounds()
        if not self.is_admissible:
            self._climb()
        return reason

    def _rounds(self) -> Reason:
        with closing(self._challengers()) as challengers:
            for challenger in challengers:
                if challenger is not None:
                    self._challenge(challenger)
                if reason := self._reason():
                    return reason
        return "exhausted"

    def _reason(self) -> Reason | None:
        if self.target is not None and self.meets_target:
            return "target"
        is_out_of_reach = not self.is_admissible or self.best.upper < (self.target or math.inf)
        if is_out_of_reach and self._is_rigid:
            return "rigid"
        if self._workers.clock.is_up:
            return "time"
        return "forced" if self._is_forced else None

    def _climb(self) -> None:
        """Raise the best one's lower bound, until it is exact or meets the target."""
        best, workers = self.best, self._workers
        if not best.sides.k:
            return
        best.guess(workers)
        while best.lower < min(best.upper, self.target or math.inf) and not workers.clock.is_up:
            if best.expected_nodes > SHARE_NODES:
                self._report()
            best.exclude(best.lower, workers)
        self._report()

    def _report(self) -> None:
        best = self.best
        parameters = parameters_text(self.space.code.n, best.sides.k, best.lower, best.upper)
        progress.report(f"the best so far is {parameters}")

    def _challenge(self, sides: Sides) -> None:
        bar = self._standard.bar(sides.k)
        if word := self._standard.known_refuter(sides):
            self._remember(word)
            return
        bounds = Bounds(sides)
        bounds.expected_nodes = self.best.expected_nodes if bar else bounds.expected_nodes
        if not bar or bounds.exclude(bar, self._workers):
            self.best, self.obstacle, self._examined = bounds, None, set()
            self._climb()
        elif bounds.word is not None:
            self._remember(bounds.word)

    @property
    def _standard(self) -> Standard:
        return Standard(self.min_k, self.best.sides.k, self.best.upper, self._refuters)

    def _challengers(self) -> Generator[Sides | None]:
        """Yield the candidates that pass a quick test, and None where it is a time to stop."""
        whole = Stream(self.space, self.space.modulus, self.rng)
        parts = [Stream(self.space, order, self.rng) for order in subgroup_orders(self.space.m)]
        largest = min(_LARGEST_BATCH, 1 + _BATCH_ENTRIES // (1 + self.space.matrix.shape[1]))
        for turn in count():
            if whole.is_spent:
                return
            if self.is_admissible:
                self._examine(self.best.word)
                yield None
            size = min(largest, _FIRST_BATCH << min(turn, 16))
            yield from self._screened(whole.take(size))
            if not whole.is_small:
                yield from self._screened(self._repaired(whole))
            for part in parts:
                if not (part.is_spent or whole.is_spent):
                    yield from self._screened(part.take(size))

    def _screened(self, rows: Array) -> Iterator[Sides | None]:
        jobs = [(self._standard, piece) for piece in split_into_batches(rows, _PIECE)]
        shared = self._layout, self.space.field
        results = list(self._workers.results(screened, shared, jobs, is_brief=len(jobs) == 1))
        for verdict in (verdict for piece in results for verdict in piece):
            self.tried += 1
            if isinstance(verdict, Word):
                self._remember(verdict)
            yield verdict if isinstance(verdict, Sides) else None
        yield None

    def _remember(self, word: Word) -> None:
        """Keep an operator to try first on later candidates. One that comes back may be forced."""
        others = [other for other in self._refuters if other.key != word.key]
        if len(others) < len(self._refuters):
            self._examine(word)
        self._refuters = [word, *others][:_REMEMBERED]

    def _examine(self, word: Word | None) -> None:
        if word is None or word.key in self._examined:
            return
        self._examined.add(word.key)
        is_codeword, is_logical = forced_verdict(self.space, word.kind, word.support)
        # A lighter one is a stabiliser of the best, so that obstacle has been overcome.
        if is_codeword and word.support.size == self.best.lower and not self._is_forced:
            self.obstacle, self._is_forced = word, is_logical

    def _repaired(self, whole: Stream) -> Array:
        """Return a random class with the cycles up to the best one's distance removed, or none."""
        start, weight = whole.take(1), self.best.upper
        if not self.is_admissible or self.space.m > repair.LARGEST_M:
            return start
        if self._sides(start[0]).k < self.min_k:
            return start
        if self._repairer[0] != weight:
            self._repairer = weight, None
            if wanted := inequations(self._layout, weight, self.best.expected_nodes, self._workers):
                self._repairer = weight, repair.Repairer(self.space, self._moves, wanted, self.rng)
        repairer = self._repairer[1]
        repaired = repairer.repaired(start[0], self._workers.clock) if repairer else None
        return start if repaired is None else repaired[None]

    @cached_property
    def _moves(self) -> Sparse:
        return repair.moves_of(self.space)

    def _sides(self, exponents: Array) -> Sides:
        return Sides(self._layout, self.space.field, exponents)
