"""Time limits that compiled loops can read, and that do not count the time spent compiling.

A compiled loop cannot ask for the time, but it can read an array. So each `Clock` has an array of
one flag, its *alarm*, and a thread that sleeps until the limit and then sets that flag.
"""

import math
import numbers
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, Self

import numpy as np

from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError

# The bounds on one sleep of a clock's thread. A very long wait would overflow the system's timer.
# Very short ones would keep a core busy if the clock were paused just before its limit.
_LONGEST_WAIT_SECONDS = 3600.0
_SHORTEST_WAIT_SECONDS = 0.01

# A limit from here on is the same as none. A far larger integer would not even fit in a float.
_UNLIMITED_SECONDS = 2**60


class _Pauses(NamedTuple):
    """The time that no clock counts. It is replaced whole, so other threads need no lock.

    Attributes:
        finished_seconds: The total length of the pauses that have ended.
        current_start: The `time.monotonic()` at which the present pause began, if there is one.
    """

    finished_seconds: float = 0.0
    current_start: float | None = None


_pauses = _Pauses()


@contextmanager
def paused() -> Iterator[None]:
    """Hold every clock still for a `with` block. Only one thread may do so at a time."""
    global _pauses
    earlier_seconds = _pauses.finished_seconds
    start = time.monotonic()
    _pauses = _Pauses(earlier_seconds, current_start=start)
    try:
        yield
    finally:
        _pauses = _Pauses(earlier_seconds + time.monotonic() - start)


def _unpaused_time() -> float:
    """Return a time like `time.monotonic()`, which stands still during pauses."""
    finished_seconds, current_start = _pauses
    now = time.monotonic() if current_start is None else current_start
    return now - finished_seconds


class Clock:
    """A time limit, counted from when the clock is made.

    Use it in a `with` block: only there does the alarm go off by itself. The end of the block sets
    the alarm too, so that any job which is still running stops.

    Args:
        seconds: The limit, as the user gave it for `time_limit`. None means that there is none.

    Attributes:
        seconds: The limit, which may be infinite.
        alarm: The array to pass to a compiled loop, which must stop once `alarm[0]` is nonzero.

    >>> with Clock(None) as clock:
    ...     clock.is_up
    ...     clock.stop()
    ...     clock.is_up
    False
    True
    """

    def __init__(self, seconds: float | None) -> None:
        self.seconds = checked_seconds(seconds, "time_limit")
        self.alarm = np.zeros(1, dtype=np.uint32)
        self._start = _unpaused_time()
        self._block_has_ended = threading.Event()
        if self.seconds == 0:
            self.stop()

    @property
    def is_up(self) -> bool:
        """Whether work must stop."""
        return bool(self.alarm[0])

    @property
    def seconds_elapsed(self) -> float:
        """The seconds since the clock was made, less any pauses."""
        return _unpaused_time() - self._start

    @property
    def seconds_left(self) -> float:
        """The seconds until the limit. `stop` does not change them."""
        return max(0.0, self.seconds - self.seconds_elapsed)

    def stop(self) -> None:
        """Set the alarm now, so that all work on this clock stops as if the time had run out."""
        self.alarm[0] = 1

    def __enter__(self) -> Self:
        if self.seconds < math.inf:
            threading.Thread(target=self._stop_at_limit, daemon=True).start()
        return self

    def __exit__(self, *error: object) -> None:
        self.stop()
        self._block_has_ended.set()

    def _stop_at_limit(self) -> None:
        # A pause during the wait puts the limit off, so the time is read again afterwards.
        while (seconds_left := self.seconds_left) > 0:
            timeout = min(max(seconds_left, _SHORTEST_WAIT_SECONDS), _LONGEST_WAIT_SECONDS)
            if self._block_has_ended.wait(timeout):
                break
        self.stop()


def checked_seconds(seconds: Any, name: str) -> float:
    """Return a caller's time limit as a float, which is infinite for None."""
    if seconds is None:
        return math.inf
    is_number = isinstance(seconds, numbers.Real) and not isinstance(seconds, bool)
    if not (is_number and seconds >= 0):  # Written so, it refuses NaN too.
        raise InputError(
            f"{name} must be a number of seconds, at least 0, not {quote_for_message(seconds)}"
        )
    return float(seconds) if seconds < _UNLIMITED_SECONDS else math.inf
