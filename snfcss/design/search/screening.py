"""The quick test that rules out most candidates of a search.

A candidate fails if it has a logical operator that is too light: a *counterexample*. We look first
on the supports of recent counterexamples, which often work again, and then begin an exhaustive
search. A candidate that passes still has to be proved better.
"""

from typing import NamedTuple, TypeAlias

from snfcss._runtime.clock import Clock
from snfcss._util.types import Array
from snfcss.design.distance.depth_first import Query
from snfcss.design.distance.exhaustive import find_operator
from snfcss.design.distance.planner import Plans
from snfcss.design.distance.problems import CodePatterns, DistanceProblem, LogicalOperator
from snfcss.design.distance.rank_test import first_logical
from snfcss.design.search.objectives import Objective, Parameters
from snfcss.field.field import Field

_NODES_IN_QUICK_SEARCH = 20_000

Verdict: TypeAlias = DistanceProblem | LogicalOperator | None
"""A candidate that has passed, or its counterexample, or None if it is not admitted."""


class Requirement(NamedTuple):
    """What a candidate must beat, and the operators that have ruled out others."""

    objective: Objective
    best: Parameters | None
    """None while the search has no admitted code, so that any admitted one will do."""
    recent_counterexamples: list[LogicalOperator]

    def weight_to_rule_out(self, problem: DistanceProblem) -> int:
        """Return the weight up to which a candidate must have no logical operator. It may be 0."""
        if self.best is None:
            return 0
        required_distance = self.objective.required_distance(problem.k, self.best)
        return min(required_distance - 1, problem.n)

    def known_counterexample(self, problem: DistanceProblem, weight: int) -> LogicalOperator | None:
        """Return an operator of at most this weight, on the support of a recent counterexample."""
        for known in self.recent_counterexamples:
            if known.weight <= weight:
                operator = first_logical(known.pauli, problem.sector(known.pauli), [known.support])
                if operator is not None:
                    return operator
        return None


def screen_batch(
    shared: tuple[CodePatterns, Field, Plans], job: tuple[Requirement, Array], clock: Clock
) -> list[Verdict]:
    """Return a verdict for each row of exponents, or for fewer if the time runs out."""
    code_patterns, field, plans = shared
    requirement, batch = job
    return [
        _screen(DistanceProblem(code_patterns, field, exponents), plans, requirement, clock)
        for exponents in batch
        if not clock.is_up
    ]


def _screen(
    problem: DistanceProblem, plans: Plans, requirement: Requirement, clock: Clock
) -> Verdict:
    if not requirement.objective.admits(problem.k):
        return None
    weight = requirement.weight_to_rule_out(problem)
    if weight == 0:
        return problem
    if counterexample := requirement.known_counterexample(problem, weight):
        return counterexample
    quick_search = Query(max_weight=weight, max_nodes=_NODES_IN_QUICK_SEARCH)
    for pauli, plan in plans.by_pauli.items():
        counterexample, _ = find_operator(pauli, problem.sector(pauli), plan, quick_search, clock)
        if counterexample is not None:
            return counterexample
    return problem
