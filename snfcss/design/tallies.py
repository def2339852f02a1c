"""Count the members of a space by the parameters of their codes."""

from collections import Counter
from concurrent.futures import Executor
from typing import Any, NamedTuple, SupportsIndex

from snfcss._runtime.clock import Clock
from snfcss._runtime.workers import Workers, worker_pool
from snfcss._util.types import Array
from snfcss._util.wording import quote_for_message
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import logical_qudit_counts
from snfcss.errors import InputError
from snfcss.field.field import Field
from snfcss.solutions.sequence import MemberSequence, members_of, system_of

_DISTANCES_IN_JOB = 16


class _CodeAndField(NamedTuple):
    """What the jobs of one tally share."""

    code: CSSCode
    field: Field


def tally(
    members: MemberSequence,
    by: str = "k",
    *,
    start: SupportsIndex = 0,
    limit: int | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
) -> dict[Any, int]:
    """Count the members of a space by their k, or by their k and exact distance.

    Rescaling rows and columns keeps both k and d. So `space.classes` has the same proportions as
    the whole space, and is far smaller.

    Args:
        members: A `SolutionSpace` or an `ExtensionSet`, its `classes`, the `invariant` members of
            a space, or a cell.
        by: "k", or "k,d".
        start: The index of the first member to count.
        limit: The most members to count. By default, all from `start` on.
        jobs: The number of workers. By default there is one for each core.
        executor: A `concurrent.futures.Executor` that runs the jobs in place of our own workers.

    Returns:
        The number of members for each key, with the keys in ascending order. A key is k, or the
        pair (k, d), in which d is None if k = 0.

    Raises:
        InputError: If an argument is of the wrong kind, or `start` is past the last member.
        LimitError: If there are too many members to visit, or too many classes to index.
        WorkerError: If the executor could not run a job.

    Examples:
        >>> import snfcss
        >>> classes = snfcss.SolutionSpace(snfcss.load_code("toric:3"), m=2).classes
        >>> snfcss.tally(classes)
        {0: 8, 2: 1}
        >>> snfcss.tally(classes, "k,d")
        {(0, None): 8, (2, 3): 1}
    """
    if not isinstance(members, MemberSequence):
        raise InputError(
            "tally takes a SolutionSpace, an ExtensionSet or the classes of one, "
            f"not {quote_for_message(members)}"
        )
    if not isinstance(by, str) or by not in ("k", "k,d"):
        raise InputError(f"a tally is by 'k' or by 'k,d', not by {quote_for_message(by)}")
    keys_of_batch = _k_of_each if by == "k" else _k_and_distance_of_each
    largest_batch = None if by == "k" else _DISTANCES_IN_JOB

    system = system_of(members)
    counts = Counter[Any]()
    with worker_pool(None, jobs, executor) as workers:
        batches = members_of(members).exponent_batches(start, limit, largest_batch)
        shared = _CodeAndField(system.code, system.field)
        for keys in workers.run_jobs(keys_of_batch, shared, batches):
            counts.update(keys)
    return dict(sorted(counts.items()))


def _k_of_each(shared: _CodeAndField, batch: Array, clock: Clock) -> list[Any]:
    return list(logical_qudit_counts(shared.code, shared.field, batch).tolist())


def _k_and_distance_of_each(shared: _CodeAndField, batch: Array, clock: Clock) -> list[Any]:
    # These import Numba, which a tally by k alone does not need.
    from snfcss.design.distance.bounds import Bounds
    from snfcss.design.distance.planner import Planner
    from snfcss.design.distance.problems import CodePatterns, DistanceProblem

    code, field = shared
    code_patterns = CodePatterns(code)
    this_thread = Workers(clock)
    planner = Planner(code_patterns, clock)
    keys: list[tuple[int, int | None]] = []
    for exponents in batch:
        problem = DistanceProblem(code_patterns, field, exponents)
        if problem.k == 0:
            keys.append((0, None))
        else:
            bounds = Bounds(problem, planner)
            bounds.make_exact(this_thread)
            keys.append((problem.k, bounds.lower))
    return keys
