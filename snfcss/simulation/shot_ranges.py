"""Which shots a row of error rates holds, so that none is counted twice.

A shot follows from the seed, p and its number. sinter demands equal metadata of the rows that it
adds up, so a row records its shots in `custom_counts`, as two numbers that still mean something
once added: how many shots there are, and the sum of their numbers.

The keys of both name the seed and the run's first shot, and the numbers in the sum count from that
shot. A run's rows add up to the shots 0 to c − 1, whose sum is c(c − 1)/2. No other c distinct
numbers have so small a sum, so a smaller one shows that sinter has added some shots twice.

Where the ranges of several rows overlap, we look for a chain of them that lie end to end and cover
the same shots. The rows of the chain count, and the others are repeats.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from snfcss._util.arguments import checked_integer
from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError

_RANGE_KEY = re.compile(
    r"""
    (?P<run>
        seed=(?P<seed>[0-9]{1,4000}),        # `int` refuses text of more than 4,300 digits.
        from=(?P<first_shot>[0-9]{1,20})     # Any number of 64 bits.
    )
    ,(?:shots|sum)
    """,
    re.VERBOSE,
)


class ShotRange(NamedTuple):
    """The shots of a seed with the numbers from `start` up to, but not including, `stop`."""

    seed: int
    start: int
    stop: int

    @property
    def size(self) -> int:
        """How many shots there are."""
        return self.stop - self.start


class RowShots(NamedTuple):
    """What one row says of its shots."""

    place: str
    """The file and the line."""
    ranges: list[ShotRange]
    """One for each run that the row has shots of. There are several after `sinter combine`."""
    unrecorded: int
    """How many more shots it has, of unknown seeds."""


class _RowRange(NamedTuple):
    """A range of shots, with the index of its row. Of two with one start, the earlier row wins."""

    seed: int
    start: int
    row: int
    stop: int


def to_custom_counts(shots: ShotRange, first_shot: int) -> dict[str, int]:
    """Return the custom counts that record a row's shots, in a run that began at `first_shot`.

    >>> to_custom_counts(ShotRange(seed=5, start=102, stop=105), first_shot=100)
    {'seed=5,from=100,shots': 3, 'seed=5,from=100,sum': 9}
    """
    run = f"seed={shots.seed},from={first_shot}"
    offset = shots.start - first_shot
    number_sum = shots.size * offset + _sum_of_first_numbers(shots.size)
    return {f"{run},shots": shots.size, f"{run},sum": number_sum}


def from_custom_counts(counts: Mapping[str, object]) -> list[ShotRange]:
    """Return the ranges of shots that a row's custom counts record.

    Raises:
        InputError: If the counts of a run are not those of consecutive shots.
    """
    key_by_run = {key["run"]: key for key in map(_RANGE_KEY.fullmatch, counts) if key}
    ranges = []
    for run, key in key_by_run.items():
        seed = int(key["seed"])
        # sinter leaves out a count that is 0.
        size = checked_integer(counts.get(f"{run},shots", 0), f"the count {run},shots", least=1)
        number_sum = checked_integer(counts.get(f"{run},sum", 0), f"the count {run},sum", least=0)
        offset, remainder = divmod(number_sum - _sum_of_first_numbers(size), size)
        if offset < 0 or remainder:
            raise InputError(
                f"this row adds up shots of the seed {quote_for_message(seed)} that are repeated, "
                "or not consecutive; give the files that it was combined from"
            )
        start = int(key["first_shot"]) + offset
        ranges.append(ShotRange(seed, start, start + size))
    return ranges


def rows_to_count(rows: Sequence[RowShots]) -> list[bool]:
    """Choose rows that together hold each recorded shot exactly once.

    A row's failures cannot be shared out among its shots, so a row is taken or left as a whole.

    Returns:
        For each row, whether it is chosen.

    Raises:
        InputError: If no such choice is found. It names two rows that overlap.
    """
    ranges_by_row = [
        [_RowRange(shots.seed, shots.start, index, shots.stop) for shots in row.ranges]
        for index, row in enumerate(rows)
    ]
    ranges_by_seed = defaultdict(list)
    for row_ranges in ranges_by_row:
        for row_range in row_ranges:
            ranges_by_seed[row_range.seed].append(row_range)

    chosen: set[_RowRange] = set()
    for seed_ranges in ranges_by_seed.values():
        for group in _overlapping_groups(seed_ranges):
            chosen.update(_covering_chain(group, rows))

    are_counted = []
    for row, row_ranges in zip(rows, ranges_by_row, strict=True):
        repeats = [row_range for row_range in row_ranges if row_range not in chosen]
        has_other_shots = len(repeats) < len(row_ranges) or row.unrecorded > 0
        if repeats and has_other_shots:
            raise _overlap_error(repeats[0], ranges_by_seed[repeats[0].seed], rows)
        are_counted.append(not repeats)
    return are_counted


def _sum_of_first_numbers(count: int) -> int:
    """Return 0 + 1 + … + (count − 1)."""
    return count * (count - 1) // 2


def _overlapping_groups(ranges: list[_RowRange]) -> Iterator[list[_RowRange]]:
    """Yield the ranges of one seed in order, in groups that share no shot with one another."""
    group: list[_RowRange] = []
    group_stop = 0
    for row_range in sorted(ranges):
        if group and row_range.start >= group_stop:
            yield group
            group = []
        group.append(row_range)
        group_stop = max(group_stop, row_range.stop)
    yield group


def _covering_chain(group: list[_RowRange], rows: Sequence[RowShots]) -> Iterator[_RowRange]:
    """Yield ranges that lie end to end, from the last shot of a sorted group back to its first."""
    group_start = group[0].start
    # For each shot number at which some chain from the group's start stops, its last range.
    last_link: dict[int, _RowRange] = {}
    for row_range in group:
        if row_range.start == group_start or row_range.start in last_link:
            last_link.setdefault(row_range.stop, row_range)

    furthest = max(group, key=lambda row_range: row_range.stop)
    if furthest.stop not in last_link:
        raise _overlap_error(furthest, group, rows)
    position = furthest.stop
    while position > group_start:
        link = last_link[position]
        yield link
        position = link.start


def _overlap_error(
    row_range: _RowRange, seed_ranges: list[_RowRange], rows: Sequence[RowShots]
) -> InputError:
    """Return an error that names the row of a range, and that of the first other one it meets."""
    overlapping = next(
        other
        for other in seed_ranges
        if other != row_range
        and max(other.start, row_range.start) < min(other.stop, row_range.stop)
    )
    places = dict.fromkeys(rows[index].place for index in sorted([row_range.row, overlapping.row]))
    return InputError(
        f"{' and '.join(places)}: some shots of the seed {quote_for_message(row_range.seed)} are "
        "there twice, and cannot be told from the others; leave one file out, or give the files "
        "that were combined"
    )
