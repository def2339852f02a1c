"""Shots spread over workers, and counted in order, so that no count depends on the workers.

A job is a range of shot numbers. The results come back in the order of the jobs, and the job that
brings the last error wanted is cut off right after that shot. So the sizes of the jobs can follow
the speed of the machine without changing any count.
"""

from collections.abc import Generator, Iterator
from contextlib import closing
from typing import NamedTuple

import numpy as np

from snfcss._runtime import progress
from snfcss._runtime.clock import Clock
from snfcss._runtime.workers import Workers
from snfcss._util.types import Array
from snfcss.simulation.counts import Counts, counts_of, with_counts
from snfcss.simulation.rates import ErrorRate
from snfcss.simulation.shots import ShotSequence, Verdict

# A job should take long enough to be worth sending to a worker, but little should be lost with it.
_JOB_SECONDS = 0.1
# This bounds a job even if the clock is too coarse to time its shots.
_MAX_SHOTS_PER_JOB = 4096


class StoppingRule(NamedTuple):
    """Sampling ends when the total has this many shots, or this many failures."""

    max_shots: int
    max_errors: int


def running_totals(
    sequence: ShotSequence,
    total: ErrorRate,
    first_shot: int,
    stopping_rule: StoppingRule,
    workers: Workers,
) -> Generator[ErrorRate]:
    """Add shots to `total` until it meets the stopping rule exactly, and yield it after each job.

    The new shots have the numbers from `first_shot` on.
    """
    max_shots, max_errors = stopping_rule
    if total.shots >= max_shots or total.errors >= max_errors:
        return
    shots_left = max_shots - total.shots
    jobs = _Jobs(first_shot, first_shot + shots_left)
    results = workers.run_jobs(_run_job, sequence, jobs)

    is_progress_in_errors = max_errors < max_shots
    if is_progress_in_errors:
        task = progress.task(f"errors at p = {total.p}", max_errors - total.errors)
    else:
        task = progress.task(f"shots at p = {total.p}", shots_left)

    with closing(results), task as advance:
        for verdicts, seconds_per_shot in results:
            jobs.adapt_size(seconds_per_shot)
            new = _count_verdicts(verdicts, max_errors - total.errors, seconds_per_shot)
            total = with_counts(total, counts_of(total) + new)
            advance(new.detected + new.undetected if is_progress_in_errors else new.shots)
            yield total
            if total.errors >= max_errors:
                return


class _Jobs:
    """The shot numbers from `start` up to `stop`, cut into ranges as the workers ask for them."""

    def __init__(self, start: int, stop: int) -> None:
        self._start = start
        self._stop = stop
        self._size = 1  # Until one has been timed, a single shot may take seconds.

    def __iter__(self) -> Iterator[range]:
        start = self._start
        while start < self._stop:
            stop = min(self._stop, start + self._size)
            yield range(start, stop)
            start = stop

    def adapt_size(self, seconds_per_shot: float) -> None:
        """Make the jobs that are not yet handed out take about `_JOB_SECONDS` each."""
        least_seconds_per_shot = _JOB_SECONDS / _MAX_SHOTS_PER_JOB
        self._size = 1 + int(_JOB_SECONDS / max(seconds_per_shot, least_seconds_per_shot))


def _run_job(sequence: ShotSequence, shot_numbers: range, clock: Clock) -> tuple[Array, float]:
    """Return the verdicts on these shots, and the seconds that a shot took on average."""
    start = clock.seconds_elapsed
    verdicts = sequence.verdicts(shot_numbers, clock)
    seconds = clock.seconds_elapsed - start
    return verdicts, seconds / len(shot_numbers)


def _count_verdicts(verdicts: Array, errors_left: int, seconds_per_shot: float) -> Counts:
    """Count the shots of a job, up to the one that brings the last of the errors still wanted."""
    failures = np.flatnonzero(verdicts != Verdict.SUCCESS)
    if failures.size >= errors_left:
        last_shot = failures[errors_left - 1]
        verdicts = verdicts[: last_shot + 1]
    return Counts(
        shots=verdicts.size,
        detected=int(np.count_nonzero(verdicts == Verdict.DETECTED)),
        undetected=int(np.count_nonzero(verdicts == Verdict.UNDETECTED)),
        seconds=verdicts.size * seconds_per_shot,
    )
