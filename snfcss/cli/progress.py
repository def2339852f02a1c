"""Progress bars on standard error, for steps that turn out to be long."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from snfcss._progress import Advance, shown_by

if TYPE_CHECKING:
    from rich.progress import Progress

_QUIET_SECONDS = 0.5


@contextmanager
def terminal_display() -> Iterator[None]:
    """Show the tasks inside, if standard error is a terminal. Logs and pipes get no bars."""
    bars = _Bars()
    try:
        with shown_by(bars.task if sys.stderr.isatty() else None):
            yield
    finally:
        bars.clear()  # A generator that an error has left suspended still holds its task.


class _Bars:
    """One bar for each open task. Rich is imported only once a bar is due."""

    def __init__(self) -> None:
        self._progress: Progress | None = None

    @contextmanager
    def task(self, description: str, total: int | None) -> Iterator[Advance]:
        due, done, bar = time.monotonic() + _QUIET_SECONDS, 0, None

        def advance(units: int) -> None:
            nonlocal done, bar
            done += units
            if time.monotonic() >= due:
                progress = self._started()
                bar = progress.add_task(description, total=total) if bar is None else bar
                progress.update(bar, completed=done)

        try:
            yield advance
        finally:
            if bar is not None and self._progress is not None:
                self._progress.remove_task(bar)
                if not self._progress.tasks:
                    self.clear()

    def clear(self) -> None:
        """Take the bars away, and give the cursor back."""
        if self._progress is not None:
            self._progress.stop()
            self._progress = None

    def _started(self) -> "Progress":
        from rich.console import Console
        from rich.progress import MofNCompleteColumn, Progress

        if self._progress is None:
            columns = *Progress.get_default_columns(), MofNCompleteColumn()
            console = Console(stderr=True)
            self._progress = Progress(
                *columns, console=console, transient=True, redirect_stdout=False
            )
            self._progress.start()
        return self._progress
