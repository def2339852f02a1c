"""`snfcss enumerate`: the extensions in order, or a tally of their parameters.

An index can have more than the 4,300 digits that Python converts to and from text, so FLINT's
integers do that here.
"""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

import typer

import snfcss
from snfcss._util.wording import quote_for_message
from snfcss.cli import cluster, options, output
from snfcss.errors import InputError

if TYPE_CHECKING:
    from snfcss.solutions.sequence import MemberSequence

_Start = Annotated[
    str, typer.Option(metavar="I", help="Begin at this index, which may have any number of digits.")
]
_Limit = Annotated[int | None, typer.Option(metavar="L", help="Stop after this many.")]
_Tally = Annotated[
    str | None,
    typer.Option(
        metavar="k|k,d",
        help="In place of the list, count how many have each k, or each k,d: k and exact distance.",
    ),
]


def enumerate_members(
    code_names: options.CodeNames,
    m: options.M = None,
    q: options.Q = None,
    only_classes: options.Classes = False,
    start: _Start = "0",
    limit: _Limit = None,
    tally: _Tally = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    complete: options.Complete = False,
    budget: options.Budget = None,
    pairing: options.Pairing = "auto",
    polynomial: options.Polynomial = None,
    format: options.Format = None,
    as_json: options.Json = False,
) -> None:
    """List the extensions in lexicographic order, or count them by k and distance.

    Each line is JSON, with the index as a string, and the exponents. Most spaces are far too large
    to list whole: give --limit, or --classes with a small field.

    Example: snfcss enumerate toric:3 -m 2 --classes --tally k
    """
    from snfcss.solutions.sequence import members_of

    options.check_time_and_jobs(time=None, jobs=jobs)
    first_index = _parse_index(start)
    options.check_at_least(0, limit=limit)
    if scheduler is not None and tally is None:
        raise InputError("--scheduler goes with --tally")

    space = options.load_space(code_names, format, options.field_size(m, q), pairing, polynomial)
    extensions = options.chosen_extensions(space, complete, budget)
    members_of(extensions).require_member()
    members = extensions.classes if only_classes else extensions
    if tally is None:
        output.stream_lines(_member_lines(members, first_index, limit))
    else:
        with cluster.connect(scheduler, jobs) as workers:
            counts = snfcss.tally(members, tally, start=first_index, limit=limit, **workers)
        parameters = tally.split(",")
        rows = _tally_rows(counts, parameters)
        if as_json:
            is_complete = complete or space.is_complete
            output.print_json({"by": parameters, "tally": rows, "complete": is_complete})
        else:
            header = [*parameters, "classes" if only_classes else "extensions"]
            _print_tally(header, rows)
    if not complete:
        output.note_if_incomplete(space)


def _parse_index(text: str) -> int:
    """Return the value of --start."""
    from flint import fmpz

    digits = text.strip()
    if not re.fullmatch("[0-9]+", digits):
        raise InputError(f"--start must be an index, in digits, not {quote_for_message(text)}")
    return int(fmpz(digits))


def _member_lines(members: "MemberSequence", first_index: int, limit: int | None) -> Iterator[str]:
    """Yield a line of JSON for each member, with its index and its exponents."""
    from flint import fmpz

    from snfcss.solutions.sequence import members_of

    index = fmpz(first_index)
    for batch in members_of(members).exponent_batches(first_index, limit):
        for exponents in batch.tolist():
            yield f'{{"index": "{index}", "exponents": {exponents}}}'
            index += 1


def _tally_rows(counts: dict[Any, int], parameters: list[str]) -> list[list[int | None]]:
    """Return the rows [k, count], or [k, d, count]. Where k = 0, the distance is None."""
    if len(parameters) == 1:
        return [[k, count] for k, count in counts.items()]
    return [[*values, count] for values, count in counts.items()]


def _print_tally(header: list[str], rows: list[list[int | None]]) -> None:
    text_rows = [["-" if cell is None else str(cell) for cell in row] for row in rows]
    output.print_columns([header, *text_rows])
