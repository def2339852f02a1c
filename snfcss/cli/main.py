"""The `snfcss` command: its subcommands, and the exit status of each way to end."""

import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated

import typer

from snfcss._util.notes import notes_sent_to
from snfcss._version import __version__
from snfcss.cli import output
from snfcss.cli.analyze import analyze
from snfcss.cli.basis import basis
from snfcss.cli.convert import convert
from snfcss.cli.distance import distance
from snfcss.cli.enumerate import enumerate_members
from snfcss.cli.extend import extend
from snfcss.cli.plot import plot
from snfcss.cli.progress import terminal_display
from snfcss.cli.search import search
from snfcss.cli.simulate import simulate
from snfcss.cli.verify import verify
from snfcss.errors import NoExtensionError, SnfcssError, StalledError

# `snfcss --help` lists them in this order.
_COMMANDS: dict[str, Callable[..., None]] = {
    "extend": extend,
    "search": search,
    "distance": distance,
    "simulate": simulate,
    "analyze": analyze,
    "verify": verify,
    "basis": basis,
    "convert": convert,
    "plot": plot,
    "enumerate": enumerate_members,
}

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _name, _command in _COMMANDS.items():
    app.command(_name)(_command)


@app.callback(invoke_without_command=True)
def _top_level_options(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    """Extend a binary CSS code to a finite field, keeping its support and its orthogonality.

    Try: snfcss extend qc136 -m 8 --seed 0 -o qc136.json

    Exit status: 0 done, 1 the answer is no, 2 bad input or usage.
    """
    if version:
        print(f"snfcss {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        print(context.get_help())
        raise typer.Exit(output.BAD_INPUT)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status. The arguments default to the process's own."""
    output.allow_any_encoding()
    try:
        with terminal_display(), notes_sent_to(partial(output.print_message, "note")):
            status = app(arguments, prog_name="snfcss", standalone_mode=False)
        sys.stdout.flush()  # A failure to write must come to light while it can be reported.
    except typer.TyperException as error:
        return _report_error(_usage_message(error))
    except (NoExtensionError, StalledError) as error:
        return _report_error(str(error), status=output.ANSWER_IS_NO)
    except SnfcssError as error:
        return _report_error(str(error))
    except MemoryError:
        return _report_error("out of memory; this job needs more than is available")
    except SystemExit as stop:
        # Typer answers a closed pipe with the status 1, which would mean "the answer is no".
        if isinstance(stop.__context__, BrokenPipeError):
            return output.CLOSED_PIPE
        raise
    except OSError as error:
        output.discard_unwritten_results()
        if isinstance(error, BrokenPipeError):
            return output.CLOSED_PIPE
        return _report_error(f"cannot write the result: {error.strerror}")
    return output.DONE if status is None else int(status)


def _usage_message(error: typer.TyperException) -> str:
    """Return the parser's complaint as one line that points to the help of the right command."""
    context = getattr(error, "ctx", None)
    command = "snfcss" if context is None else context.command_path
    complaint = error.format_message().rstrip(".")
    return f"{complaint} (see `{command} --help`)"


def _report_error(message: str, status: int = output.BAD_INPUT) -> int:
    """Print an error, and return the exit status."""
    output.print_message("error", message)
    return status
