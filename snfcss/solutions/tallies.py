"""Count the members of a space by the parameters of their codes."""

from collections import Counter
from collections.abc import Iterator
from typing import SupportsIndex

from snfcss import _limits, _progress
from snfcss._arguments import shown
from snfcss._sizes import size_text
from snfcss._types import Array
from snfcss.codes.extension import logical_counts
from snfcss.errors import InputError, LimitError
from snfcss.solutions.module import Module


def tally(
    members: Module, by: str = "k", *, start: SupportsIndex = 0, limit: int | None = None
) -> dict[int, int]:
    """Return how many members of a space, or of its `classes`, have each k, in ascending order.

    It visits them all, or `limit` of them from the index `start` on. Rescaling keeps k, so the
    classes give the same proportions as the whole space.

    >>> from snfcss import SolutionSpace, load_code
    >>> tally(SolutionSpace(load_code("toric:3"), m=2).classes)
    {0: 8, 2: 1}
    """
    if not isinstance(members, Module):
        raise InputError(f"tally takes a SolutionSpace or its classes, not {shown(members)}")
    if not isinstance(by, str) or by != "k":
        raise InputError(f"a tally is by 'k', not by {shown(by)}")
    code, field = members._space.code, members._space.field
    counts: Counter[int] = Counter()
    for batch in visited(members, start, limit):
        counts.update(logical_counts(code, field, batch).tolist())
    return dict(sorted(counts.items()))


def visited(members: Module, start: SupportsIndex, limit: int | None) -> Iterator[Array]:
    """Yield a stretch of members in batches, with progress. Refuse one that would never end."""
    start, count = members._stretch(start, limit)
    members._check_indexable()
    most = _limits.JOB_ENTRIES.most // max(1, members._space.code._tanner.variable_count)
    if count > most:
        classes = members._space.classes
        way_out = "take a stretch with --limit"
        if classes.size <= most:
            way_out += f", or only the --classes, which number {size_text(classes.orders)}"
        job = f"{shown(count)} of the " if count < members.size else "all "
        raise LimitError(
            f"a visit to {job}{size_text(members.orders)} members could never finish "
            f"(the most for this code is {most:,}); {way_out}"
        )
    return _progress.tracked("members", members._numbering.batches(start, count), count)
