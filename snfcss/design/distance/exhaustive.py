"""The exhaustive search over connected supports, compiled. docs/theory.md proves it complete.

A check is *open* if the support so far cannot satisfy it: it is met exactly once or, in a
rescaled binary code, an odd number of times. The search closes one open check at a time, and
makes a rank test where none is left.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from snfcss._runtime.clock import Clock
from snfcss._runtime.compiling import compilable, inlined
from snfcss._util.types import Array
from snfcss.design.distance.problems import Pattern, Side
from snfcss.design.distance.rank_test import (
    INDEPENDENT,
    LOGICAL,
    Scratch,
    Word,
    classify,
    first_logical,
    scratch_for,
)

_SPLIT_SIZE = 4
SHARE_NODES, _MOST_SHARES = 300_000, 10_000
# A column's score holds two counts of its checks: those that it would close, and would open.
_SHIFT = 28
_CLOSES, _OPENS_MASK = 1 << _SHIFT, (1 << _SHIFT) - 1
_BARRED = -(1 << 60)  # Added to the score of a column that is in the support, or was tried.
_WHOLE = 720_720 << 10  # Fractions are multiples of 1/_WHOLE, rounded down, which prunes less.


class Query(NamedTuple):
    """Which operators to look for, and which share of the search to take."""

    weight: int
    """The most columns."""
    lightest: int = 0
    """No operator is lighter, as the caller knows."""
    by_parity: bool = False
    most_found: int = 1
    most_nodes: int = 2**62
    first_root: int = 0
    root_step: int = 1
    part: int = 0
    """Of the supports of four columns, take one in every `parts`, from this one on."""
    parts: int = 1


class Outcome(NamedTuple):
    """The supports found, how many were visited, and whether the search came to its end."""

    supports: Array
    """A row for each, padded with −1."""
    nodes: int
    is_complete: bool


def shares(query: Query, nodes: int, width: int) -> Iterator[Query]:
    """Split a search of about so many supports into shares that take a moment each."""
    count = min(_MOST_SHARES, 1 + nodes // SHARE_NODES)
    step = min(count, width)
    for root, part in product(range(step), range(count // step)):
        yield query._replace(first_root=root, root_step=step, part=part, parts=count // step)


def first_word(kind: int, side: Side, query: Query, clock: Clock) -> tuple[Word | None, Outcome]:
    """Search, and return the first operator found too."""
    outcome = explore(side, query, clock)
    return first_logical(kind, side, [row[row >= 0] for row in outcome.supports[:1]]), outcome


def explore(side: Side, query: Query, clock: Clock) -> Outcome:
    """Find supports that carry a logical operator, until the query's limits or the alarm."""
    room = _empty_state(side.checks, query), scratch_for(side)
    found, nodes, is_complete = side.field.compiled(_explore)(side, query, *room, clock.alarm)
    return Outcome(found.reshape(-1, query.weight), nodes, is_complete)


class _State(NamedTuple):
    """What the search knows of the present support."""

    scores: Array
    counts: Array
    """How often each check is met."""
    adds: Array
    """What a check adds to its columns' scores, by that count."""
    fractions: Array
    """1/c, for each number c of checks that a column can close."""
    opened: Array
    """The open checks, in any order."""
    places: Array
    """Where each open check is among those."""
    choices: Array
    """For each size so far, the columns that could come next."""


def _empty_state(checks: Pattern, query: Query) -> _State:
    heights, lengths = np.diff(checks.column_starts).astype(np.int64), np.diff(checks.row_starts)
    heaviest, longest = int(heights.max(initial=1)), int(lengths.max(initial=1))
    met = np.arange(query.weight + 1)
    is_open = met % 2 == 1 if query.by_parity else met == 1
    adds = np.where(is_open, _CLOSES, np.append(is_open[1:], False))
    fractions = np.append(0, _WHOLE // np.arange(1, heaviest + 1))
    counts, opened, places = np.zeros((3, lengths.size), dtype=np.uint32)
    most = query.weight * min(heights.size, query.weight * heaviest * longest)
    return _State(heights, counts, adds, fractions, opened, places, np.empty(most + 1, np.uint32))


def _explore(
    side: Side, query: Query, state: _State, scratch: Scratch, alarm: Array
) -> tuple[Array, int, bool]:
    checks, scores, choices, weight = side.checks, state.scores, state.choices, query.weight
    # The choices after the first s columns are choices[ends[s − 1] : ends[s]].
    ends, nexts = np.zeros(weight + 1, dtype=np.int64), np.zeros(weight + 1, dtype=np.int64)
    support, found = np.zeros(weight, dtype=np.uint32), [0][:0]
    size = open_count = nodes = turn = barred = 0
    root = query.first_root
    while size or root < scores.size:
        if size == 0:
            for column in range(barred, root + 1):
                scores[column] += _BARRED
            support[0], barred, root = root, root + 1, root + query.root_step
        elif nexts[size] < ends[size]:
            support[size] = choices[nexts[size]]
            scores[support[size]] += _BARRED
            nexts[size] += 1
            if size + 1 == _SPLIT_SIZE and query.parts > 1:
                turn += 1
                if turn % query.parts != query.part:
                    continue
        else:
            for t in range(ends[size - 1], ends[size]):
                scores[choices[t]] -= _BARRED
            size -= 1
            open_count = _count(checks, state, support[size], -1, open_count)
            continue
        open_count = _count(checks, state, support[size], 1, open_count)
        start, size, nodes = ends[size], size + 1, nodes + 1
        nexts[size], ends[size] = start, start
        if open_count:
            ends[size] = _closers(checks, state, open_count, weight - size, start)
        else:
            verdict = classify(side, support[:size], scratch, size >= query.lightest)
            if verdict == INDEPENDENT and size < weight:
                ends[size] = _neighbours(checks, state, support[:size], start)
            for t in range(weight if verdict == LOGICAL else 0):
                found.append(support[t] if t < size else -1)
        if alarm[0] or nodes > query.most_nodes or len(found) >= query.most_found * weight:
            return np.array(found), nodes, False
    return np.array(found), nodes, True


@inlined
def _count(checks: Pattern, state: _State, column: int, step: int, open_count: int) -> int:
    """Add a column, or take it away with the step −1. Return the new number of open checks."""
    row_starts, columns, starts, rows, _ = checks
    scores, counts, adds, _, opened, places, _ = state
    for t in range(starts[column], starts[column + 1]):
        check = rows[t]
        before = adds[counts[check]]
        counts[check] = np.int64(counts[check]) + step
        after = adds[counts[check]]
        for u in range(row_starts[check], row_starts[check + 1]):
            scores[columns[u]] += after - before
        if after == _CLOSES:
            opened[open_count], places[check] = check, open_count
            open_count += 1
        elif before == _CLOSES:
            open_count -= 1
            opened[places[check]] = opened[open_count]
            places[opened[open_count]] = places[check]
    return open_count


@inlined
def _closers(checks: Pattern, state: _State, open_count: int, left: int, start: int) -> int:
    """List the usable columns of the open check that has fewest. Return the list's end.

    There are none if `left` more columns cannot close all the checks.
    """
    row_starts, columns, _, _, _ = checks
    scores, _, _, fractions, opened, _, choices = state
    # The next column may raise the number of open checks by at most this.
    slack = (fractions.size - 1) * (left - 1) - open_count
    best, fewest, needed = opened[0], scores.size + 1, 0
    for i in range(open_count):
        check, usable, most = opened[i], 0, 0
        for u in range(row_starts[check], row_starts[check + 1]):
            fits = _fits(scores[columns[u]], slack)
            usable, most = usable + fits, max(most, scores[columns[u]] * fits)
        needed += fractions[most >> _SHIFT]
        # Ties go by number, as every share must build the same tree.
        if usable < fewest or (usable == fewest and check < best):
            best, fewest = check, usable
            if usable == 0:
                break
    end = start
    if fewest and needed <= _WHOLE * left:
        for u in range(row_starts[best], row_starts[best + 1]):
            choices[end] = columns[u]
            end += _fits(scores[columns[u]], slack)
    return end


@inlined
def _fits(score: int, slack: int) -> int:
    return 1 if (score >= 0) & ((score & _OPENS_MASK) - (score >> _SHIFT) <= slack) else 0


@compilable
def _neighbours(checks: Pattern, state: _State, support: Array, start: int) -> int:
    """List the columns that share a check with the support, each once. Return the list's end."""
    row_starts, columns, starts, rows, _ = checks
    scores, choices, end = state.scores, state.choices, start
    for column in support:
        for t in range(starts[column], starts[column + 1]):
            for u in range(row_starts[rows[t]], row_starts[rows[t] + 1]):
                if scores[columns[u]] >= 0:
                    scores[columns[u]] += _BARRED
                    choices[end], end = columns[u], end + 1
    for t in range(start, end):
        scores[choices[t]] -= _BARRED
    return end
