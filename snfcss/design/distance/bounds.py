"""The bounds on one extension's distance, and the work that brings them together.

The lower bound rises one weight at a time, by an exhaustive search of both sectors. The search is
split into jobs, and between those stand guesses that may lower the upper bound. Once the search
costs more than finding the symmetries would, it uses them.

All work is planned by counts of supports, and its results are taken in order. So, unless the time
runs out, neither the machine nor the number of workers changes the result.
"""

from contextlib import closing
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from snfcss._runtime import progress
from snfcss._runtime.clock import Clock
from snfcss._runtime.workers import Workers
from snfcss.algebra.permutations import orbit_count
from snfcss.design.distance import upper_bounds
from snfcss.design.distance.depth_first import Query
from snfcss.design.distance.exhaustive import Outcome, find_operator, split_into_shares
from snfcss.design.distance.paulis import PAULIS
from snfcss.design.distance.planner import Planner, Plans, has_only_even_codewords
from snfcss.design.distance.problems import DistanceProblem, LogicalOperator
from snfcss.design.distance.rank_test import first_logical
from snfcss.design.distance.upper_bounds import Guess, GuessBudget
from snfcss.design.distance.witness import Witness, checked_witness

_GROWTH_PER_WEIGHT = 4
"""About how many times more supports a search visits, if it may use one more column."""
# About how many nodes take as long as finding the symmetries.
_EFFORT_OF_SYMMETRY_PER_ENTRY = 30
_FURTHER_EFFORT_OF_EXTENSION = 100_000
_FEW_JOBS = 4
"""So few jobs are done sooner here than in another process."""


class _Share(NamedTuple):
    """A share of the exhaustive search in one sector."""

    pauli: int
    query: Query


_Job: TypeAlias = _Share | Guess


class _Shared(NamedTuple):
    """What all jobs need. Guesses start anywhere, so they have plans without symmetry."""

    problem: DistanceProblem
    plans: Plans
    plain_plans: Plans


class _SearchSize(NamedTuple):
    """How many nodes the search of one sector took, at one weight."""

    weight: int
    nodes: int

    def nodes_at(self, weight: int) -> int:
        """Estimate the nodes at another weight."""
        return int(self.nodes * _GROWTH_PER_WEIGHT ** max(0, weight - self.weight))


class Bounds:
    """What is known of a distance. The methods that improve on that need k > 0.

    Args:
        problem: The extension.
        planner: One that other extensions of the code use too, which saves work.
        seed: Steers the guesses.

    Attributes:
        lower: No logical operator is lighter than this.
        operator: The lightest logical operator known, if any is.
        effort: The work on the lower bound so far, in nodes of the exhaustive search.
    """

    def __init__(self, problem: DistanceProblem, planner: Planner, *, seed: int = 0) -> None:
        self.problem = problem
        self.lower = 1
        self.operator: LogicalOperator | None = None
        self.effort = 0
        self._planner = planner
        self._is_binary = planner.is_binary(problem)
        self._symmetric_plans: Plans | None = None
        self._last_sizes = dict.fromkeys(PAULIS, _SearchSize(weight=1, nodes=problem.n))
        self._guess_budget = GuessBudget(self._searched_problem, seed)

    @property
    def n(self) -> int:
        """The number of columns."""
        return self.problem.n

    @property
    def k(self) -> int:
        """The number of logical qudits."""
        return self.problem.k

    @property
    def upper(self) -> int:
        """The weight of `operator`, or n + 1 while there is none."""
        return self.problem.n + 1 if self.operator is None else self.operator.weight

    @property
    def is_exact(self) -> bool:
        """Whether the bounds meet."""
        return self.lower == self.upper

    @property
    def expected_nodes_without_symmetry(self) -> int:
        """About how many supports a search of both sectors up to `lower` would visit."""
        plans = self._plans
        nodes = max(self._last_sizes[pauli].nodes_at(self.lower) for pauli in plans.by_pauli)
        return len(PAULIS) * nodes * self.problem.n // orbit_count(plans.generators)

    def expected_nodes(self, weight: int) -> int:
        """Return about how many supports it takes to rule out a weight."""
        weights = self._weights_to_search(weight).items()
        return sum(self._last_sizes[pauli].nodes_at(heaviest) for pauli, heaviest in weights)

    def expected_effort(self, goal: int) -> int:
        """Return about how many nodes the next `step_towards` takes."""
        return self.expected_nodes(self._weight_of_step(goal))

    def step_towards(self, goal: int, workers: Workers) -> None:
        """Take the next step in a proof that every logical operator is heavier than the goal."""
        self.rule_out(self._weight_of_step(goal), workers)

    def make_exact(self, workers: Workers) -> None:
        """Raise the lower bound until it meets the upper one, or the time is up."""
        while not (self.is_exact or workers.clock.is_up):
            self.rule_out(self.lower, workers)

    def rule_out(self, weight: int, workers: Workers) -> bool:
        """Try to prove that every logical operator is heavier than this, and say if that worked.

        It fails if such an operator is found, which is then kept, or if the time runs out.
        """
        effort_of_symmetry = _effort_of_symmetry(self._searched_problem)
        if self._symmetric_plans is None and self.expected_nodes(weight) > effort_of_symmetry:
            self.effort += effort_of_symmetry
            self._symmetric_plans = self._planner.symmetric_plans(
                self._searched_problem, is_binary=self._is_binary
            )
        shares = self._shares(weight)
        jobs = self._with_guesses(shares, self.expected_nodes(weight))
        results = workers.run_jobs(_run_job, self._shared, jobs, is_brief=len(jobs) <= _FEW_JOBS)
        sizes = {share.pauli: _SearchSize(share.query.max_weight, 0) for share in shares}
        with closing(results), progress.task(f"weight {weight}", len(jobs)) as advance:
            for job, (operator, outcome) in zip(jobs, results, strict=True):
                self._offer_from_job(operator)
                if outcome is not None:
                    self.effort += outcome.nodes
                    size = sizes[job.pauli]
                    sizes[job.pauli] = size._replace(nodes=size.nodes + outcome.nodes)
                if self.upper <= weight or not (outcome is None or outcome.is_complete):
                    return False
                advance(1)
        self.lower = weight + 1
        self._last_sizes |= sizes
        return True

    def ensure_operator(self) -> LogicalOperator:
        """Return `operator`, after finding one if none is known. This ignores the time limit."""
        if self.operator is None:
            self.operator = upper_bounds.lightest_basis_operator(self.problem, self._planner.paulis)
        return self.operator

    def guess_upper_bound(self, workers: Workers) -> None:
        """Spend a moment looking for a light operator, beyond what the budget allows."""
        self.ensure_operator()
        guesses = self._guess_budget.extra(list(self._plans.by_pauli), self.lower, self.upper)
        for operator, _ in workers.run_jobs(_run_job, self._shared, guesses, is_brief=True):
            self._offer_from_job(operator)

    def offer(self, operator: LogicalOperator | None) -> None:
        """Keep a logical operator, if it is the lightest so far."""
        if operator is not None and operator.weight < self.upper:
            self.operator = operator

    def offer_support_of(self, operator: LogicalOperator) -> None:
        """Offer the operator that this extension has within the support of another's, if any."""
        sector = self.problem.sector(operator.pauli)
        self.offer(first_logical(operator.pauli, sector, [operator.support]))

    def checked_witness(self) -> Witness:
        """Return `operator` as a witness, once it has passed its check."""
        return checked_witness(self.problem, self.ensure_operator())

    def _weight_of_step(self, goal: int) -> int:
        """Return the weight to rule out next.

        The first steps are cheap, and show what later ones will cost. Once the symmetries are
        known it goes straight to the goal, at which a counterexample also turns up soonest.
        """
        return self.lower if self._symmetric_plans is None else max(self.lower, goal)

    @property
    def _searched_problem(self) -> DistanceProblem:
        """A rescaled binary code has the supports of the one over GF(2), which is quicker."""
        if self._is_binary and self.problem.field.order > 2:
            return self._planner.binary_problem
        return self.problem

    @property
    def _plain_plans(self) -> Plans:
        return self._planner.plain_plans(is_binary=self._is_binary)

    @property
    def _plans(self) -> Plans:
        return self._symmetric_plans or self._plain_plans

    @property
    def _shared(self) -> _Shared:
        return _Shared(self._searched_problem, self._plans, self._plain_plans)

    @cached_property
    def _even_paulis(self) -> set[int]:
        """The sectors in which no codeword has an odd weight."""
        if not self._is_binary:
            return set()
        return {pauli for pauli in PAULIS if has_only_even_codewords(self._searched_problem, pauli)}

    def _weights_to_search(self, weight: int) -> dict[int, int]:
        """Return the sectors in which a search must rule out this weight, and up to what weight."""
        weights = {
            pauli: weight - weight % 2 if pauli in self._even_paulis else weight
            for pauli in self._plans.by_pauli
        }
        return {pauli: heaviest for pauli, heaviest in weights.items() if heaviest >= self.lower}

    def _shares(self, weight: int) -> list[_Share]:
        """Share out the search. The sectors take turns, as either may have a light operator."""
        shares = []
        for pauli, heaviest in self._weights_to_search(weight).items():
            query = Query(max_weight=heaviest, min_weight=self.lower)
            expected_nodes = self._last_sizes[pauli].nodes_at(heaviest)
            queries = split_into_shares(self._plans.by_pauli[pauli], query, expected_nodes)
            shares += [_Share(pauli, query) for query in queries]
        return sorted(shares, key=lambda share: share.query.part)

    def _with_guesses(self, shares: list[_Share], expected_nodes: int) -> list[_Job]:
        """Put guesses before the shares as the budget allows, if there is an operator to beat."""
        if self.operator is None:
            return list(shares)
        jobs: list[_Job] = []
        for share in shares:
            self._guess_budget.earn(expected_nodes // len(shares), self.upper - self.lower)
            jobs += self._guess_budget.spend(list(self._plans.by_pauli), self.lower, self.upper)
            jobs.append(share)
        return jobs

    def _offer_from_job(self, operator: LogicalOperator | None) -> None:
        if self._searched_problem is self.problem:
            self.offer(operator)
        elif operator is not None and operator.weight < self.upper:
            if self.problem.exponents.any():
                self.offer_support_of(operator)
            else:  # The binary code has its own operators in any field, with no rank test.
                ones = self.problem.compiled_field.from_integers(np.ones(operator.weight, int))
                self.offer(operator._replace(values=ones))


def _effort_of_symmetry(problem: DistanceProblem) -> int:
    effort = _EFFORT_OF_SYMMETRY_PER_ENTRY * problem.exponents.size
    return effort if problem.field.order == 2 else effort + _FURTHER_EFFORT_OF_EXTENSION


def _run_job(
    shared: _Shared, job: _Job, clock: Clock
) -> tuple[LogicalOperator | None, Outcome | None]:
    """Return an operator, if one was found. A guess proves nothing, and so has no outcome."""
    problem = shared.problem
    if isinstance(job, Guess):
        plan = shared.plain_plans.by_pauli[job.pauli]
        generators = shared.plans.generators
        return upper_bounds.guess_operator(problem, plan, generators, job, clock), None
    plan = shared.plans.by_pauli[job.pauli]
    return find_operator(job.pauli, problem.sector(job.pauli), plan, job.query, clock)
