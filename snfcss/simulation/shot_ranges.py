"""Which shots a row of error rates holds, so that none is counted twice.

A shot follows from the seed, p and its number. sinter demands equal metadata of the rows that it
adds up, so a row records its shots in `custom_counts`, as two numbers that still mean something
once added: how many shots there are, and the sum of their numbers.

Both are under the seed and the number of the run's first shot, from which the numbers in the sum
count. A run's rows add up to the shots 0 to c − 1, whose sum is c(c − 1)/2. No other c distinct
numbers have so small a sum, so a smaller one shows that sinter has added some shots twice.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from snfcss._util.arguments import checked_integer
from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError

_KEY = re.compile(r"(seed=([0-9]{1,4000}),from=([0-9]{1,20})),(?:shots|sum)")


class ShotRange(NamedTuple):
    """The shots of a seed with the numbers from `start` up to, but not including, `stop`."""

    seed: int
    start: int
    stop: int

    @property
    def size(self) -> int:
        """How many shots there are."""
        return self.stop - self.start


class Record(NamedTuple):
    """What one row says of its shots."""

    place: str
    """The file and the line."""
    ranges: list[ShotRange]
    unrecorded: int
    """How many more shots it has, of unknown seeds."""


class _Span(NamedTuple):
    start: int
    row: int
    stop: int


def as_counts(shots: ShotRange, run_start: int) -> dict[str, int]:
    """Return the custom counts of a row, in a run that began with the shot `run_start`.

    >>> as_counts(ShotRange(seed=5, start=102, stop=105), 100)
    {'seed=5,from=100,shots': 3, 'seed=5,from=100,sum': 9}
    """
    run = f"seed={shots.seed},from={run_start}"
    total = shots.size * (shots.start - run_start) + shots.size * (shots.size - 1) // 2
    return {f"{run},shots": shots.size, f"{run},sum": total}


def from_counts(counts: Mapping[str, object]) -> list[ShotRange]:
    """Return the shots that custom counts record. sinter leaves out a count that is 0."""
    runs = {found[1]: found for key in counts if (found := _KEY.fullmatch(key))}
    ranges = []
    for run, found in runs.items():
        size = checked_integer(counts.get(f"{run},shots", 0), f"the count {run},shots", least=1)
        total = checked_integer(counts.get(f"{run},sum", 0), f"the count {run},sum", least=0)
        offset, remainder = divmod(total - size * (size - 1) // 2, size)
        if offset < 0 or remainder:
            raise InputError(
                f"this row adds up shots of the seed {quote_for_message(int(found[2]))} that are repeated, or "
                "not consecutive; give the files that it was combined from"
            )
        start = int(found[3]) + offset
        ranges.append(ShotRange(int(found[2]), start, start + size))
    return ranges


def rows_to_count(rows: Sequence[Record]) -> list[bool]:
    """Choose rows that together hold each recorded shot exactly once.

    A row's failures cannot be shared out among its shots, so a row is taken or left as a whole.

    Raises:
        InputError: If no such choice is found. It names two rows that overlap.
    """
    by_seed = defaultdict(list)
    for number, row in enumerate(rows):
        for shots in row.ranges:
            by_seed[shots.seed].append(_Span(shots.start, number, shots.stop))
    chosen = {
        (seed, span)
        for seed, spans in by_seed.items()
        for group in _overlapping_groups(spans)
        for span in _chain_across(group, seed, rows)
    }
    are_counted = []
    for number, row in enumerate(rows):
        own = [(shots.seed, _Span(shots.start, number, shots.stop)) for shots in row.ranges]
        left_out = [entry for entry in own if entry not in chosen]
        if left_out and (len(left_out) < len(own) or row.unrecorded):
            seed, span = left_out[0]
            raise _overlap_error(span, by_seed[seed], seed, rows)
        are_counted.append(not left_out)
    return are_counted


def _overlapping_groups(spans: list[_Span]) -> Iterator[list[_Span]]:
    """Yield the spans in order, in groups that share no shot with one another."""
    group: list[_Span] = []
    end = 0
    for span in sorted(spans):
        if group and span.start >= end:
            yield group
            group = []
        group.append(span)
        end = max(end, span.stop)
    yield group


def _chain_across(group: list[_Span], seed: int, rows: Sequence[Record]) -> Iterator[_Span]:
    """Yield spans that lie end to end, from the first shot of a group to its last."""
    first = group[0].start
    arriving_at: dict[int, _Span] = {}
    for span in group:
        if span.start == first or span.start in arriving_at:
            arriving_at.setdefault(span.stop, span)
    last = max(group, key=lambda span: span.stop)
    if last.stop not in arriving_at:
        raise _overlap_error(last, group, seed, rows)
    point = last.stop
    while point > first:
        yield arriving_at[point]
        point = arriving_at[point].start


def _overlap_error(
    span: _Span, spans: list[_Span], seed: int, rows: Sequence[Record]
) -> InputError:
    overlapping = (s for s in spans if max(s.start, span.start) < min(s.stop, span.stop))
    other = next(s for s in overlapping if s != span)
    places = dict.fromkeys(rows[number].place for number in sorted([span.row, other.row]))
    return InputError(
        f"{' and '.join(places)}: some shots of the seed {quote_for_message(seed)} are there twice, and cannot "
        "be told from the others; leave one file out, or give the files that were combined"
    )
