"""`snfcss basis`: the Howell form of the solutions or of their classes."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from snfcss.cli import options, output

if TYPE_CHECKING:
    from snfcss.solutions.module import Module


def basis(
    code_names: options.CodeNames,
    m: options.M = None,
    q: options.Q = None,
    only_classes: options.Classes = False,
    pairing: options.Pairing = "auto",
    format: options.Format = None,
    as_json: options.Json = False,
) -> None:
    """Print the canonical basis of the solutions, a row on each line.

    It is the Howell form modulo q − 1. Unlike a Smith transform it is unique, and it never changes
    for a given code, q and pairing. For an odd q, the first line is the offset to which its
    combinations are added.

    Example: snfcss basis toric:2 -m 2 --classes
    """
    space = options.load_space(code_names, format, options.field_size(m, q), pairing)
    module = space.classes if only_classes else space
    output.stream_lines(_basis_lines(module, as_json=as_json))
    output.note_if_incomplete(space, "enumerate --complete")


def _basis_lines(module: "Module", *, as_json: bool) -> Iterator[str]:
    """Yield a line for each row of the basis, which is never held whole."""
    from snfcss.solutions.module import group_members_of
    from snfcss.solutions.sequence import system_of

    if system_of(module).size.is_odd:
        offset = module.offset.tolist()
        yield f'{{"offset": {offset}}}' if as_json else " ".join(["offset", *map(str, offset)])
    for batch in group_members_of(module).basis_batches():
        # One template for the row takes half the time of a `str` for each entry.
        row_template = " ".join(["%d"] * batch.shape[1])
        for row in batch.tolist():
            # Python writes a list of integers just as JSON does.
            yield str(row) if as_json else row_template % tuple(row)
