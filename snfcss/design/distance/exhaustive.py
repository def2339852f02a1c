"""The exhaustive search for a logical operator of at most a given weight, in one sector.

A lightest logical operator is *minimal*: the only codewords within its support are its multiples.
Otherwise we could use another to cancel one of its columns, and either that other codeword or the
difference would be a lighter logical operator. So its support can be built up one column at a time,
through supports that carry no codeword. It is also connected, through shared checks, or each part
would be a codeword. The search tries all ways to build such a support, depth first, from each of
the starts that `starts.py` lists.

A check is *open* if a minimal codeword that contains the support so far must have another column in
it. That is so if the support meets the check exactly once, as one term cannot cancel. In a binary
code, rescaled or not, it is so for any odd number of times. There a minimal codeword is a rescaled
vector of zeros and ones, whose terms in one check are all equal, and cancel only in pairs.

At each support, which we also call a *node* of the search, there are two cases:

1. Some check is open. We take the open check with the fewest usable columns, and try each of them.
   An *account* keeps track of those, and turns back as soon as the columns still allowed are too
   few to close all open checks. See `closing_bound.py`, and the two kinds of account in
   `packed_account.py` and `scored_account.py`.
2. No check is open. We make the rank test of `rank_test.py`. If the support carries a codeword, we
   turn back, after recording it if that is a logical operator. If it carries none, we try each
   column that shares a check with it.

Once a column has been tried at a node, all operators that contain it have been covered. So it stays
*excluded* while that node tries its other columns, and no support is visited twice.

In a binary code, a lightest operator has at most half the columns of any stabiliser, or adding that
would make it lighter. So once the support has half of them, the others are excluded too.

Only the rank test reads the entries of the matrices. So the search may also use symmetries of the
support that the extension lacks, provided that it makes the test on every image of a support.

A search that ends with nothing thus proves that there is no such operator. The loop itself is in
`depth_first.py`, and docs/theory.md has the argument under "Distances".
"""

from typing import NamedTuple

from snfcss._runtime.clock import Clock
from snfcss._util.types import Array
from snfcss.design.distance.depth_first import Cuts, Query, empty_path, search_depth_first
from snfcss.design.distance.plans import Plan
from snfcss.design.distance.problems import LogicalOperator, Sector
from snfcss.design.distance.rank_test import first_logical, scratch_for
from snfcss.design.distance.starts import NO_COLUMN

NODES_IN_SHARE = 500_000
"""A share of a search takes a moment, and still far longer than sending it to a worker."""
_MOST_SHARES = 10_000
_SUPPORTS_FOR_EACH_SHARE = 8
"""A share is dealt about this many supports, which evens out the work that follows them."""


class Outcome(NamedTuple):
    """How a search ended."""

    supports: Array
    """Supports that carry a logical operator, one in each row, padded with −1.

    If the search is complete, those of all the lightest operators are among them, up to symmetry.
    """
    nodes: int
    """How many supports were visited. Rank tests on further images count as several each."""
    is_complete: bool
    """Whether it came to its end. If a limit or the clock stopped it, it proves nothing."""


def split_into_shares(plan: Plan, query: Query, expected_nodes: int) -> list[Query]:
    """Split a search into queries that together cover it, and take a moment each.

    They deal out the supports of one size among them, and each visits all the smaller ones.
    """
    share_count = min(_MOST_SHARES, 1 + expected_nodes // NODES_IN_SHARE)
    if share_count == 1:
        return [query]
    mean_row_weight = plan.checks.columns.size // max(1, plan.checks.shape[0])
    choices_of_node = max(2, mean_row_weight - 1)
    size = 1 if (plan.starts.seconds == NO_COLUMN).all() else 2
    support_count = plan.starts.roots.size
    while support_count < _SUPPORTS_FOR_EACH_SHARE * share_count and 2 * size < query.max_weight:
        size += 1
        support_count *= choices_of_node
    return [
        query._replace(split_size=size, part=part, part_count=share_count)
        for part in range(share_count)
    ]


def find_operator(
    pauli: int, sector: Sector, plan: Plan, query: Query, clock: Clock
) -> tuple[LogicalOperator | None, Outcome]:
    """Search, and return the first logical operator that was found, if any, with the outcome."""
    outcome = find_supports(sector, plan, query, clock)
    first_support = [padded[padded >= 0] for padded in outcome.supports[:1]]
    return first_logical(pauli, sector, first_support), outcome


def find_supports(sector: Sector, plan: Plan, query: Query, clock: Clock) -> Outcome:
    """Find supports that carry a logical operator, until the query's limits or the time is up."""
    search = sector.field.compiled(search_depth_first)
    account = plan.new_account(query.max_weight, is_compiled=search is not search_depth_first)
    cuts = Cuts(plan.checks, plan.half_covered, plan.starts, plan.images)
    path = empty_path(cuts, query.max_weight)
    scratch = scratch_for(sector)
    found, nodes, is_complete = search(sector, cuts, query, account, path, scratch, clock.alarm)
    return Outcome(found.reshape(-1, query.max_weight), nodes, is_complete)
