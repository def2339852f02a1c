"""Ctrl-C during a step that Python cannot interrupt."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def kill_on_ctrl_c() -> Iterator[None]:
    """Let Ctrl-C kill the process. This is for steps that write nothing and spend long in FLINT.

    Python's own handler would only run once FLINT returns. Any other handler is left in place, and
    so is Python's outside the main thread, where it cannot be changed.
    """
    is_main_thread = threading.current_thread() is threading.main_thread()
    has_default_handler = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not (is_main_thread and has_default_handler):
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
