"""What a command hands back: results, messages and an exit status.

Results go to standard output, so that they can be piped. Everything else goes to standard error.
"""

import codecs
import io
import json
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from contextlib import nullcontext
from typing import TYPE_CHECKING

import typer

import snfcss
from snfcss._runtime.progress import tasks_shown_by
from snfcss._util.wording import escape_unprintable

if TYPE_CHECKING:
    from snfcss.codes.css import CSSCode
    from snfcss.codes.extension import Extension
    from snfcss.solutions.space import SolutionSpace

# The exit statuses.
DONE = 0
ANSWER_IS_NO = 1
BAD_INPUT = 2
INTERRUPTED = 130  # What a shell reports for a process ended by Ctrl-C.
CLOSED_PIPE = 141  # What a shell reports for a process ended by SIGPIPE.

_ENCODING_ERROR_HANDLER = "snfcss"
_ASCII_SPELLINGS = {
    "≥": ">=",
    "≤": "<=",
    "≡": "==",
    "≈": "~",
    "±": "+-",
    "−": "-",
    "–": "-",
    "×": "x",
    "·": "*",
    "…": "...",
    "ᵀ": "^T",
    "′": "'",
    "α": "alpha",
    "γ": "gamma",
    "δ": "delta",
    "Γ": "Gamma",
    "Δ": "Delta",
}


def allow_any_encoding() -> None:
    """Fall back on ASCII spellings where the terminal cannot show a symbol."""
    codecs.register_error(_ENCODING_ERROR_HANDLER, _respell_in_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_ENCODING_ERROR_HANDLER)


def _respell_in_ascii(error: UnicodeError) -> tuple[str, int]:
    """Return a replacement for the symbols that could not be encoded, and where to carry on."""
    assert isinstance(error, UnicodeEncodeError)
    spellings = []
    for symbol in error.object[error.start : error.end]:
        escape_sequence = ascii(symbol).strip("'")
        spellings.append(_ASCII_SPELLINGS.get(symbol, escape_sequence))
    return "".join(spellings), error.end


def print_json(result: Mapping[str, object]) -> None:
    """Print a result as one line of JSON."""
    print(json.dumps(result))


def print_labelled_lines(rows: Mapping[str, str]) -> None:
    """Print a line for each label and its text, with the texts aligned."""
    print_columns(list(rows.items()))


def print_columns(rows: Sequence[Sequence[str]]) -> None:
    """Print rows of cells in aligned columns. Only the last cell may hold a user's text."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for *cells, last_cell in rows:
        padded_cells = map(str.ljust, cells, widths)
        print(*padded_cells, escape_unprintable(last_cell), sep="  ")


def stream_lines(lines: Iterable[str]) -> None:
    """Print lines as they come. A reader that closes the pipe has all it wants: that is success."""
    # On a terminal the lines are their own sign of progress, and would tear a bar apart.
    display = tasks_shown_by(None) if sys.stdout.isatty() else nullcontext()
    with display:
        try:
            for line in lines:
                print(line, flush=True)
        except BrokenPipeError:
            discard_unwritten_results()
            raise typer.Exit(DONE) from None


def discard_unwritten_results() -> None:
    """Drop what could not be written. Python would try again as it exits, and complain."""
    null_device = os.open(os.devnull, os.O_WRONLY)
    os.dup2(null_device, sys.stdout.fileno())


def print_message(kind: str, message: str) -> None:
    """Print one line to standard error. The kind is "error", "warning", "note" or "progress"."""
    # Flushing keeps the order where both streams go to one place. But an error may be that the
    # results cannot be written.
    if kind != "error":
        sys.stdout.flush()
    print(f"{kind}: {escape_unprintable(message)}", file=sys.stderr)


def note_if_incomplete(space: "SolutionSpace", remedy: str = "--complete") -> None:
    """Say so if the results came from a space that may miss extensions."""
    if not space.is_complete:
        print_message(
            "note",
            f"some checks share more than two columns, so {pairing_text(space)} "
            f"gives a possibly incomplete space of extensions; {remedy} looks for the rest",
        )


def note_if_converted(original: "CSSCode | Extension", written: "CSSCode | Extension") -> None:
    """Say so if an extension had to change its polynomial to be written."""
    from snfcss.field.field import polynomial_text_of

    if original is not written and isinstance(written, snfcss.Extension):
        polynomial = polynomial_text_of(written.field)
        print_message(
            "note", f"the exponents were converted to this format's polynomial, {polynomial}"
        )


def pairing_text(space: "SolutionSpace") -> str:
    """Name the pairing in use, and say so if it is not the one asked for."""
    from snfcss.solutions.sequence import system_of

    system = system_of(space)
    text = f"the {system.pairing_in_use} pairing"
    if system.pairing_in_use != system.requested_pairing:
        text += " (this code is too large for auto)"
    return text
