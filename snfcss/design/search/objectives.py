"""What a search optimises: which codes it admits, and what a code needs to beat the best so far.

To add an objective, subclass `Objective`, and choose it in `run.search`.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple


class Parameters(NamedTuple):
    """The k and the distance of the best code so far."""

    k: int
    distance: int


class Objective(ABC):
    """A ranking of extensions by their k and their proved distance in symbols.

    It is given nothing else, because the search looks at only one member of each class, and at only
    one of the classes that squaring takes to each other. At one k, a larger distance must never
    rank lower. The search's claim that a result is optimal then refers to this ranking.

    It is sent to the workers that screen candidates, so it must survive pickling.
    """

    ranks_distance_first = False
    """Whether a larger distance wins, whatever k is. Only then may a forced operator end the
    search, since that caps the distance, and says nothing of k."""

    @abstractmethod
    def admits(self, k: int) -> bool:
        """Whether a code with this k may be the result. It must refuse k = 0."""

    @abstractmethod
    def required_distance(self, k: int, best: Parameters) -> int:
        """Return the least distance with which an admitted code with this k replaces the best one.

        This is an integer of at least 1. Any number above n means that it never does.
        """

    @property
    @abstractmethod
    def condition_text(self) -> str:
        """What `admits` asks for, in words that complete the sentence "none has …"."""

    @property
    @abstractmethod
    def record(self) -> dict[str, object]:
        """What the result's provenance says of this objective."""


@dataclass(frozen=True)
class LargestDistance(Objective):
    """Ranks the extensions with k ≥ `min_k` by their distance, and then by k."""

    min_k: int
    ranks_distance_first = True

    def admits(self, k: int) -> bool:
        return k >= self.min_k

    def required_distance(self, k: int, best: Parameters) -> int:
        return best.distance if k > best.k else best.distance + 1

    @property
    def condition_text(self) -> str:
        return f"k ≥ {self.min_k}"

    @property
    def record(self) -> dict[str, object]:
        return {"min_k": self.min_k}
