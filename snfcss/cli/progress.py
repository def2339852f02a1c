"""Signs of life on standard error, for steps that turn out to be long."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

from snfcss._runtime import progress
from snfcss._runtime.progress import Advance, reports_sent_to, tasks_shown_by
from snfcss._util.wording import escape_unprintable
from snfcss.cli.output import tell

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

_QUIET_SECONDS = 0.5
_TICK_SECONDS = 0.1
_PATIENT_SECONDS = 2.0


@contextmanager
def terminal_display() -> Iterator[None]:
    """Show the tasks inside, if standard error is a terminal. Logs and pipes get no bars."""
    if not sys.stderr.isatty():
        yield
        return
    bars, finished = _Bars(), threading.Event()

    def tick() -> None:
        while not finished.wait(_TICK_SECONDS):
            bars.update()

    ticker = threading.Thread(target=tick, daemon=True)
    ticker.start()
    try:
        with tasks_shown_by(bars.task):
            yield
    finally:
        finished.set()
        bars.close_all()  # A generator that an error has left suspended still holds its task.
        ticker.join()


@contextmanager
def reports_shown() -> Iterator[None]:
    """Show the latest report beside the bars on a terminal, and give each a line in a log."""
    with ExitStack() as latest:

        def show(news: str) -> None:
            latest.close()
            latest.enter_context(progress.task(news))
            if not sys.stderr.isatty():
                tell("progress", news)

        with reports_sent_to(show):
            yield


@contextmanager
def note_if_slow(message: str) -> Iterator[None]:
    """Print a note, on a terminal or not, once the step inside has taken a while."""
    timer = threading.Timer(_PATIENT_SECONDS, lambda: sys.stderr.write(f"note: {message}\n"))
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()


@contextmanager
def ended_at_once_by_ctrl_c() -> Iterator[None]:
    """Let Ctrl-C kill the process. For steps that write nothing, and spend long inside FLINT.

    Python's own handler would only run once FLINT returns.
    """
    is_ours = threading.current_thread() is threading.main_thread()
    if not is_ours or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


@dataclass(eq=False)
class _Task:
    description: str
    total: int | None
    due: float
    done: int = 0
    bar: "TaskID | None" = None

    def advance(self, units: int) -> None:
        self.done += units


class _Bars:
    """One bar for each task that has been open a while. Rich is imported only once one is due."""

    def __init__(self) -> None:
        self._progress: Progress | None = None
        self._tasks: list[_Task] = []
        self._lock = threading.RLock()

    @contextmanager
    def task(self, description: str, total: int | None) -> Iterator[Advance]:
        task = _Task(escape_unprintable(description), total, time.monotonic() + _QUIET_SECONDS)
        with self._lock:
            self._tasks.append(task)
        try:
            yield task.advance
        finally:
            self._close(task)

    def update(self) -> None:
        """Start the bars that are due, and move them on."""
        with self._lock:
            for task in [task for task in self._tasks if time.monotonic() >= task.due]:
                progress = self._started()
                if task.bar is None:
                    task.bar = progress.add_task(task.description, total=task.total)
                progress.update(task.bar, completed=task.done)

    def close_all(self) -> None:
        """Take the bars away."""
        for task in [*self._tasks]:
            self._close(task)

    def _close(self, task: _Task) -> None:
        with self._lock:
            if task not in self._tasks:
                return
            self._tasks.remove(task)
            if task.bar is not None and self._progress is not None:
                self._progress.remove_task(task.bar)
                if not self._progress.tasks:
                    self._progress.stop()
                    self._progress = None

    def _started(self) -> "Progress":
        from rich import progress
        from rich.console import Console

        if self._progress is None:
            self._progress = progress.Progress(
                progress.TextColumn("{task.description}", markup=False),
                progress.BarColumn(),
                progress.TaskProgressColumn(),
                progress.TimeElapsedColumn(),
                progress.TimeRemainingColumn(),
                console=Console(stderr=True),
                transient=True,
                redirect_stdout=False,
            )
            self._progress.start()
            self._progress.console.show_cursor()  # A process that is killed cannot restore it.
        return self._progress
