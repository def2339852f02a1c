"""How a search shares its effort among the sources of candidates.

Proofs differ in cost by orders of magnitude, above all with and without symmetry. So each source
has a *lane*, which pays for its candidates and for their proofs. The next step is always taken by
the lane that will then have spent least. A dear proof thus waits until the other lanes have had as
much, and never holds them up for longer than they have run.

Effort is counted in nodes of the exhaustive search, not in seconds, so a seed fixes the order.
"""

from collections import deque

from snfcss._util.types import Array
from snfcss.design.distance.bounds import Bounds
from snfcss.design.search.candidates import CandidateSource

# Batches start small, so that an easy target is met at once, and double in each turn.
_FIRST_BATCH = 2
_MOST_ENTRIES_IN_BATCH = 1 << 18
_FIXED_EFFORT_OF_SCREENING = 5_000
_EFFORT_OF_SCREENING_AN_ENTRY = 10


class Lane:
    """A source, with its candidates that have passed screening and are not yet settled.

    Attributes:
        source: Where the candidates come from.
        contenders: Those that may still prove better than the best. The first is being worked on.
        effort: What the lane has spent on screening and on proofs.
    """

    def __init__(self, source: CandidateSource, variable_count: int) -> None:
        self.source = source
        self.contenders: deque[Bounds] = deque()
        self.effort = 0
        fit_in_memory = 1 + _MOST_ENTRIES_IN_BATCH // (1 + variable_count)
        self._largest_batch = min(source.largest_batch, fit_in_memory)
        self._batch_size = min(_FIRST_BATCH, self._largest_batch)
        self._effort_of_screening = (
            _FIXED_EFFORT_OF_SCREENING + _EFFORT_OF_SCREENING_AN_ENTRY * variable_count
        )

    @property
    def is_finished(self) -> bool:
        """Whether the lane has nothing left to do."""
        return self.source.is_spent and not self.contenders

    def effort_of_batch(self, best: Bounds) -> int:
        """Return about what it will cost to take the next batch, and to screen it."""
        return self.source.expected_effort(best) + self._batch_size * self._effort_of_screening

    def take_batch(self, best: Bounds) -> Array:
        """Return the source's next candidates, and pay for them and for their screening."""
        effort_before = self.source.effort
        batch = self.source.take(self._batch_size, best)
        self.effort += self.source.effort - effort_before
        self.effort += self._batch_size * self._effort_of_screening
        self._batch_size = min(2 * self._batch_size, self._largest_batch)
        return batch
