"""`snfcss basis`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from snfcss.cli import options, output

if TYPE_CHECKING:
    from snfcss.solutions.module import Module


def basis(
    code: options.Code,
    m: options.M = 8,
    classes: options.Classes = False,
    pairing: options.Pairing = "auto",
    format: options.Format = None,
    as_json: options.Json = False,
) -> None:
    """Print the canonical basis of the solutions, a row on each line.

    It is the Howell form modulo 2^m − 1. Unlike a Smith transform it is unique, and it never
    changes for a given code, m and pairing.

    Example: snfcss basis toric:2 -m 2 --classes
    """
    space = options.space(code, format, m, pairing)
    output.stream(_lines(space.classes if classes else space, as_json))
    output.note_if_incomplete(space)


def _lines(members: "Module", as_json: bool) -> Iterator[str]:
    from snfcss.solutions.module import members_of

    for batch in members_of(members).basis_batches():
        # One format for the row takes half the time of a `str` for each entry.
        plain = " ".join(["%d"] * batch.shape[1])
        for row in batch.tolist():
            yield str(row) if as_json else plain % tuple(row)
