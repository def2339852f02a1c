"""The operators that rule out candidates in symbols, and those among them that rule out all.

A logical operator that is too light is a *counterexample*. Its support often works again for the
next candidate. One that keeps coming back may be forced: every member has a codeword there. If it
is as heavy as the best distance, it is an *obstacle* to any better one.
"""

from snfcss.design.distance.certify import AnyBounds
from snfcss.design.distance.forced import forced_verdict
from snfcss.design.distance.problems import LogicalOperator
from snfcss.design.search.frontier import Frontier
from snfcss.design.search.scope import Scope

_COUNTEREXAMPLES_REMEMBERED = 6


class Obstacles:
    """What the counterexamples of one search have shown.

    Attributes:
        recent_counterexamples: The latest first.
    """

    def __init__(self, scope: Scope, frontier: Frontier) -> None:
        self._scope = scope
        self._frontier = frontier
        self.recent_counterexamples: list[LogicalOperator] = []
        self._tested: set[tuple[AnyBounds, tuple[int, bytes]]] = set()
        self._found: dict[AnyBounds, tuple[LogicalOperator, bool]] = {}
        """For a code that is or was the best, its obstacle and whether that is always logical."""

    @property
    def obstacle(self) -> LogicalOperator | None:
        """An obstacle to a distance above that of the best code, if one is known."""
        operator, _ = self._found.get(self._frontier.best, (None, False))
        return operator

    @property
    def is_distance_capped(self) -> bool:
        """Whether the obstacle is a logical operator in every member, and never a stabiliser."""
        _, is_logical = self._found.get(self._frontier.best, (None, False))
        return is_logical

    def remember(self, counterexample: LogicalOperator) -> None:
        """Keep an operator to try first on later candidates, and test one that has come back."""
        recent = self.recent_counterexamples
        others = [other for other in recent if other.key != counterexample.key]
        if len(others) < len(recent):
            self.test(counterexample)
        self.recent_counterexamples = [counterexample, *others][:_COUNTEREXAMPLES_REMEMBERED]

    def test(self, operator: LogicalOperator | None) -> None:
        """See whether an operator's support keeps every member from beating the best distance."""
        best = self._frontier.best
        if not (self._frontier.objective.admits(best.k) and best.is_exact):
            return
        # A lighter forced codeword is a stabiliser of the best, which has thus overcome it.
        if operator is None or operator.weight != best.lower:
            return
        if self.is_distance_capped or (best, operator.key) in self._tested:
            return
        self._tested.add((best, operator.key))
        scope = self._scope
        verdict = forced_verdict(
            scope.space.code, scope.congruences, operator.pauli, operator.support
        )
        if verdict.has_codeword:
            self._found[best] = operator, verdict.has_logical
