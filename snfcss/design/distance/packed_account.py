"""An account of the open checks in sets of bits, for a small code with light columns.

Read `exhaustive.py` first. `scored_account.py` does the same job for any code.

For each column we count how many open checks it would close. The counts are written in binary, and
one set holds the ones of all columns, one the twos and one the fours. So a check that opens or
closes updates 64 columns at once. Each size of support has its own sets, and nothing is undone.
"""

from typing import NamedTuple

import numpy as np

from snfcss._runtime.bits import (
    ALL_BITS,
    NO_BITS,
    ONE_BIT,
    WORD_BITS,
    all_bits_if,
    bit_of,
    count_ones,
    lowest_one,
    packed_sets,
    word_of,
)
from snfcss._runtime.compiling import inlined, with_inlined_methods
from snfcss._util.types import Array
from snfcss.design.distance.closing_bound import DENOMINATOR, reciprocals
from snfcss.design.distance.problems import Pattern

_HEAVIEST_COLUMN = 7
"""The largest count that three binary digits hold."""
_MOST_COLUMNS = 768
_MOST_CHECKS = 768
_CHECKS_IN_KEY = 1 << _MOST_CHECKS.bit_length()
"""A check's number fits below this, so one integer orders checks by cost and then by number."""
_COST_OF_CHOICE = 8
"""What a usable column adds to the cost of a check. One that closes more checks adds 1 less."""

# The sets of columns that are kept for each size.
_ONES, _TWOS, _FOURS, _BESIDE_CLOSED = range(4)
# The sets of the usable columns that close at least so many checks.
_CLOSES_ONE, _CLOSES_TWO, _CLOSES_THREE, _CLOSES_FOUR = range(4)


class PackedChecks(NamedTuple):
    """The checks as sets of bits."""

    pattern: Pattern
    columns_of_check: Array
    checks_of_column: Array
    columns_up_to_weight: Array
    """For each weight up to the largest, the columns that are at most so heavy."""
    reciprocals: Array
    """1/c, for each c up to `_HEAVIEST_COLUMN`."""


@with_inlined_methods
class PackedAccount(NamedTuple):
    """What the search knows of the present support. `depth_first.Account` has the methods."""

    checks: PackedChecks
    by_parity: bool
    allowed: Array
    """The columns that are not excluded."""
    open_checks: Array
    """For each size up to the present one, the checks that were open."""
    closed_checks: Array
    """Likewise those that were met twice, and so stay closed. By parity there are none."""
    counts: Array
    """Likewise the three digits of the counts, and the columns of those closed checks."""
    usable: Array
    """What `may_close` has found: the usable columns, by how many checks they close at least."""

    def is_allowed(self, column: int) -> bool:
        return bool(self.allowed[word_of(column)] & bit_of(column))

    def exclude(self, column: int) -> None:
        self.allowed[word_of(column)] &= ~bit_of(column)

    def readmit(self, column: int) -> None:
        self.allowed[word_of(column)] |= bit_of(column)

    def add(self, column: int, size: int) -> int:
        here = np.uint64(size)
        parent = here - ONE_BIT
        stays_closed = all_bits_if(not self.by_parity)
        open_count = 0
        for word in range(self.open_checks.shape[1]):
            was_open = self.open_checks[parent, word]
            was_closed = self.closed_checks[parent, word]
            changed = self.checks.checks_of_column[column, word] & ~was_closed
            self.open_checks[here, word] = was_open ^ changed
            self.closed_checks[here, word] = was_closed | (was_open & changed & stays_closed)
            open_count += count_ones(was_open ^ changed)
        _update_counts(self, column, here)
        return open_count

    def remove(self, column: int, size: int) -> None:
        pass

    def may_close(self, size: int, open_count: int, columns_left: int) -> bool:
        here = np.uint64(size)
        heaviest_column = self.checks.columns_up_to_weight.shape[0] - 1
        _find_usable(self, here, heaviest_column * (columns_left - 1) - open_count)
        if _most_closed(self, columns_left) < open_count:
            return False
        return _columns_needed(self, here, open_count) <= DENOMINATOR * columns_left

    def list_closing_columns(
        self, size: int, open_count: int, columns_left: int, choices: Array, start: int
    ) -> int:
        check = _check_with_fewest_choices(self, np.uint64(size))
        pattern = self.checks.pattern
        end = start
        for position in range(pattern.row_starts[check], pattern.row_starts[check + 1]):
            column = pattern.columns[position]
            choices[end] = column  # The next one overwrites it, unless it is usable.
            end += 1 if self.usable[_CLOSES_ONE, word_of(column)] & bit_of(column) else 0
        return end


def can_pack(checks: Pattern) -> bool:
    """Whether the counts fit, and the sets are so short that this account is the quicker one."""
    check_count, n = checks.shape
    is_small = n <= _MOST_COLUMNS and check_count <= _MOST_CHECKS
    return is_small and checks.heaviest_column <= _HEAVIEST_COLUMN


def packed_checks(checks: Pattern) -> PackedChecks:
    """Return the fixed part of an account."""
    check_count, n = checks.shape
    columns = np.arange(n).repeat(checks.column_weights)
    weight_count = checks.heaviest_column + 1
    columns_by_weight = packed_sets(checks.column_weights, np.arange(n), weight_count, n)
    return PackedChecks(
        pattern=checks,
        columns_of_check=packed_sets(checks.rows, columns, check_count, n),
        checks_of_column=packed_sets(columns, checks.rows, n, check_count),
        columns_up_to_weight=np.bitwise_or.accumulate(columns_by_weight),
        reciprocals=reciprocals(_HEAVIEST_COLUMN),
    )


def packed_account(checks: PackedChecks, max_weight: int, *, by_parity: bool) -> PackedAccount:
    """Return the account of the empty support, with room for supports up to this weight."""
    column_words = checks.columns_of_check.shape[1]
    check_words = checks.checks_of_column.shape[1]
    return PackedAccount(
        checks=checks,
        by_parity=by_parity,
        allowed=np.full(column_words, ALL_BITS),
        open_checks=np.zeros((max_weight + 1, check_words), dtype=np.uint64),
        closed_checks=np.zeros((max_weight + 1, check_words), dtype=np.uint64),
        counts=np.zeros((max_weight + 1, column_words, 4), dtype=np.uint64),
        usable=np.zeros((4, column_words), dtype=np.uint64),
    )


@inlined
def _update_counts(account: PackedAccount, column: int, here: np.uint64) -> None:
    """Add 1 to the columns of each check that has opened, and subtract 1 where one has closed."""
    counts = account.counts
    pattern = account.checks.pattern
    parent = here - ONE_BIT
    stays_closed = all_bits_if(not account.by_parity)
    source = parent
    for entry in range(pattern.column_starts[column], pattern.column_starts[column + 1]):
        check = pattern.rows[entry]
        changes = all_bits_if(not account.closed_checks[parent, word_of(check)] & bit_of(check))
        closes = all_bits_if(account.open_checks[parent, word_of(check)] & bit_of(check))
        for word in range(counts.shape[1]):
            columns = account.checks.columns_of_check[check, word] & changes
            ones = counts[source, word, _ONES]
            twos = counts[source, word, _TWOS]
            # Adding carries from a digit 1, and subtracting borrows from a digit 0.
            carry = columns & (ones ^ closes)
            second_carry = carry & (twos ^ closes)
            counts[here, word, _ONES] = ones ^ columns
            counts[here, word, _TWOS] = twos ^ carry
            counts[here, word, _FOURS] = counts[source, word, _FOURS] ^ second_carry
            beside_closed = counts[source, word, _BESIDE_CLOSED] | (columns & closes & stays_closed)
            counts[here, word, _BESIDE_CLOSED] = beside_closed
        source = here


@inlined
def _find_usable(account: PackedAccount, here: np.uint64, most_increase: int) -> None:
    """Fill in `account.usable`. A column that closes four checks or more is taken to be usable."""
    light = account.checks.columns_up_to_weight
    # A column that closes c checks opens all its others, unless it is beside a closed check. In
    # that case we assume that it opens none.
    heaviest = light.shape[0] - 1
    weight_for_one = np.uint64(max(0, min(most_increase + 2, heaviest)))
    weight_for_two = np.uint64(max(0, min(most_increase + 4, heaviest)))
    weight_for_three = np.uint64(max(0, min(most_increase + 6, heaviest)))
    may_close_one = all_bits_if(most_increase >= -1)
    may_close_two = all_bits_if(most_increase >= -2)
    for word in range(account.allowed.size):
        allowed = account.allowed[word]
        ones = account.counts[here, word, _ONES] & allowed
        twos = account.counts[here, word, _TWOS] & allowed
        beside_closed = account.counts[here, word, _BESIDE_CLOSED]
        usable = account.counts[here, word, _FOURS] & allowed
        account.usable[_CLOSES_FOUR, word] = usable
        usable |= twos & ones & (light[weight_for_three, word] | beside_closed)
        account.usable[_CLOSES_THREE, word] = usable
        usable |= twos & (light[weight_for_two, word] | (beside_closed & may_close_two))
        account.usable[_CLOSES_TWO, word] = usable
        usable |= ones & (light[weight_for_one, word] | (beside_closed & may_close_one))
        account.usable[_CLOSES_ONE, word] = usable


@inlined
def _most_closed(account: PackedAccount, columns_left: int) -> int:
    """Return a bound on how many open checks so many columns close, from counts alone."""
    usable = account.usable
    two_count = three_count = four_count = 0
    for word in range(usable.shape[1]):
        two_count += count_ones(usable[_CLOSES_TWO, word])
        three_count += count_ones(usable[_CLOSES_THREE, word])
        four_count += count_ones(usable[_CLOSES_FOUR, word])
    most_beyond_three = max(0, account.checks.columns_up_to_weight.shape[0] - 4)
    most_closed = columns_left + min(two_count, columns_left) + min(three_count, columns_left)
    return int(most_closed + most_beyond_three * min(four_count, columns_left))


@inlined
def _columns_needed(account: PackedAccount, here: np.uint64, open_count: int) -> int:
    """Return Σ 1/c_i of `closing_bound.py`, with any c_i above three taken to be the largest."""
    usable = account.usable
    reciprocal = account.checks.reciprocals
    heaviest = max(4, account.checks.columns_up_to_weight.shape[0] - 1)
    columns_needed = DENOMINATOR * open_count
    for check_word in range(account.open_checks.shape[1]):
        # The checks that have a usable column which closes at least two, three and four.
        with_two = with_three = with_four = NO_BITS
        for word in range(usable.shape[1]):
            columns = usable[_CLOSES_TWO, word]
            while columns:
                position = lowest_one(columns)
                bit = bit_of(position)
                columns ^= bit
                column = np.uint64(WORD_BITS * word + position)
                checks = account.checks.checks_of_column[column, check_word]
                with_two |= checks
                with_three |= checks & all_bits_if(usable[_CLOSES_THREE, word] & bit)
                with_four |= checks & all_bits_if(usable[_CLOSES_FOUR, word] & bit)
        is_open = account.open_checks[here, check_word]
        columns_needed -= (reciprocal[1] - reciprocal[2]) * count_ones(with_two & is_open)
        columns_needed -= (reciprocal[2] - reciprocal[3]) * count_ones(with_three & is_open)
        columns_needed -= (reciprocal[3] - reciprocal[heaviest]) * count_ones(with_four & is_open)
    return int(columns_needed)


@inlined
def _check_with_fewest_choices(account: PackedAccount, here: np.uint64) -> np.uint64:
    """Return an open check with the fewest usable columns. Among equals, prefer ones that close."""
    usable = account.usable
    for word in range(usable.shape[1]):  # More may have been excluded since `may_close`.
        usable[_CLOSES_ONE, word] &= account.allowed[word]
    best_key = 1 << 62
    for check_word in range(account.open_checks.shape[1]):
        checks = account.open_checks[here, check_word]
        while checks:
            check = WORD_BITS * check_word + lowest_one(checks)
            checks &= checks - ONE_BIT
            cost = 0
            for word in range(usable.shape[1]):
                columns = account.checks.columns_of_check[np.uint64(check), word]
                columns &= usable[_CLOSES_ONE, word]
                cost += _COST_OF_CHOICE * count_ones(columns)
                cost -= count_ones(columns & usable[_CLOSES_TWO, word])
            # Ties go to the smaller check, since all shares of a search must build the same tree.
            best_key = min(best_key, cost * _CHECKS_IN_KEY + check)
    return np.uint64(best_key % _CHECKS_IN_KEY)
