"""The compiled loop of the exhaustive search. Read `exhaustive.py` first.

It is a recursion, written as a loop so that it compiles to fast code. The stack is a `Path`.
"""

from typing import NamedTuple, Protocol

import numpy as np

from snfcss._runtime.compiling import compilable, inlined
from snfcss._util.types import Array
from snfcss.design.distance.problems import Pattern, Sector
from snfcss.design.distance.rank_test import INDEPENDENT, LOGICAL, Scratch, classify
from snfcss.design.distance.starts import NO_COLUMN, Starts

_NODES_PER_RANK_TEST = 16


class Query(NamedTuple):
    """Which operators to look for, and which share of the search to take."""

    max_weight: int
    min_weight: int = 0
    """The caller knows that no operator is lighter than this."""
    max_found: int = 1
    max_nodes: int = 2**62
    first_start: int = 0
    """Earlier starts are left out, so that the search proves nothing unless this is 0."""
    split_size: int = 1
    part: int = 0
    part_count: int = 1
    """Of the supports of `split_size` columns, take those whose number is `part` modulo this."""


class Account(Protocol):
    """The open checks of the present support, which has `size` columns, and the excluded columns.

    A column is *usable* if it is not excluded, and leaves no more checks open than the columns
    after it could close. An account may take others to be usable too, which only prunes less.
    """

    def is_allowed(self, column: int) -> bool:
        """Whether a column is not excluded."""

    def exclude(self, column: int) -> None:
        """Keep a column from being chosen, whether or not it already is."""

    def readmit(self, column: int) -> None:
        """Undo `exclude`."""

    def add(self, column: int, size: int) -> int:
        """Make a column the last of the support, and return the number of open checks."""

    def remove(self, column: int, size: int) -> None:
        """Undo `add`."""

    def may_close(self, size: int, open_count: int, columns_left: int) -> bool:
        """Return False only if so many more columns cannot close all the open checks."""

    def list_closing_columns(
        self, size: int, open_count: int, columns_left: int, choices: Array, start: int
    ) -> int:
        """After `may_close`, write the usable columns of one open check to `choices[start:]`.

        Return their end. The entry there may be overwritten too.
        """


class Cuts(NamedTuple):
    """The parts of a `Plan` that the loop reads."""

    checks: Pattern
    half_covered: Pattern
    starts: Starts
    images: Array


class Path(NamedTuple):
    """The nodes from the empty support to the present one, each at the index of its size.

    The node of a size has the entries from `ends[size − 1]` up to `ends[size]` of each stack.
    """

    support: Array
    """The present node is `support[:size]`."""
    image: Array
    """Room for an image of it."""
    choices: Array
    """A stack of the columns that could come next."""
    choice_ends: Array
    next_choices: Array
    """For each node, the position in `choices` of the first that it has not tried."""
    excluded: Array
    """A stack of the columns that each node has excluded."""
    excluded_ends: Array
    covered_counts: Array
    """For each stabiliser that may be only half covered, how many columns of it the support has."""


def empty_path(cuts: Cuts, max_weight: int) -> Path:
    """Return a path with room for supports up to this weight."""
    checks = cuts.checks
    _, n = checks.shape
    most_neighbours = max_weight * checks.heaviest_column * int(checks.row_weights.max(initial=1))
    return Path(
        support=np.zeros(max_weight, dtype=np.uint32),
        image=np.zeros(max_weight, dtype=np.uint32),
        choices=np.empty(max_weight * min(n, most_neighbours) + 2, dtype=np.uint32),
        choice_ends=np.zeros(max_weight + 1, dtype=np.int64),
        next_choices=np.zeros(max_weight + 1, dtype=np.int64),
        excluded=np.empty(n + 1, dtype=np.uint32),
        excluded_ends=np.zeros(max_weight + 1, dtype=np.int64),
        covered_counts=np.zeros(cuts.half_covered.shape[0], dtype=np.int64),
    )


def search_depth_first(
    sector: Sector,
    cuts: Cuts,
    query: Query,
    account: Account,
    path: Path,
    scratch: Scratch,
    alarm: Array,
) -> tuple[Array, int, bool]:
    """Return the padded supports in one flat array, the number of nodes, and whether it ended."""
    starts = cuts.starts
    max_weight = query.max_weight
    found = [0][:0]  # An empty list, whose type Numba can infer.
    nodes = 0
    turn = 0
    size = 0
    start = query.first_start - 1
    excluded_count = 0

    while True:
        if path.next_choices[size] == path.choice_ends[size]:  # This node is done.
            _readmit_exclusions(account, path, size)
            if size > 0:
                _uncover(cuts.half_covered, path, path.support[size - 1])
                account.remove(path.support[size - 1], size)
                size -= 1
                continue
            start += 1
            if start >= starts.roots.size:
                return np.array(found), nodes, True
            for position in range(excluded_count, starts.excluded_counts[start]):
                account.exclude(starts.column_order[position])
            excluded_count = starts.excluded_counts[start]
            path.choices[0] = starts.roots[start]
            path.next_choices[0] = 0
            path.choice_ends[0] = 1

        column = path.choices[path.next_choices[size]]
        path.next_choices[size] += 1
        # Even a column that another share takes is excluded, so all shares build one tree.
        _exclude(account, path, size, column)
        if size + 1 == query.split_size:
            is_our_turn = turn == query.part
            turn = turn + 1 if turn + 1 < query.part_count else 0
            if not is_our_turn:
                continue

        nodes += 1
        path.support[size] = column
        size += 1
        open_count = account.add(column, size)
        columns_left = max_weight - size
        if open_count > 0:
            goes_on = columns_left > 0 and account.may_close(size, open_count, columns_left)
        else:
            # Every share visits the supports that are too small to be dealt out.
            is_wanted = size >= query.min_weight and (size >= query.split_size or query.part == 0)
            goes_on = _test_images(sector, cuts.images, path, size, is_wanted, scratch, found)
            goes_on &= columns_left > 0
            nodes += _NODES_PER_RANK_TEST * (len(cuts.images) - 1) if is_wanted else 0
            if len(found) >= query.max_found * max_weight:
                return np.array(found), nodes, False
        if alarm[0] or nodes > query.max_nodes:
            return np.array(found), nodes, False

        if goes_on:
            _enter_node(cuts, account, path, start, size, open_count, columns_left)
        else:
            account.remove(column, size)
            size -= 1


@compilable
def _test_images(
    sector: Sector,
    images: Array,
    path: Path,
    size: int,
    is_wanted: bool,
    scratch: Scratch,
    found: list[int],
) -> bool:
    """Return whether some image of the support carries no codeword, so that it may grow.

    If logical operators are wanted, append each image that carries one to `found`.
    """
    may_grow = False
    for number in range(len(images)):
        for position in range(size):
            path.image[position] = images[number, path.support[position]]
        verdict = classify(sector, path.image[:size], scratch, is_wanted)
        may_grow |= verdict == INDEPENDENT
        if verdict == LOGICAL:
            for position in range(path.image.size):
                found.append(path.image[position] if position < size else -1)
        if may_grow and not is_wanted:
            break
    return may_grow


@inlined
def _enter_node(
    cuts: Cuts,
    account: Account,
    path: Path,
    start: int,
    size: int,
    open_count: int,
    columns_left: int,
) -> None:
    """Exclude what the support's last column rules out, and list the choices of a next one."""
    column = path.support[size - 1]
    path.excluded_ends[size] = path.excluded_ends[size - 1]
    _exclude_partners(cuts.starts, account, path, size, column, start)
    _cover(cuts.half_covered, account, path, size, column)

    first = path.choice_ends[size - 1]
    second_column = cuts.starts.seconds[start] if size == 1 else NO_COLUMN
    if second_column != NO_COLUMN:
        path.choices[first] = second_column
        end = first + (1 if account.is_allowed(second_column) else 0)
    elif open_count > 0:
        end = account.list_closing_columns(size, open_count, columns_left, path.choices, first)
    else:
        end = _list_neighbours(cuts.checks, account, path, size, first)
    path.next_choices[size] = first
    path.choice_ends[size] = end


@inlined
def _exclude(account: Account, path: Path, size: int, column: int) -> None:
    """Exclude a column until the node of this size is done, unless it is excluded for longer."""
    end = path.excluded_ends[size]
    path.excluded[end] = column  # The next one overwrites it, unless it is newly excluded.
    path.excluded_ends[size] = end + (1 if account.is_allowed(column) else 0)
    account.exclude(column)


@inlined
def _readmit_exclusions(account: Account, path: Path, size: int) -> None:
    first = path.excluded_ends[size - 1] if size > 0 else 0
    for position in range(first, path.excluded_ends[size]):
        account.readmit(path.excluded[position])
    path.excluded_ends[size] = first


@inlined
def _exclude_partners(
    starts: Starts, account: Account, path: Path, size: int, column: int, start: int
) -> None:
    """Exclude the columns that make a forbidden pair with this one."""
    for position in range(starts.partner_starts[column], starts.partner_starts[column + 1]):
        if starts.forbidden_after[position] >= start:
            break
        _exclude(account, path, size, starts.partners[position])


@inlined
def _cover(stabilisers: Pattern, account: Account, path: Path, size: int, column: int) -> None:
    """Count a column in its stabilisers, and exclude the rest of any that is now half covered."""
    for entry in range(stabilisers.column_starts[column], stabilisers.column_starts[column + 1]):
        row = stabilisers.rows[entry]
        first = stabilisers.row_starts[row]
        end = stabilisers.row_starts[row + 1]
        path.covered_counts[row] += 1
        if path.covered_counts[row] == np.int64(end - first) // 2:
            for position in range(first, end):
                _exclude(account, path, size, stabilisers.columns[position])


@inlined
def _uncover(stabilisers: Pattern, path: Path, column: int) -> None:
    for entry in range(stabilisers.column_starts[column], stabilisers.column_starts[column + 1]):
        path.covered_counts[stabilisers.rows[entry]] -= 1


@inlined
def _list_neighbours(checks: Pattern, account: Account, path: Path, size: int, first: int) -> int:
    """Write the allowed columns that share a check with the support to `path.choices[first:]`.

    No column is listed twice. Return the end of the list.
    """
    end = first
    for i in range(size):
        column = path.support[i]
        for entry in range(checks.column_starts[column], checks.column_starts[column + 1]):
            check = checks.rows[entry]
            for position in range(checks.row_starts[check], checks.row_starts[check + 1]):
                neighbour = checks.columns[position]
                if account.is_allowed(neighbour):
                    account.exclude(neighbour)  # Only to mark it as listed.
                    path.choices[end] = neighbour
                    end += 1
    for position in range(first, end):
        account.readmit(path.choices[position])
    return end
