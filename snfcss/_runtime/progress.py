"""How long steps report their progress. Nothing is shown unless a caller installs a display."""

from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from typing import TypeAlias, TypeVar

Advance: TypeAlias = Callable[[int], None]
Display: TypeAlias = Callable[[str, int | None], AbstractContextManager[Advance]]

_Batch = TypeVar("_Batch", bound=Sized)
_display: ContextVar[Display | None] = ContextVar("display", default=None)
_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def task(description: str, total: int | None = None) -> AbstractContextManager[Advance]:
    """Enclose a step of `total` units. Call the value with the units done since the last call."""
    display = _display.get()
    return nullcontext(lambda done: None) if display is None else display(description, total)


def tracked(description: str, batches: Iterable[_Batch], total: int) -> Iterator[_Batch]:
    """Pass on batches whose lengths add up to `total`, as one task."""
    with task(description, total) as advance:
        for batch in batches:
            yield batch
            advance(len(batch))


def steps(description: str, total: int) -> Iterator[int]:
    """Count from 0 up to `total`, as one task."""
    with task(description, total) as advance:
        for index in range(total):
            yield index
            advance(1)


@contextmanager
def tasks_shown_by(display: Display | None) -> Iterator[None]:
    """Send the tasks that begin inside to this display."""
    token = _display.set(display)
    try:
        yield
    finally:
        _display.reset(token)


def report(news: str) -> None:
    """Tell of a result on the way, if anyone listens."""
    if (listener := _listener.get()) is not None:
        listener(news)


@contextmanager
def reports_sent_to(listener: Callable[[str], None]) -> Iterator[None]:
    """Send the reports that are made inside to this listener."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
