"""The greedy search behind the `auto` pairing.

The search is given a matrix of *values* modulo a prime, with a column for each term of the wide
overlaps and a row for each generator of the solutions so far. Two terms of an overlap whose columns
are equal cancel at no cost. Any other pair is a new congruence. It costs one dimension of the
solutions, and may make further terms equal. So the search pairs the equal terms, lets a *rule*
choose one more pair, and repeats. No rule is best on every code, so several run, and the cheapest
result wins.

Whole columns are slow to compare. So a few random combinations of the generators are appended as
extra rows, and a term's values in those rows, its *fingerprint*, stand for its column.

In this module a term is known by its column. Users' indices depend on the result, so the constants,
the rules and their order must never change.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from snfcss._runtime import progress
from snfcss._util.types import Array
from snfcss.algebra.arrays import concatenated_ranges, run_starts, tie_breaking_hash
from snfcss.algebra.howell import subtract_multiples
from snfcss.algebra.residues import multiply_mod, product_mod, reduce_mod

PRIME = 1_048_573
"""Stands in for the rationals. It is just below 2^20, so that products are exact in float64."""

_PRIME_BITS = 20

# Three residues fit one int64, and two different terms share all three with a chance of 2^−60.
_FINGERPRINT_ROWS = 3
_FINGERPRINT_SEED = 0

# Work is counted in updates of one value. Weighing a possible pair, and NumPy's overhead in a step,
# each count as so many of those.
_WORK_OF_POSSIBLE_PAIR = 20
_WORK_OF_STEP = 50_000
# As many rules run as fit into this much work, and the first always does.
_WORK_FOR_ALL_RULES = 1_500_000_000

# The least common multiple of 1 to 16, so that up to 16 possible partners share it exactly.
_VOTES_OF_TERM = 720_720
# Each voting rule also runs with so many other orders for breaking its ties.
_TIE_SEED_COUNT = 9
# A seed goes above this many bits of a pair's number, so that each is scrambled differently.
_TIE_SEED_SHIFT = 24

_Rule: TypeAlias = Callable[[Array, Array], tuple[int, int]]
"""Takes the fingerprints and the overlaps of the unpaired terms, and says which two to pair."""


class _Result(NamedTuple):
    """Pairs that cover every term, and the number of dimensions that they cost."""

    pairs: Array
    cost: int


def cheapest_pairs(values: Array, overlap_of_term: Array) -> Array:
    """Pair all the terms, by the first of the rules that cost the fewest dimensions."""
    rank = len(values)
    values = _with_fingerprints(values)
    affordable_rules = _WORK_FOR_ALL_RULES // max(1, work_of_rule(rank, overlap_of_term))
    rules = list(_rules())[: max(1, affordable_rules)]
    # No rule can cost more than the rank, so the first one replaces this.
    best = _Result(pairs=np.empty((0, 2), dtype=np.int64), cost=len(values))
    with progress.task("pairing", len(rules)) as advance:
        for rule in rules:
            # If one rule costs 0 then all do, so a cost of 1 cannot be beaten either.
            if best.cost > 1:
                result = _pair_by_rule(rule, values.copy(), overlap_of_term, max_cost=best.cost - 1)
                if result is not None:
                    best = result
            advance(1)
    return best.pairs


def work_of_rule(rank: int, overlap_of_term: Array) -> int:
    """Bound the work of one rule on solutions of this rank: its steps, times the work of each."""
    term_count = overlap_of_term.size
    widths = np.bincount(overlap_of_term)
    most_steps = min(rank, term_count // 2)
    value_count = rank * term_count
    possible_pairs = int(widths @ widths)
    return most_steps * (value_count + _WORK_OF_POSSIBLE_PAIR * possible_pairs + _WORK_OF_STEP)


def pair_equal_terms(labels: Array, overlap_of_term: Array) -> tuple[Array, Array]:
    """Pair off, in order, the terms that have the same overlap and the same label.

    Return the pairs, and the terms that are left in ascending order, as positions in `labels`.
    """
    order = np.lexsort((labels, overlap_of_term))
    group_starts = np.union1d(run_starts(labels[order]), run_starts(overlap_of_term[order]))
    group_sizes = np.diff(group_starts, append=order.size)
    last_in_group = group_starts + group_sizes - 1
    left_over = last_in_group[group_sizes % 2 == 1]
    pairs = np.delete(order, left_over).reshape(-1, 2)
    return pairs, np.sort(order[left_over])


def _with_fingerprints(values: Array) -> Array:
    """Append the rows of the fingerprints: the terms' values on some random solutions."""
    rng = np.random.default_rng(_FINGERPRINT_SEED)
    weights = rng.integers(PRIME, size=(_FINGERPRINT_ROWS, len(values)))
    fingerprints = product_mod(weights, values, PRIME)
    return np.vstack([values, fingerprints])


def _fingerprint_labels(fingerprints: Array) -> Array:
    """Pack the three residues in each column into one integer."""
    high, middle, low = fingerprints
    return np.asarray((high << 2 * _PRIME_BITS) | (middle << _PRIME_BITS) | low)


def _pair_by_rule(
    rule: _Rule, values: Array, overlap_of_term: Array, *, max_cost: int
) -> _Result | None:
    """Pair every term by one rule, or return None past `max_cost`. This overwrites `values`."""
    unpaired = np.arange(overlap_of_term.size)
    columns = np.arange(overlap_of_term.size)  # Where the unpaired terms now are in `values`.
    pairs = []
    for cost in range(max_cost + 1):
        labels = _fingerprint_labels(values[-_FINGERPRINT_ROWS:, columns])
        equal_pairs, left_over = pair_equal_terms(labels, overlap_of_term[unpaired])
        pairs.append(unpaired[equal_pairs])
        unpaired = unpaired[left_over]
        columns = columns[left_over]
        if not unpaired.size:
            return _Result(np.vstack(pairs), cost)

        # The two chosen terms become equal, so the next turn of the loop pairs them.
        first, second = rule(values[-_FINGERPRINT_ROWS:, columns], overlap_of_term[unpaired])
        _make_columns_equal(values, columns[first], columns[second])

        # Dropping the paired columns copies the rest, so it waits until they are a quarter of all.
        if 4 * columns.size < 3 * values.shape[1]:
            values = values.take(columns, axis=1)
            columns = np.arange(columns.size)
    return None


def _make_columns_equal(values: Array, first_column: int, second_column: int) -> None:
    """Keep only the solutions on which two terms agree, by one step of elimination in place.

    The pivot row becomes zero, which is the dimension that is lost. The rows of the fingerprints
    are reduced with the others, and so stay random among the solutions that are left.
    """
    differences = reduce_mod(values[:, first_column] - values[:, second_column], PRIME)
    pivot_row = np.flatnonzero(differences)[0]
    inverse = pow(int(differences[pivot_row]), -1, PRIME)
    factors = multiply_mod(differences, inverse, PRIME)
    subtract_multiples(values, factors, values[pivot_row].copy(), PRIME)


def _rules() -> Iterator[_Rule]:
    """Yield the rules, the most promising first."""
    yield partial(_choose_by_votes, narrowest_first=False, tie_seed=0)
    yield partial(_choose_by_position, partner=-1)
    yield partial(_choose_by_position, partner=2)
    yield partial(_choose_by_position, partner=1)
    yield partial(_choose_by_votes, narrowest_first=True, tie_seed=0)
    for tie_seed in range(1, _TIE_SEED_COUNT + 1):
        yield partial(_choose_by_votes, narrowest_first=False, tie_seed=tie_seed)
        yield partial(_choose_by_votes, narrowest_first=True, tie_seed=tie_seed)


def _choose_by_position(
    fingerprints: Array, overlap_of_term: Array, *, partner: int
) -> tuple[int, int]:
    """Pair the first unpaired term with the one at a fixed position among those of its overlap.

    The position −1 is the last one, and so is any position past the end.
    """
    width = int(np.count_nonzero(overlap_of_term == overlap_of_term[0]))
    if 0 <= partner < width:
        return 0, partner
    return 0, width - 1


def _choose_by_votes(
    fingerprints: Array, overlap_of_term: Array, *, narrowest_first: bool, tie_seed: int
) -> tuple[int, int]:
    """Choose the pair whose congruence also settles the most other pairs.

    Each possible pair votes for the congruence that would make it cancel. A term shares its votes
    among its possible partners, so a pair in a narrow overlap counts for more. With
    `narrowest_first`, only the pairs of the narrowest overlaps can win. A tie goes to the first
    pair if `tie_seed` is 0, and otherwise to the first in an order that depends on the seed.
    """
    first_terms, second_terms, widths = _possible_pairs(overlap_of_term)
    differences = fingerprints[:, first_terms] - fingerprints[:, second_terms]
    # A difference and its negative give the same congruence.
    congruence_labels = np.minimum(
        _fingerprint_labels(reduce_mod(differences, PRIME)),
        _fingerprint_labels(reduce_mod(-differences, PRIME)),
    )
    congruence_of_pair = np.unique(congruence_labels, return_inverse=True)[1]
    votes = np.zeros(congruence_of_pair.size, dtype=np.int64)
    np.add.at(votes, congruence_of_pair, _VOTES_OF_TERM // (widths - 1))

    scores = votes[congruence_of_pair]
    if narrowest_first:
        scores[widths > widths.min()] = -1
    best_pairs = np.flatnonzero(scores == scores.max())
    if tie_seed == 0:
        winner = best_pairs[0]
    else:
        tie_order = tie_breaking_hash(best_pairs + (tie_seed << _TIE_SEED_SHIFT))
        winner = best_pairs[tie_order.argmin()]
    return int(first_terms[winner]), int(second_terms[winner])


def _possible_pairs(overlap_of_term: Array) -> tuple[Array, Array, Array]:
    """List all pairs within an overlap: their first terms, second terms, and overlaps' widths."""
    terms = np.arange(overlap_of_term.size)
    overlap_starts = np.searchsorted(overlap_of_term, overlap_of_term, side="left")
    overlap_ends = np.searchsorted(overlap_of_term, overlap_of_term, side="right")
    later_term_counts = overlap_ends - terms - 1
    first_terms = np.repeat(terms, later_term_counts)
    second_terms = concatenated_ranges(terms + 1, later_term_counts)
    widths = (overlap_ends - overlap_starts)[first_terms]
    return first_terms, second_terms, widths
