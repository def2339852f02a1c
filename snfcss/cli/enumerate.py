"""`snfcss enumerate`."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

import snfcss
from snfcss._util.wording import quote_for_message
from snfcss.cli import cluster, options, output

if TYPE_CHECKING:
    from snfcss.solutions.module import Module

_START = "Begin at this index, which may have any number of digits."
_LIMIT = "Stop after this many."
_TALLY = "In place of the list, count how many have each k, or each k,d: k and exact distance."


def enumerate_members(
    code: options.Code,
    m: options.M = 8,
    classes: options.Classes = False,
    start: Annotated[str, typer.Option(metavar="I", help=_START)] = "0",
    limit: Annotated[int | None, typer.Option(metavar="L", help=_LIMIT)] = None,
    tally: Annotated[str | None, typer.Option(metavar="k|k,d", help=_TALLY)] = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    pairing: options.Pairing = "auto",
    polynomial: options.Polynomial = None,
    format: options.Format = None,
    as_json: options.Json = False,
) -> None:
    """List the extensions in lexicographic order, or count them by k and distance.

    Each line is JSON, with the index as a string, and the exponents. Most spaces are far too large
    to list whole: give --limit, or --classes with a small m.

    Example: snfcss enumerate toric:3 -m 2 --classes --tally k
    """
    options.check_effort(None, jobs)
    first = _index(start)
    options.check_least(0, limit=limit)
    if scheduler is not None and tally is None:
        raise snfcss.InputError("--scheduler goes with --tally")
    space = options.space(code, format, m, pairing, polynomial)
    members = space.classes if classes else space
    if tally is None:
        output.stream(_lines(members, first, limit))
    else:
        with cluster.connected(scheduler, jobs) as workers:
            counts = snfcss.tally(members, tally, start=first, limit=limit, **workers)
        names = tally.split(",")
        rows = [[*(key if names[1:] else [key]), count] for key, count in counts.items()]
        if as_json:
            output.print_json({"by": names, "tally": rows, "complete": space.is_complete})
        else:
            cells = [["-" if cell is None else str(cell) for cell in row] for row in rows]
            output.print_columns([[*names, "classes" if classes else "extensions"], *cells])
    output.note_if_incomplete(space)


def _index(text: str) -> int:
    from flint import fmpz  # Python's own conversions refuse more than 4,300 digits.

    if not re.fullmatch("[0-9]+", text.strip()):
        raise snfcss.InputError(
            f"--start must be an index, in digits, not {quote_for_message(text)}"
        )
    return int(fmpz(text.strip()))


def _lines(members: "Module", start: int, limit: int | None) -> Iterator[str]:
    from flint import fmpz

    from snfcss.solutions.module import members_of

    index = fmpz(start)
    for batch in members_of(members).exponent_batches(start, limit):
        for row in batch.tolist():
            yield f'{{"index": "{index}", "exponents": {row}}}'
            index += 1
