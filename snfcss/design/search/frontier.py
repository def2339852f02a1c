"""The codes of a search that no other beats in both k and proved distance.

One code *beats* another if neither its k nor its lower bound is smaller. Of two equal codes, the
earlier stays. The binary code has the benefit of the doubt: its upper bound must be reached. So
whatever takes its place is proved to be no worse, even where its own distance is out of reach.

Over an odd field the binary code is no member, and so takes no part. It is kept only to compare
with.
"""

from typing import NamedTuple

from snfcss.design.distance.certify import AnyBounds
from snfcss.design.search.objectives import Objective


class Requirement(NamedTuple):
    """What a candidate needs to join the frontier, in a form that can be sent to a worker."""

    objective: Objective
    rivals: tuple[tuple[int, int], ...]
    """The k and the lower bound of each point."""

    def weight_to_rule_out(self, k: int) -> int:
        """Return the weight up to which a code with this k may have no logical operator, or 0."""
        return max((lower for rival_k, lower in self.rivals if rival_k >= k), default=0)


class Frontier:
    """The points so far. They are valid at all times, so they outlast Ctrl-C.

    Attributes:
        objective: Which codes are admitted, and how the best is chosen.
        binary: The binary code. If it is a member, it is a point until it is beaten, even if it is
            not admitted.
        fallback: The result while no candidate is admitted. Unless given, it is the binary code.
    """

    def __init__(
        self, objective: Objective, binary: AnyBounds, fallback: AnyBounds | None = None
    ) -> None:
        self.objective = objective
        self.binary = binary
        self.fallback = fallback or binary
        self._extensions: list[AnyBounds] = []

    @property
    def has_binary_code(self) -> bool:
        """Whether the binary code is a member."""
        return self.fallback is self.binary

    @property
    def points(self) -> list[AnyBounds]:
        """The points, by descending k. A code with k = 0 is none."""
        binary = self.binary
        points = self._extensions
        if self.has_binary_code:
            points = [point for point in points if not _reaches(binary, point.k, point.lower)]
            is_beaten = any(_reaches(point, binary.k, binary.upper) for point in points)
            if binary.k > 0 and not is_beaten:
                points.append(binary)
        elif not points and self.objective.admits(self.fallback.k):
            points = [self.fallback]
        return sorted(points, key=lambda point: -point.k)

    @property
    def best(self) -> AnyBounds:
        """The admitted point that the objective ranks first, or the fallback if none is."""

        def rank(point: AnyBounds) -> tuple[int, ...]:
            distance = point.upper if point is self.binary else point.lower
            return self.objective.rank(point.k, distance)

        admitted = [point for point in self.points if self.objective.admits(point.k)]
        return max(admitted, key=rank, default=self.fallback)

    def requirement(self, *, of: AnyBounds | None = None) -> Requirement:
        """Return what it takes to join, or with `of`, what it takes that code to join or stay."""
        rivals = [self.binary, *self._extensions] if self.has_binary_code else self._extensions
        pairs = tuple((rival.k, rival.lower) for rival in rivals if rival is not of)
        return Requirement(self.objective, pairs)

    def weight_to_rule_out(self, contender: AnyBounds) -> int:
        """Return the weight up to which an admitted code may have no logical operator."""
        return self.requirement(of=contender).weight_to_rule_out(contender.k)

    def is_settled(self, contender: AnyBounds) -> bool:
        """Whether no further work on a code's bounds can change the frontier."""
        if contender.k == 0 or contender.upper <= self.weight_to_rule_out(contender):
            return True
        return contender.is_exact and contender in self.points

    def consider(self, contender: AnyBounds) -> bool:
        """Take note of a contender's lower bound, and return whether it has just joined."""
        if contender.lower <= self.weight_to_rule_out(contender):
            return False
        is_new = contender not in self._extensions
        unbeaten = [
            point for point in self._extensions if not _reaches(contender, point.k, point.lower)
        ]
        self._extensions = [*unbeaten, contender]
        return is_new


def _reaches(code: AnyBounds, k: int, distance: int) -> bool:
    return code.k >= k and code.lower >= distance
