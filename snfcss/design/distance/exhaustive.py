"""The exhaustive search for a logical operator of at most a given weight, in one sector.

A lightest logical operator is *minimal*: the only codewords within its support are its multiples.
Otherwise we could use another to cancel one of its columns, and either that other codeword or the
difference would be a lighter logical operator. So its support can be built up one column at a time,
through supports that carry no codeword. It is also connected, through shared checks, or each part
would be a codeword. The search tries all ways to build such a support, depth first. It starts from
each column in turn, the *root*, and uses only later columns with it.

A check is *open* if a minimal codeword that contains the support so far must have another column in
it. That is so if the support meets the check exactly once, as one term cannot cancel. In a binary
code, rescaled or not, it is so for any odd number of times. There a minimal codeword is a rescaled
vector of zeros and ones, whose terms in one check are all equal, and cancel only in pairs.

At each support, which we also call a *node* of the search, there are two cases:

1. Some check is open. We take the open check with the fewest usable columns, and try each of them.
   `open_checks.py` keeps that account, and turns back as soon as the columns still allowed are too
   few to close all open checks.
2. No check is open. We make the rank test of `rank_test.py`. If the support carries a codeword, we
   turn back, after recording it if that is a logical operator. If it carries none, we try each
   column that shares a check with it.

Once a column has been tried at a node, all operators that contain it have been covered. So it stays
*excluded* while that node tries its other columns, and no support is visited twice.

A search that ends with nothing thus proves that there is no such operator. docs/theory.md has the
argument under "Distances".
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from snfcss._runtime.clock import Clock
from snfcss._util.types import Array
from snfcss.design.distance.open_checks import (
    SearchState,
    empty_state,
    exclude,
    list_closing_columns,
    list_neighbours,
    readmit,
    update_checks,
)
from snfcss.design.distance.problems import LogicalOperator, Sector
from snfcss.design.distance.rank_test import (
    INDEPENDENT,
    LOGICAL,
    Scratch,
    classify,
    first_logical,
    scratch_for,
)

NODES_IN_SHARE = 300_000
"""A share of a search takes a moment, and still far longer than sending it to a worker."""
_MOST_SHARES = 10_000
_SPLIT_SIZE = 4
"""Shares with the same roots deal out the supports of this size. Each visits all smaller ones."""


class Query(NamedTuple):
    """Which operators to look for, and which share of the search to take."""

    max_weight: int
    min_weight: int = 0
    """The caller knows that no operator is lighter than this."""
    by_parity: bool = False
    """Whether any odd number of meetings opens a check. Only for a binary code, rescaled or not."""
    max_found: int = 1
    max_nodes: int = 2**62
    first_root: int = 0
    root_step: int = 1
    """The roots are range(first_root, n, root_step)."""
    part: int = 0
    part_count: int = 1
    """Of the supports of `_SPLIT_SIZE` columns, take those whose number is `part` modulo this."""


class Outcome(NamedTuple):
    """How a search ended."""

    supports: Array
    """Supports that carry a logical operator, one in each row, padded with −1.

    If the search is complete, those of all the lightest operators are among them.
    """
    nodes: int
    """How many supports were visited."""
    is_complete: bool
    """Whether it came to its end. If a limit or the clock stopped it, it proves nothing."""


def split_into_shares(query: Query, expected_nodes: int, n: int) -> Iterator[Query]:
    """Split a search into queries that together cover it, and take a moment each.

    The roots are dealt out first. If that gives too few shares, each root's supports are as well.
    """
    share_count = min(_MOST_SHARES, 1 + expected_nodes // NODES_IN_SHARE)
    root_step = min(share_count, n)
    part_count = share_count // root_step
    for first_root in range(root_step):
        for part in range(part_count):
            yield query._replace(
                first_root=first_root, root_step=root_step, part=part, part_count=part_count
            )


def find_operator(
    pauli: int, sector: Sector, query: Query, clock: Clock
) -> tuple[LogicalOperator | None, Outcome]:
    """Search, and return the first logical operator that was found, if any, with the outcome."""
    outcome = find_supports(sector, query, clock)
    first_support = [padded[padded >= 0] for padded in outcome.supports[:1]]
    return first_logical(pauli, sector, first_support), outcome


def find_supports(sector: Sector, query: Query, clock: Clock) -> Outcome:
    """Find supports that carry a logical operator, until the query's limits or the time is up."""
    state = empty_state(sector.checks, query.max_weight, by_parity=query.by_parity)
    search = sector.field.compiled(_search_depth_first)
    found, nodes, is_complete = search(sector, query, state, scratch_for(sector), clock.alarm)
    return Outcome(found.reshape(-1, query.max_weight), nodes, is_complete)


def _search_depth_first(
    sector: Sector, query: Query, state: SearchState, scratch: Scratch, alarm: Array
) -> tuple[Array, int, bool]:
    """Return the padded supports in one flat array, the number of nodes, and whether it ended.

    This is a recursion, written as one loop so that it compiles to fast code. The present node is
    `support[:size]`. Its choices of a next column are `choices[choices_end[size − 1] :
    choices_end[size]]`, and it has tried those before the position `next_choice[size]`.
    """
    checks = sector.checks
    scores = state.scores
    choices = state.choices
    max_weight = query.max_weight
    support = np.zeros(max_weight, dtype=np.uint32)
    choices_end = np.zeros(max_weight + 1, dtype=np.int64)
    next_choice = np.zeros(max_weight + 1, dtype=np.int64)
    found = [0][:0]  # An empty list, whose type Numba can infer.
    size = 0
    open_count = 0
    nodes = 0
    split_supports_seen = 0
    root = query.first_root
    first_unexcluded = 0

    while size > 0 or root < scores.size:
        # Pick the next column, or go back.
        if size == 0:
            # Supports with an earlier column belong to that root, even if another share has it.
            for column in range(first_unexcluded, root + 1):
                exclude(scores, column)
            first_unexcluded = root + 1
            support[0] = root
            root += query.root_step
        elif next_choice[size] < choices_end[size]:
            support[size] = choices[next_choice[size]]
            next_choice[size] += 1
            # Even a column that another share takes is excluded, so all shares build one tree.
            exclude(scores, support[size])
            if size + 1 == _SPLIT_SIZE and query.part_count > 1:
                split_supports_seen += 1
                if split_supports_seen % query.part_count != query.part:
                    continue  # Another share takes this one.
        else:
            # This node is done. Its last column stays excluded, as one that its parent has tried.
            for position in range(choices_end[size - 1], choices_end[size]):
                readmit(scores, choices[position])
            size -= 1
            open_count = update_checks(checks, state, support[size], -1, open_count)
            continue

        # Add the column. The new node has no choices, unless it lists some below.
        open_count = update_checks(checks, state, support[size], +1, open_count)
        start = choices_end[size]
        size += 1
        nodes += 1
        next_choice[size] = start
        choices_end[size] = start

        if open_count > 0:
            columns_left = max_weight - size
            choices_end[size] = list_closing_columns(checks, state, open_count, columns_left, start)
        else:
            verdict = classify(sector, support[:size], scratch, size >= query.min_weight)
            if verdict == INDEPENDENT and size < max_weight:
                choices_end[size] = list_neighbours(checks, state, support[:size], start)
            elif verdict == LOGICAL:
                for position in range(max_weight):
                    found.append(support[position] if position < size else -1)

        if alarm[0] or nodes > query.max_nodes or len(found) >= query.max_found * max_weight:
            return np.array(found), nodes, False
    return np.array(found), nodes, True
