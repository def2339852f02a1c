"""`snfcss basis`: the Howell form of the solutions or of their classes."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from snfcss.cli import options, output

if TYPE_CHECKING:
    from snfcss.solutions.module import Module


def basis(
    code_names: options.CodeNames,
    m: options.M = options.DEFAULT_M,
    only_classes: options.Classes = False,
    pairing: options.Pairing = "auto",
    format: options.Format = None,
    as_json: options.Json = False,
) -> None:
    """Print the canonical basis of the solutions, a row on each line.

    It is the Howell form modulo 2^m − 1. Unlike a Smith transform it is unique, and it never
    changes for a given code, m and pairing.

    Example: snfcss basis toric:2 -m 2 --classes
    """
    space = options.load_space(code_names, format, m, pairing)
    module = space.classes if only_classes else space
    output.stream_lines(_basis_lines(module, as_json=as_json))
    output.note_if_incomplete(space, "enumerate --complete")


def _basis_lines(module: "Module", *, as_json: bool) -> Iterator[str]:
    """Yield a line for each row of the basis, which is never held whole."""
    from snfcss.solutions.module import group_members_of

    for batch in group_members_of(module).basis_batches():
        # One template for the row takes half the time of a `str` for each entry.
        row_template = " ".join(["%d"] * batch.shape[1])
        for row in batch.tolist():
            # Python writes a list of integers just as JSON does.
            yield str(row) if as_json else row_template % tuple(row)
