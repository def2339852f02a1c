"""An account of the open checks for a code of any size, by a score for each column.

Read `exhaustive.py` first. `packed_account.py` does the same job more quickly, in a small code.

To choose among columns, the search needs three facts about each: how many open checks it would
close, how many checks it would open, and whether it is excluded. So that one addition updates them,
they are packed into one integer, the column's *score*:

    score = (checks it closes) · 2^28 + (checks it opens) − (2^63, if it is excluded)

The score is a sum over the column's checks. What a check contributes depends only on how often the
support meets it, so adding a column changes only the scores of columns that share a check with it.
"""

from typing import NamedTuple

import numpy as np

from snfcss._runtime.compiling import inlined, with_inlined_methods
from snfcss._util.types import Array
from snfcss.design.distance.closing_bound import DENOMINATOR, reciprocals
from snfcss.design.distance.problems import Pattern

# The limit on rows keeps both counts of a score below 2^28.
_CLOSES_SHIFT = 28
_CLOSES_ONE = 1 << _CLOSES_SHIFT
_OPENS_ONE = 1
_OPENS_MASK = _CLOSES_ONE - 1
_EXCLUDED = -(1 << 63)


@with_inlined_methods
class ScoredAccount(NamedTuple):
    """What the search knows of the present support. `depth_first.Account` has the methods."""

    checks: Pattern
    contributions: Array
    """Fixed: what a check adds to its columns' scores, by the number of times that it is met."""
    reciprocals: Array
    """Fixed: 1/c, for each c up to the largest column weight."""
    scores: Array
    """For each column, its score."""
    times_met: Array
    """For each check, how many columns of the support it has."""
    open_checks: Array
    """The open checks, in any order, at the start of this array."""
    open_positions: Array
    """For each open check, its position in `open_checks`."""
    open_counts: Array
    """For each size up to the present one, how many checks were open."""

    def is_allowed(self, column: int) -> bool:
        return bool(self.scores[column] >= 0)

    def exclude(self, column: int) -> None:
        self.scores[column] |= _EXCLUDED

    def readmit(self, column: int) -> None:
        self.scores[column] &= ~_EXCLUDED

    def add(self, column: int, size: int) -> int:
        open_count = _update_checks(self, column, +1, self.open_counts[size - 1])
        self.open_counts[size] = open_count
        return open_count

    def remove(self, column: int, size: int) -> None:
        _update_checks(self, column, -1, self.open_counts[size])

    def may_close(self, size: int, open_count: int, columns_left: int) -> bool:
        # This is the bound without a test of which columns are usable, which is much quicker.
        checks = self.checks
        columns_needed = 0
        for i in range(open_count):
            check = self.open_checks[i]
            best_score = 0
            for position in range(checks.row_starts[check], checks.row_starts[check + 1]):
                best_score = max(best_score, self.scores[checks.columns[position]])
            # "Closes" is in the high bits of a score, so the best score has c_i there.
            columns_needed += self.reciprocals[best_score >> _CLOSES_SHIFT]
        return columns_needed <= DENOMINATOR * columns_left

    def list_closing_columns(
        self, size: int, open_count: int, columns_left: int, choices: Array, start: int
    ) -> int:
        checks = self.checks
        heaviest_column = self.reciprocals.size - 1
        most_increase = heaviest_column * (columns_left - 1) - open_count
        best_check = self.open_checks[0]
        fewest_usable = self.scores.size + 1
        columns_needed = 0
        for i in range(open_count):
            check = self.open_checks[i]
            usable_count = 0
            best_score = 0
            for position in range(checks.row_starts[check], checks.row_starts[check + 1]):
                score = self.scores[checks.columns[position]]
                usable = _one_if_usable(score, most_increase)
                usable_count += usable
                best_score = max(best_score, score * usable)
            if usable_count == 0:
                return start
            columns_needed += self.reciprocals[best_score >> _CLOSES_SHIFT]
            # Ties go to the smaller check, since all shares of a search must build the same tree.
            is_tie = usable_count == fewest_usable
            if usable_count < fewest_usable or (is_tie and check < best_check):
                best_check = check
                fewest_usable = usable_count
        if columns_needed > DENOMINATOR * columns_left:
            return start

        end = start
        for position in range(checks.row_starts[best_check], checks.row_starts[best_check + 1]):
            column = checks.columns[position]
            choices[end] = column  # The next one overwrites it, unless it is usable.
            end += _one_if_usable(self.scores[column], most_increase)
        return end


def scored_account(checks: Pattern, max_weight: int, *, by_parity: bool) -> ScoredAccount:
    """Return the account of the empty support, with room for supports up to this weight."""
    check_count, _ = checks.shape
    times = np.arange(max_weight + 1)
    is_open = times % 2 == 1 if by_parity else times == 1
    would_open = np.append(is_open[1:], False)
    return ScoredAccount(
        checks=checks,
        contributions=np.where(is_open, _CLOSES_ONE, would_open * _OPENS_ONE),
        reciprocals=reciprocals(checks.heaviest_column),
        scores=checks.column_weights * _OPENS_ONE,
        times_met=np.zeros(check_count, dtype=np.uint32),
        open_checks=np.zeros(check_count, dtype=np.uint32),
        open_positions=np.zeros(check_count, dtype=np.uint32),
        open_counts=np.zeros(max_weight + 1, dtype=np.int64),
    )


@inlined
def _update_checks(account: ScoredAccount, column: int, change: int, open_count: int) -> int:
    """Account for a column that joins the support (change +1) or leaves it (−1).

    Return the new number of open checks.
    """
    checks = account.checks
    scores = account.scores
    times_met = account.times_met
    open_checks = account.open_checks
    open_positions = account.open_positions
    for entry in range(checks.column_starts[column], checks.column_starts[column + 1]):
        check = checks.rows[entry]
        before = account.contributions[times_met[check]]
        times_met[check] = np.int64(times_met[check]) + change
        after = account.contributions[times_met[check]]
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
def _one_if_usable(score: int, most_increase: int) -> int:
    """Return 1 or 0. Callers compute with it, as the processor could not predict a branch."""
    opens = score & _OPENS_MASK
    closes = score >> _CLOSES_SHIFT
    is_allowed = score >= 0
    return 1 if is_allowed & (opens - closes <= most_increase) else 0
