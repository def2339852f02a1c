"""Shots spread over workers, and counted in order, so that no count depends on the workers."""

from collections.abc import Generator, Iterator
from contextlib import closing

import numpy as np

from snfcss._runtime import progress
from snfcss._runtime.clock import Clock
from snfcss._runtime.workers import Workers
from snfcss._util.types import Array
from snfcss.simulation.rates import ErrorRate
from snfcss.simulation.shots import DETECTED, UNDETECTED, Shots

_JOB_SECONDS = 0.1
_MOST_IN_A_JOB = 4096


def sampled(
    shots: Shots,
    total: ErrorRate,
    first_shot: int,
    most_shots: int,
    most_errors: int,
    workers: Workers,
) -> Generator[ErrorRate]:
    """Add shots to `total`, and yield it as it grows, up to either limit exactly.

    The new shots have the numbers from `first_shot` on.
    """
    if total.shots >= most_shots or total.errors >= most_errors:
        return
    size, by_errors = 1, most_errors < most_shots
    end = first_shot + most_shots - total.shots

    def jobs(start: int) -> Iterator[range]:
        while start < end:
            yield (numbers := range(start, min(end, start + size)))
            start = numbers.stop

    results = workers.results(_timed, shots, jobs(first_shot))
    goal = most_errors - total.errors if by_errors else most_shots - total.shots
    title = f"{'errors' if by_errors else 'shots'} at p = {total.p}"
    with closing(results), progress.task(title, goal) as advance:
        for verdicts, each in results:
            size = 1 + int(_JOB_SECONDS / max(each, _JOB_SECONDS / _MOST_IN_A_JOB))
            failures, wanted = np.flatnonzero(verdicts), most_errors - total.errors
            kept = verdicts[: failures[wanted - 1] + 1] if failures.size >= wanted else verdicts
            counts = (int(np.count_nonzero(kept == kind)) for kind in (DETECTED, UNDETECTED))
            detected, undetected = counts
            total = total._plus(kept.size, detected, undetected, kept.size * each)
            advance(detected + undetected if by_errors else kept.size)
            yield total
            if total.errors >= most_errors:
                return


def _timed(shots: Shots, numbers: range, clock: Clock) -> tuple[Array, float]:
    """Return the verdicts, and the seconds that each took on average."""
    start = clock.elapsed
    return shots.verdicts(numbers, clock), (clock.elapsed - start) / len(numbers)
