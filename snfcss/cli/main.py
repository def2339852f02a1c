"""The `snfcss` command: its subcommands, and the exit status of each way to end."""

import sys
from collections.abc import Sequence
from functools import partial
from typing import Annotated

import typer

from snfcss._util import notes
from snfcss._version import __version__
from snfcss.cli import (
    analyze,
    basis,
    convert,
    distance,
    extend,
    output,
    plot,
    search,
    simulate,
    verify,
)
from snfcss.cli.enumerate import enumerate_members
from snfcss.cli.progress import terminal_display
from snfcss.errors import SnfcssError, StalledError

_CLOSED_PIPE = 141  # What a shell reports for a process ended by SIGPIPE.

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _command in (
    extend.extend,
    search.search,
    distance.distance,
    simulate.simulate,
    analyze.analyze,
    verify.verify,
    basis.basis,
    convert.convert,
    plot.plot,
):
    app.command()(_command)
app.command("enumerate")(enumerate_members)


@app.callback(invoke_without_command=True)
def _root(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    """Extend a binary CSS code to GF(2^m), keeping its support and its orthogonality.

    Try: snfcss extend qc136 -m 8 --seed 0 -o qc136.json

    Exit status: 0 done, 1 the answer is no, 2 bad input or usage.
    """
    if version:
        print(f"snfcss {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        print(context.get_help())
        raise typer.Exit(2)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    output.allow_any_encoding()
    try:
        with terminal_display(), notes.notes_sent_to(partial(output.tell, "note")):
            status = app(arguments, prog_name="snfcss", standalone_mode=False)
        sys.stdout.flush()
    except typer.TyperException as error:
        context = getattr(error, "ctx", None)
        command = "snfcss" if context is None else context.command_path
        return _fail(f"{error.format_message().rstrip('.')} (see `{command} --help`)")
    except StalledError as error:
        return _fail(str(error), status=1)
    except SnfcssError as error:
        return _fail(str(error))
    except MemoryError:
        return _fail("out of memory; this job needs more than is available")
    except SystemExit as stop:
        if isinstance(stop.__context__, BrokenPipeError):
            return _CLOSED_PIPE  # Typer's own status for this, 1, would mean "the answer is no".
        raise
    except OSError as error:
        output.discard_results()
        if isinstance(error, BrokenPipeError):
            return _CLOSED_PIPE
        return _fail(f"cannot write the result: {error.strerror}")
    return int(status or 0)


def _fail(message: str, status: int = 2) -> int:
    output.tell("error", message)
    return status
