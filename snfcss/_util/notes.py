"""Notes: one line on what was skipped or assumed in a user's input.

They go to the logger "snfcss", which Python prints on standard error. They are not `warnings`,
which some programs turn into errors.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from contextvars import ContextVar

from snfcss._util.context import temporary_value

_printer: ContextVar[Callable[[str], None] | None] = ContextVar("printer", default=None)


def note(message: str) -> None:
    """Tell the user something that does not stop the work."""
    printer = _printer.get()
    if printer is None:
        import logging  # A command that never needs it starts sooner.

        printer = logging.getLogger("snfcss").warning
    printer(message)


def notes_sent_to(printer: Callable[[str], None]) -> AbstractContextManager[None]:
    """Send the notes of a `with` block to this function, in place of the logger."""
    return temporary_value(_printer, printer)
