"""Progress bars and notes on standard error, for steps that turn out to be long.

The library only announces its tasks, through `snfcss._runtime.progress`. Here a background thread
looks at the open tasks several times a second, and draws a bar for each that has lasted a while.
So a quick command shows nothing, and a step that never reports still gets a bar.
"""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

from snfcss._runtime import progress
from snfcss._util.wording import escape_unprintable
from snfcss.cli import output

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

# A bar for a shorter task would only flicker.
_SECONDS_BEFORE_BAR = 0.5
_SECONDS_BETWEEN_UPDATES = 0.1
# A note stays on the screen and in a log, so it waits longer than a bar.
_SECONDS_BEFORE_NOTE = 2.0


@contextmanager
def terminal_display() -> Iterator[None]:
    """Show the tasks inside, if standard error is a terminal. Logs and pipes get no bars."""
    if not sys.stderr.isatty():
        yield
        return
    bars = _ProgressBars()
    finished = threading.Event()

    def update_until_finished() -> None:
        while not finished.wait(_SECONDS_BETWEEN_UPDATES):
            bars.update()

    updater = threading.Thread(target=update_until_finished, daemon=True)
    updater.start()
    try:
        with progress.tasks_shown_by(bars.open_task):
            yield
    finally:
        finished.set()
        bars.close_all()  # A generator that an error has left suspended still holds its task.
        updater.join()


@contextmanager
def report_display() -> Iterator[None]:
    """Show the latest report beside the bars on a terminal, and give each a line in a log."""
    with ExitStack() as latest_report:

        def show(report: str) -> None:
            # A report is shown as a task, which stays open until the next report replaces it.
            latest_report.close()
            latest_report.enter_context(progress.task(report))
            if not sys.stderr.isatty():
                output.print_message("progress", report)

        with progress.reports_sent_to(show):
            yield


@contextmanager
def note_if_slow(message: str) -> Iterator[None]:
    """Print a note, on a terminal or not, once the step inside has taken a while."""
    timer = threading.Timer(_SECONDS_BEFORE_NOTE, lambda: sys.stderr.write(f"note: {message}\n"))
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()


@dataclass(eq=False)
class _Task:
    """An open step of the library. From the monotonic time `bar_due_at` on, it gets a bar."""

    description: str
    total_units: int | None
    bar_due_at: float
    completed_units: int = 0
    bar: "TaskID | None" = None

    def advance(self, units: int) -> None:
        self.completed_units += units


class _ProgressBars:
    """One bar for each task that has been open a while.

    Working threads open and close the tasks, and another thread calls `update`. Rich's display
    exists only while there is a bar, so a quick command never imports Rich.
    """

    def __init__(self) -> None:
        self._display: Progress | None = None
        self._tasks: list[_Task] = []
        self._lock = threading.RLock()

    @contextmanager
    def open_task(self, description: str, total: int | None) -> Iterator[progress.Advance]:
        """Enclose a step of `total` units, and give the function that counts units as done."""
        bar_due_at = time.monotonic() + _SECONDS_BEFORE_BAR
        task = _Task(escape_unprintable(description), total, bar_due_at)
        with self._lock:
            self._tasks.append(task)
        try:
            yield task.advance
        finally:
            self._close(task)

    def update(self) -> None:
        """Start the bars that are due, and move them on."""
        with self._lock:
            due_tasks = [task for task in self._tasks if time.monotonic() >= task.bar_due_at]
            for task in due_tasks:
                display = self._running_display()
                if task.bar is None:
                    task.bar = display.add_task(task.description, total=task.total_units)
                display.update(task.bar, completed=task.completed_units)

    def close_all(self) -> None:
        """Take the bars away."""
        for task in self._tasks.copy():
            self._close(task)

    def _close(self, task: _Task) -> None:
        """Forget a task, if it is still open, and stop the display with its last bar."""
        with self._lock:
            if task not in self._tasks:
                return
            self._tasks.remove(task)
            if task.bar is None or self._display is None:
                return
            self._display.remove_task(task.bar)
            if not self._display.tasks:
                self._display.stop()
                self._display = None

    def _running_display(self) -> "Progress":
        """Return Rich's display, and start one if there is none."""
        import rich.console
        import rich.progress

        if self._display is None:
            self._display = rich.progress.Progress(
                rich.progress.TextColumn("{task.description}", markup=False),
                rich.progress.BarColumn(),
                rich.progress.TaskProgressColumn(),
                rich.progress.TimeElapsedColumn(),
                rich.progress.TimeRemainingColumn(),
                console=rich.console.Console(stderr=True),
                transient=True,
                redirect_stdout=False,
            )
            self._display.start()
            self._display.console.show_cursor()  # A process that is killed cannot restore it.
        return self._display
