"""What a search optimises: which codes it admits, and which code of the frontier is the result.

To add an objective, subclass `Objective`, and choose it in `run.search`.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass


class Objective(ABC):
    """A ranking of extensions by their k and their proved distance.

    It is given nothing else, because the search keeps only one code for each pair of those. Neither
    a larger k nor a larger distance may ever rank lower, so that the best code is on the frontier.
    The search's claim that a result is optimal then refers to this ranking.

    It is sent to the workers that screen candidates, so it must survive pickling.
    """

    ranks_distance_first = False
    """Whether a larger distance wins, whatever k is. Only then may a forced operator end the
    search, since that caps the distance, and says nothing of k."""

    @abstractmethod
    def admits(self, k: int) -> bool:
        """Whether a code with this k may be the result. It must refuse k = 0."""

    @abstractmethod
    def rank(self, k: int, distance: int) -> tuple[int, ...]:
        """Return a key that is larger for a better code."""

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

    def rank(self, k: int, distance: int) -> tuple[int, ...]:
        return distance, k

    @property
    def condition_text(self) -> str:
        return f"k ≥ {self.min_k}"

    @property
    def record(self) -> dict[str, object]:
        return {"min_k": self.min_k}
