"""Count the members of a space by the parameters of their codes."""

from collections import Counter
from concurrent.futures import Executor
from typing import Any, SupportsIndex

from snfcss._runtime.clock import Clock
from snfcss._runtime.workers import Workers, worker_pool
from snfcss._util.types import Array
from snfcss._util.wording import quote_for_message
from snfcss.codes.css import CSSCode, tanner_graph
from snfcss.codes.extension import logical_qudit_counts
from snfcss.errors import InputError
from snfcss.field.field import Field
from snfcss.solutions.module import Module, members_of, system_of

_PIECE = 16


def tally(
    members: Module,
    by: str = "k",
    *,
    start: SupportsIndex = 0,
    limit: int | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
) -> dict[Any, int]:
    """Return how many members of a space, or of its `classes`, have each k, in ascending order.

    With by="k,d" the keys are (k, d), where d is the exact distance, or None for k = 0. It visits
    all members, or `limit` of them from the index `start` on. Rescaling keeps k and d, so the
    classes give the same proportions as the whole space.

    >>> from snfcss import SolutionSpace, load_code
    >>> classes = SolutionSpace(load_code("toric:3"), m=2).classes
    >>> tally(classes), tally(classes, "k,d")
    ({0: 8, 2: 1}, {(0, None): 8, (2, 3): 1})
    """
    if not isinstance(members, Module):
        raise InputError(
            f"tally takes a SolutionSpace or its classes, not {quote_for_message(members)}"
        )
    if not isinstance(by, str) or by not in ("k", "k,d"):
        raise InputError(f"a tally is by 'k' or by 'k,d', not by {quote_for_message(by)}")
    space, counts = system_of(members), Counter[Any]()
    function, size = (_dimensions, None) if by == "k" else (_parameters, _PIECE)
    with worker_pool(None, jobs, executor) as workers:
        batches = members_of(members).exponent_batches(start, limit, size)
        for keys in workers.results(function, (space.code, space.field), batches):
            counts.update(keys)
    return dict(sorted(counts.items()))


def _dimensions(shared: tuple[CSSCode, Field], batch: Array, clock: Clock) -> list[Any]:
    return list(logical_qudit_counts(*shared, batch).tolist())


def _parameters(shared: tuple[CSSCode, Field], batch: Array, clock: Clock) -> list[Any]:
    from snfcss.design.distance.bounds import Bounds  # A tally by k alone needs no Numba.
    from snfcss.design.distance.problems import Layout, Sides

    (code, field), keys = shared, []
    layout, alone = Layout(code), Workers(clock)
    for exponents in tanner_graph(code).representative(batch.T, field.order - 1).T:
        bounds = Bounds(Sides(layout, field, exponents))
        if bounds.sides.k:
            bounds.close(alone)
        keys.append((bounds.sides.k, bounds.lower if bounds.sides.k else None))
    return keys
