"""The exhaustive search's account of the open checks, and of the columns that could close them.

Read `exhaustive.py` first. Nearly all of its time is spent here.

To choose among columns, the search needs three facts about each: how many open checks it would
close, how many checks it would open, and whether it is excluded. So that one addition updates them,
they are packed into one integer, the column's *score*:

    score = (checks it closes) · 2^28 + (checks it opens) − (2^60, if it is excluded)

The score is a sum over the column's checks. What a check contributes depends only on how often the
support meets it, so adding a column changes only the scores of columns that share a check with it.
"""

import math
from typing import NamedTuple

import numpy as np

from snfcss._runtime.compiling import compilable, inlined
from snfcss._util.types import Array
from snfcss.design.distance.problems import Pattern

# The limit on rows keeps both counts of a score below 2^28.
_CLOSES_SHIFT = 28
_CLOSES_ONE = 1 << _CLOSES_SHIFT
_OPENS_ONE = 1
_OPENS_MASK = _CLOSES_ONE - 1
_EXCLUDED = -(1 << 60)

_DENOMINATOR = math.lcm(*range(1, 17)) << 10
"""Fractions are integers over this. So 1/c is exact up to c = 16, and the shift keeps it close for
a larger c. It is rounded down, which only prunes less."""


class SearchState(NamedTuple):
    """What the search knows of the present support. The arrays change in place."""

    scores: Array
    """For each column, its score."""
    times_met: Array
    """For each check, how many columns of the support it has."""
    open_checks: Array
    """The open checks, in any order, at the start of this array. The search keeps their count."""
    open_positions: Array
    """For each open check, its position in `open_checks`."""
    choices: Array
    """A stack: for each node on the path from the root, the columns that could come next."""
    contributions: Array
    """Fixed: what a check adds to its columns' scores, by the number of times that it is met."""
    reciprocals: Array
    """Fixed: 1/c, for each c up to the largest column weight, and 0 for c = 0."""


def empty_state(checks: Pattern, max_weight: int, *, by_parity: bool) -> SearchState:
    """Return the state of the empty support, with room for supports up to this weight."""
    check_count, n = checks.shape
    column_weights = np.diff(checks.column_starts).astype(np.int64)
    heaviest_column = int(column_weights.max(initial=1))
    heaviest_row = int(np.diff(checks.row_starts).max(initial=1))
    most_choices_of_a_node = min(n, max_weight * heaviest_column * heaviest_row)

    times = np.arange(max_weight + 1)
    is_open = times % 2 == 1 if by_parity else times == 1
    would_open = np.append(is_open[1:], False)
    return SearchState(
        scores=column_weights * _OPENS_ONE,
        times_met=np.zeros(check_count, dtype=np.uint32),
        open_checks=np.zeros(check_count, dtype=np.uint32),
        open_positions=np.zeros(check_count, dtype=np.uint32),
        # `list_closing_columns` may write one entry past the end of its list.
        choices=np.empty(max_weight * most_choices_of_a_node + 1, dtype=np.uint32),
        contributions=np.where(is_open, _CLOSES_ONE, would_open * _OPENS_ONE),
        reciprocals=np.append(0, _DENOMINATOR // np.arange(1, heaviest_column + 1)),
    )


@inlined
def exclude(scores: Array, column: int) -> None:
    """Keep a column from being chosen: it is in the support, or has been tried."""
    scores[column] += _EXCLUDED


@inlined
def readmit(scores: Array, column: int) -> None:
    """Undo `exclude`."""
    scores[column] -= _EXCLUDED


@inlined
def update_checks(
    checks: Pattern, state: SearchState, column: int, change: int, open_count: int
) -> int:
    """Account for a column that joins the support (change +1) or leaves it (−1).

    Return the new number of open checks.
    """
    scores = state.scores
    times_met = state.times_met
    open_checks = state.open_checks
    open_positions = state.open_positions
    for entry in range(checks.column_starts[column], checks.column_starts[column + 1]):
        check = checks.rows[entry]
        before = state.contributions[times_met[check]]
        times_met[check] = np.int64(times_met[check]) + change
        after = state.contributions[times_met[check]]
        for position in range(checks.row_starts[check], checks.row_starts[check + 1]):
            scores[checks.columns[position]] += after - before

        # A check is open exactly while each of its columns would close it.
        was_open = before == _CLOSES_ONE
        is_open = after == _CLOSES_ONE
        if is_open:
            open_checks[open_count] = check
            open_positions[check] = open_count
            open_count += 1
        elif was_open:  # The last open check takes its place in the list.
            open_count -= 1
            last_check = open_checks[open_count]
            open_checks[open_positions[check]] = last_check
            open_positions[last_check] = open_positions[check]
    return open_count


@inlined
def list_closing_columns(
    checks: Pattern, state: SearchState, open_count: int, columns_left: int, start: int
) -> int:
    """Write the usable columns of one open check to `state.choices[start:]`, and return their end.

    That check is the one with the fewest. The list is empty if `columns_left` more columns cannot
    close all the open checks, which shows in one of two ways:

    - Some open check has no usable column. A column is usable if it is not excluded, and leaves no
      more checks open than the columns after it could close.
    - Let c_i be the most open checks that a usable column of the open check i closes. Let a column
      that closes c checks pay 1/c to each, and so 1 in all. Then the check i receives at least
      1/c_i, so closing them all takes at least Σ 1/c_i columns.
    """
    scores = state.scores
    heaviest_column = state.reciprocals.size - 1
    # A usable column has: open_count + opens − closes ≤ heaviest_column · (columns_left − 1).
    most_increase = heaviest_column * (columns_left - 1) - open_count

    best_check = state.open_checks[0]
    fewest_usable = scores.size + 1
    columns_needed = 0  # Σ 1/c_i, over _DENOMINATOR.
    for i in range(open_count):
        check = state.open_checks[i]
        usable_count = 0
        best_score = 0
        for position in range(checks.row_starts[check], checks.row_starts[check + 1]):
            score = scores[checks.columns[position]]
            usable = _one_if_usable(score, most_increase)
            usable_count += usable
            best_score = max(best_score, score * usable)
        # "Closes" is in the high bits of a score, so the best score has c_i there.
        columns_needed += state.reciprocals[best_score >> _CLOSES_SHIFT]
        # Ties go to the smaller check, since all shares of a search must build the same tree.
        if usable_count < fewest_usable or (usable_count == fewest_usable and check < best_check):
            best_check = check
            fewest_usable = usable_count
            if usable_count == 0:
                break

    end = start
    if fewest_usable > 0 and columns_needed <= _DENOMINATOR * columns_left:
        for position in range(checks.row_starts[best_check], checks.row_starts[best_check + 1]):
            column = checks.columns[position]
            state.choices[end] = column  # The next one overwrites it, unless it is usable.
            end += _one_if_usable(scores[column], most_increase)
    return end


@inlined
def _one_if_usable(score: int, most_increase: int) -> int:
    """Return 1 or 0. Callers compute with it, as the processor could not predict a branch."""
    opens = score & _OPENS_MASK
    closes = score >> _CLOSES_SHIFT
    is_allowed = score >= 0
    return 1 if is_allowed & (opens - closes <= most_increase) else 0


@compilable
def list_neighbours(checks: Pattern, state: SearchState, support: Array, start: int) -> int:
    """Write the columns that share a check with the support to `state.choices[start:]`.

    Excluded columns are left out, and no column is listed twice. Return the end of the list.
    """
    scores = state.scores
    choices = state.choices
    end = start
    for column in support:
        for entry in range(checks.column_starts[column], checks.column_starts[column + 1]):
            check = checks.rows[entry]
            for position in range(checks.row_starts[check], checks.row_starts[check + 1]):
                neighbour = checks.columns[position]
                if scores[neighbour] >= 0:
                    exclude(scores, neighbour)  # Only to mark it as listed.
                    choices[end] = neighbour
                    end += 1
    for position in range(start, end):
        readmit(scores, choices[position])
    return end
