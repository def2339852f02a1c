"""Printing: results to standard output, and everything else to standard error."""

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
from snfcss._runtime import progress
from snfcss._util.wording import escape_unprintable

if TYPE_CHECKING:
    from snfcss.codes.css import CSSCode
    from snfcss.codes.extension import Extension
    from snfcss.solutions.space import SolutionSpace

INTERRUPTED = 130  # What a shell reports for a process ended by Ctrl-C.

_PLAIN = {
    **{"≥": ">=", "≤": "<=", "≡": "==", "≈": "~", "±": "+-", "−": "-", "–": "-"},
    **{"×": "x", "·": "*", "…": "...", "ᵀ": "^T", "′": "'"},
    **{"α": "alpha", "γ": "gamma", "δ": "delta", "Γ": "Gamma", "Δ": "Delta"},
}


def allow_any_encoding() -> None:
    """Fall back on ASCII spellings where the terminal cannot show a symbol."""

    def respell(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        symbols = error.object[error.start : error.end]
        return "".join(_PLAIN.get(symbol, ascii(symbol)[1:-1]) for symbol in symbols), error.end

    codecs.register_error("snfcss", respell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="snfcss")


def tell(kind: str, message: str) -> None:
    """Print an error, warning or note as one line."""
    if kind != "error":
        sys.stdout.flush()  # Keeps the order where both streams go to one place.
    print(f"{kind}: {escape_unprintable(message)}", file=sys.stderr)


def print_json(result: Mapping[str, object]) -> None:
    """Print a result as one line of JSON."""
    print(json.dumps(result))


def stream(lines: Iterable[str]) -> None:
    """Print lines as they come. A reader that closes the pipe has all it wants: that is success."""
    # On a terminal the lines are their own sign of progress, and would tear a bar apart.
    with progress.tasks_shown_by(None) if sys.stdout.isatty() else nullcontext():
        try:
            for line in lines:
                print(line, flush=True)
        except BrokenPipeError:
            discard_results()
            raise typer.Exit from None


def discard_results() -> None:
    """Drop what could not be written. Python would try again as it exits, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def note_if_incomplete(space: "SolutionSpace") -> None:
    """Say so if the results came from a space that may miss extensions."""
    if not space.is_complete:
        cause = f"some checks share more than two columns, so {pairing_text(space)}"
        tell("note", f"{cause} gives a possibly incomplete space of extensions")


def note_if_converted(given: "CSSCode | Extension", written: "CSSCode | Extension") -> None:
    """Say so if a format has made us change the polynomial."""
    from snfcss.field.polynomials import polynomial_text

    if given is not written and isinstance(written, snfcss.Extension):
        polynomial = polynomial_text(written.field.polynomial)
        tell("note", f"the exponents were converted to this format's polynomial, {polynomial}")


def pairing_text(space: "SolutionSpace") -> str:
    """Name the pairing in use, and say so if it is not the one asked for."""
    from snfcss.solutions.module import system_of

    system = system_of(space)
    is_as_asked = system.pairing_in_use == system.requested_pairing
    aside = "" if is_as_asked else " (this code is too large for auto)"
    return f"the {system.pairing_in_use} pairing{aside}"


def print_table(rows: Mapping[str, str]) -> None:
    """Print labelled lines."""
    print_columns(list(rows.items()))


def print_columns(rows: Sequence[Sequence[str]]) -> None:
    """Print rows of cells, aligned."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for *cells, last in rows:
        print(*map(str.ljust, cells, widths), escape_unprintable(last), sep="  ")
