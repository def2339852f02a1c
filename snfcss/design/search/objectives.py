"""What a search optimises: which codes it admits, and what a code needs to beat the best so far.

To add an objective, subclass `Objective`, and choose it in `run.search`.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

from snfcss._util.types import Array
from snfcss.design.distance.problems import CodePatterns, DistanceProblem
from snfcss.field.field import Field


class Parameters(NamedTuple):
    """The k and the distance of the best code so far."""

    k: int
    distance: int


class Objective(ABC):
    """A ranking of candidates, which rests on their proved distances.

    It is sent to the workers that screen candidates, so it must be small and survive pickling.

    A search that ends as "rigid", "exhausted" or "forced" claims that its result is optimal. These
    proofs need a ranking that depends only on k and the distance in symbols, since the search looks
    at one member of each class, and at one class of those that squaring takes to each other.
    """

    @abstractmethod
    def problem_of(self, exponents: Array) -> DistanceProblem:
        """Return the code by which the candidate with these exponents is judged."""

    @abstractmethod
    def admits(self, problem: DistanceProblem) -> bool:
        """Whether a code may be the result, whatever its distance. It must refuse k = 0."""

    @abstractmethod
    def required_distance(self, problem: DistanceProblem, best: Parameters) -> int:
        """Return the least distance with which an admitted code replaces the best one."""


@dataclass(frozen=True)
class SymbolDistance(Objective):
    """Ranks the extensions with k ≥ `min_k` by their distance in symbols, and then by k."""

    code_patterns: CodePatterns
    field: Field
    min_k: int

    def problem_of(self, exponents: Array) -> DistanceProblem:
        return DistanceProblem(self.code_patterns, self.field, exponents)

    def admits(self, problem: DistanceProblem) -> bool:
        return problem.k >= self.min_k

    def required_distance(self, problem: DistanceProblem, best: Parameters) -> int:
        return best.distance if problem.k > best.k else best.distance + 1
