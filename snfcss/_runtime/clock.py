"""Time limits, which compiled loops can read, and which do not count the time of compiling."""

import math
import numbers
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Self

import numpy as np

from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError

_LONGEST_WAIT = 3600.0
_SHORTEST_WAIT = 0.01

# The seconds of all finished pauses, and the start of the present one.
_pauses: tuple[float, float | None] = 0.0, None


@contextmanager
def paused() -> Iterator[None]:
    """Stop every clock. Only one thread may do so at a time."""
    global _pauses
    total, start = _pauses[0], time.monotonic()
    _pauses = total, start
    try:
        yield
    finally:
        _pauses = total + time.monotonic() - start, None


def _now() -> float:
    total, start = _pauses
    return (time.monotonic() if start is None else start) - total


class Clock:
    """Runs inside a `with` block. Its `alarm[0]` is set once the time is up, or the block ends."""

    def __init__(self, seconds: float | None) -> None:
        self.seconds = checked_seconds(seconds, "time_limit")
        self.alarm = np.array([self.seconds == 0], dtype=np.uint32)
        self._start, self._has_ended = _now(), threading.Event()

    @property
    def is_up(self) -> bool:
        """Whether work must stop."""
        return bool(self.alarm[0])

    @property
    def elapsed(self) -> float:
        """The seconds since it was made."""
        return _now() - self._start

    @property
    def left(self) -> float:
        """The seconds until it is up."""
        return max(0.0, self.seconds - self.elapsed)

    def __enter__(self) -> Self:
        if self.seconds < math.inf:
            threading.Thread(target=self._watch, daemon=True).start()
        return self

    def __exit__(self, *error: object) -> None:
        self.alarm[0] = 1
        self._has_ended.set()

    def _watch(self) -> None:
        while (left := self.left) > 0:
            if self._has_ended.wait(min(max(left, _SHORTEST_WAIT), _LONGEST_WAIT)):
                break
        self.alarm[0] = 1


def checked_seconds(seconds: Any, name: str) -> float:
    """Return a caller's time limit. None means that there is none."""
    if seconds is None:
        return math.inf
    is_number = isinstance(seconds, numbers.Real) and not isinstance(seconds, bool)
    if not (is_number and seconds >= 0):
        raise InputError(
            f"{name} must be a number of seconds, at least 0, not {quote_for_message(seconds)}"
        )
    return float(seconds) if seconds < 2**60 else math.inf
