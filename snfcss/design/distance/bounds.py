"""The bounds on one extension's distance, and the work that brings them together.

The lower bound rises one weight at a time, by an exhaustive search of both sectors. The search is
split into jobs, and between those stand guesses that may lower the upper bound.

All work is planned by counts of supports, and its results are taken in order. So, unless the time
runs out, neither the machine nor the number of workers changes the result.
"""

from contextlib import closing
from typing import NamedTuple, TypeAlias

from snfcss._runtime import progress
from snfcss._runtime.clock import Clock
from snfcss._runtime.workers import Workers
from snfcss.design.distance import upper_bounds
from snfcss.design.distance.exhaustive import (
    NODES_IN_SHARE,
    Outcome,
    Query,
    find_operator,
    split_into_shares,
)
from snfcss.design.distance.paulis import PAULIS
from snfcss.design.distance.problems import DistanceProblem, LogicalOperator
from snfcss.design.distance.upper_bounds import Guess

_GROWTH_PER_WEIGHT = 5
"""About how many times more supports a search visits, if it may use one more column."""
_SEARCH_PER_GUESS = 8
"""The exhaustive search gets this many times the effort of the guesses."""
_FEW_JOBS = 4
"""So few jobs are done sooner here than in another process."""


class _Share(NamedTuple):
    """A share of the exhaustive search in one sector."""

    pauli: int
    query: Query


_Job: TypeAlias = _Share | Guess


class Bounds:
    """What is known of a distance. The methods that improve on that need k > 0.

    Attributes:
        lower: No logical operator is lighter than this.
        operator: The lightest logical operator known, if any is.
        expected_nodes: About how many supports the next search will visit in each sector.
    """

    def __init__(
        self, problem: DistanceProblem, *, is_separable: bool = False, seed: int = 0
    ) -> None:
        self.problem = problem
        self.lower = 1
        self.operator: LogicalOperator | None = None
        self.expected_nodes = problem.n
        self._seed = seed
        self._by_parity = is_separable or not problem.exponents.any()

    @property
    def upper(self) -> int:
        """The weight of `operator`, or n + 1 while there is none."""
        return self.problem.n + 1 if self.operator is None else self.operator.weight

    @property
    def is_exact(self) -> bool:
        """Whether the bounds meet."""
        return self.lower == self.upper

    def make_exact(self, workers: Workers) -> None:
        """Raise the lower bound until it meets the upper one, or the time is up."""
        while not (self.is_exact or workers.clock.is_up):
            self.rule_out(self.lower, workers)

    def rule_out(self, weight: int, workers: Workers) -> bool:
        """Try to prove that every logical operator is heavier than this, and say if that worked.

        It fails if such an operator is found, which is then kept, or if the time runs out.
        """
        jobs = self._jobs(weight)
        nodes = 0
        results = workers.run_jobs(_run_job, self.problem, jobs, is_brief=len(jobs) <= _FEW_JOBS)
        with closing(results), progress.task(f"weight {weight}", len(jobs)) as advance:
            for operator, outcome in results:
                self.offer(operator)
                if self.upper <= weight:
                    return False
                if outcome is not None:
                    if not outcome.is_complete:
                        return False
                    nodes += outcome.nodes
                advance(1)
        self.lower = weight + 1
        self.expected_nodes = _GROWTH_PER_WEIGHT * nodes // len(PAULIS)
        return True

    def ensure_operator(self) -> LogicalOperator:
        """Return `operator`, after finding one if none is known. This ignores the time limit."""
        if self.operator is None:
            self.operator = upper_bounds.lightest_basis_operator(self.problem)
        return self.operator

    def guess_upper_bound(self, workers: Workers) -> None:
        """Spend a moment looking for a light operator."""
        self.ensure_operator()
        guesses = self._guesses(turn=0)
        for operator, _ in workers.run_jobs(_run_job, self.problem, guesses, is_brief=True):
            self.offer(operator)

    def offer(self, operator: LogicalOperator | None) -> None:
        """Keep a logical operator, if it is the lightest so far."""
        if operator is not None and operator.weight < self.upper:
            self.operator = operator

    def _jobs(self, weight: int) -> list[_Job]:
        """Share out the search at this weight, with guesses in between if there is an operator."""
        queries = split_into_shares(self._query(weight), self.expected_nodes, self.problem.n)
        nodes_between_guesses = _SEARCH_PER_GUESS * upper_bounds.effort_of_guess(self.problem)
        shares_between_guesses = 1 + nodes_between_guesses // NODES_IN_SHARE
        jobs: list[_Job] = []
        for number, query in enumerate(queries, start=1):
            jobs += [_Share(pauli, query) for pauli in PAULIS]
            if self.operator is not None and number % shares_between_guesses == 0:
                jobs += self._guesses(turn=number)
        return jobs

    def _guesses(self, turn: int) -> list[_Job]:
        """Return a guess for each sector. No two guesses of one run have the same seed."""
        return [
            Guess(
                pauli=pauli,
                lower=self.lower,
                upper=self.upper,
                by_parity=self._by_parity,
                seed=[self._seed, pauli, self.lower, turn],
            )
            for pauli in PAULIS
        ]

    def _query(self, weight: int) -> Query:
        return Query(max_weight=weight, min_weight=self.lower, by_parity=self._by_parity)


def _run_job(
    problem: DistanceProblem, job: _Job, clock: Clock
) -> tuple[LogicalOperator | None, Outcome | None]:
    """Return an operator, if one was found. A guess proves nothing, and so has no outcome."""
    if isinstance(job, Guess):
        return upper_bounds.guess_operator(problem, job, clock), None
    return find_operator(job.pauli, problem.sector(job.pauli), job.query, clock)
