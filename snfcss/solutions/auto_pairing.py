"""The `auto` pairing: a search for pairs that leave many solutions.

On the solutions of the two-column congruences, each term e_ij + f_i′j is a linear function. Equal
terms cancel at no cost. Any other pair costs one dimension, and may make further terms equal. So
we take the free pairs, choose one more, and repeat; under several rules, keeping the best.

Indices and bases depend on the pairing, so the constants and rules here must never change. They
use only which terms are equal, and so do not depend on how the solver works.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeAlias

import numpy as np

from snfcss._runtime import progress
from snfcss._util import limits
from snfcss._util.types import Array
from snfcss.algebra.arrays import concatenated_ranges, run_starts, scrambled
from snfcss.algebra.howell import subtract_multiples
from snfcss.algebra.kernel import generators_of
from snfcss.algebra.residues import exact_product, multiply_mod, residues, words_per_residue
from snfcss.solutions import pairing
from snfcss.solutions.congruences import Congruences

_PRIME = 1_048_573  # Stands in for the rationals. Below 2^20, so that products stay in float64.
_PRINTS = 3  # Random solutions that tell terms apart. They fail with a chance of 2^−60.
_VOTES = 720_720  # An overlap's votes, which are shared among a term's possible partners.
_SCRAMBLED_ROUNDS = 9
_WORK_FOR_ALL_RULES = 1_500_000_000

_Rule: TypeAlias = Callable[[Array, Array], tuple[int, int]]
"""Takes the prints and the overlaps of the open terms, and says which two to pair."""


def auto_pairing(two_column: Congruences) -> Congruences | None:
    """Return the best pairing found, never worse than `adjacent`. None if too large to search."""
    graph, modulus = two_column.graph, two_column.modulus
    adjacent = Congruences(graph, pairing.adjacent(graph.overlaps), modulus)
    if len(two_column.pairs) == len(adjacent.pairs):
        return adjacent
    terms, owners = pairing.wide_terms(graph.overlaps)
    generic = Congruences(graph, two_column.pairs, _PRIME)

    def is_too_large(rank: int, modulus: int) -> bool:
        entries = rank * graph.variable_count * words_per_residue(modulus)
        return entries > limits.AUTO_ENTRIES or _work(rank, owners) > limits.AUTO_WORK

    def having(pairs: Array) -> Congruences:
        return Congruences(graph, pairing.completed(graph.overlaps, terms[pairs]), modulus)

    if is_too_large(max(0, generic.least_class_rank), _PRIME):
        return None
    if is_too_large(rank := len(generic.classes.orders), _PRIME):
        return None
    if not is_too_large(rank, modulus):
        free_pairs, left = _equal_pairs(_labels(_term_values(two_column, terms)), owners)
        if not left.size:
            return having(free_pairs)  # Nothing is lost, so the space is complete.
    found = having(_search(_term_values(generic, terms), owners))
    # Torsion can favour either at this modulus. Neither the size nor the free rank may fall.
    ours, theirs = found.classes, adjacent.classes
    keeps_rank = ours.orders.count(modulus) >= theirs.orders.count(modulus)
    return found if keeps_rank and ours.size > theirs.size else adjacent


def _work(rank: int, owners: Array) -> int:
    """Bound the work of one rule: its steps, times the entries and the pairs that each visits."""
    widths = np.bincount(owners)
    return min(rank, owners.size // 2) * (rank * owners.size + 20 * int(widths @ widths) + 50_000)


def _term_values(congruences: Congruences, terms: Array) -> Array:
    """Return the value of each term (a column) on each generator of the classes (a row)."""
    exponents = congruences.padded(generators_of(congruences.classes))
    overlaps = congruences.graph.overlaps
    sums = exponents[overlaps.x[terms]] + exponents[overlaps.z[terms]]
    return residues(sums.T, congruences.modulus)


def _labels(values: Array) -> Array:
    """Number the columns so that just the equal ones share a number."""
    numbers: dict[tuple[int, ...], int] = {}
    return np.array([numbers.setdefault(tuple(c.tolist()), len(numbers)) for c in values.T])


def _equal_pairs(labels: Array, owners: Array) -> tuple[Array, Array]:
    """Pair off the equal terms of each overlap in order. Return the pairs, and the terms left."""
    order = np.lexsort((labels, owners))
    starts = np.union1d(run_starts(labels[order]), run_starts(owners[order]))
    lengths = np.diff(starts, append=order.size)
    odd = (starts + lengths - 1)[lengths % 2 == 1]
    return np.delete(order, odd).reshape(-1, 2), np.sort(order[odd])


def _search(values: Array, owners: Array) -> Array:
    """Return the pairs from the first of the rules that cost the fewest dimensions."""
    weights = np.random.default_rng(0).integers(_PRIME, size=(_PRINTS, len(values)))
    values = np.vstack([values, residues(exact_product(weights, values), _PRIME)])
    affordable = _WORK_FOR_ALL_RULES // max(1, _work(len(values) - _PRINTS, owners))
    rules = list(_rules())[: max(1, affordable)]
    best, least = np.empty((0, 2), dtype=np.int64), len(values)
    with progress.task("pairing", len(rules)) as advance:
        for rule in rules:
            if least > 1 and (result := _follow(rule, values.copy(), owners, most=least - 1)):
                best, least = result
            advance(1)
    return best


def _follow(rule: _Rule, values: Array, owners: Array, most: int) -> tuple[Array, int] | None:
    """Pair every term by one rule. Return the pairs and their cost, unless it is above `most`."""
    terms = columns = np.arange(owners.size)
    pairs = []
    for cost in range(most + 1):
        equal, left = _equal_pairs(_packed(values[-_PRINTS:, columns]), owners[terms])
        pairs.append(terms[equal])
        terms, columns = terms[left], columns[left]
        if not terms.size:
            return np.vstack(pairs), cost
        first, second = rule(values[-_PRINTS:, columns], owners[terms])
        # Keep the solutions on which the two agree. The prints stay random among those.
        gap = residues(values[:, columns[first]] - values[:, columns[second]], _PRIME)
        pivot = np.flatnonzero(gap)[0]
        factors = multiply_mod(gap, pow(int(gap[pivot]), -1, _PRIME), _PRIME)
        subtract_multiples(values, factors, values[pivot].copy(), _PRIME)
        if 4 * columns.size < 3 * values.shape[1]:
            values, columns = values.take(columns, axis=1), np.arange(columns.size)
    return None


def _packed(prints: Array) -> Array:
    return np.asarray(prints[0] << 40 | prints[1] << 20 | prints[2])


def _rules() -> Iterator[_Rule]:
    """Yield the rules, the most promising first. No one of them is best on every code."""
    yield partial(_by_votes, narrowest_first=False, tie_seed=0)
    yield from (partial(_by_position, partner=partner) for partner in (-1, 2, 1))
    yield partial(_by_votes, narrowest_first=True, tie_seed=0)
    for tie_seed in range(1, _SCRAMBLED_ROUNDS + 1):
        yield partial(_by_votes, narrowest_first=False, tie_seed=tie_seed)
        yield partial(_by_votes, narrowest_first=True, tie_seed=tie_seed)


def _by_position(prints: Array, owners: Array, *, partner: int) -> tuple[int, int]:
    """Pair the first open term with the one at a fixed place in its overlap."""
    width = int(np.count_nonzero(owners == owners[0]))
    return 0, min(partner, width - 1) % width


def _by_votes(
    prints: Array, owners: Array, *, narrowest_first: bool, tie_seed: int
) -> tuple[int, int]:
    """Choose the pair whose congruence also settles the most other pairs."""
    ends, positions = np.searchsorted(owners, owners, side="right"), np.arange(owners.size)
    later = ends - positions - 1
    first, second = np.repeat(positions, later), concatenated_ranges(positions + 1, later)
    widths = (ends - np.searchsorted(owners, owners))[first]
    gaps = prints[:, first] - prints[:, second]
    up_to_sign = np.minimum(*(_packed(residues(gap, _PRIME)) for gap in (gaps, -gaps)))
    congruences = np.unique(up_to_sign, return_inverse=True)[1]
    votes = np.zeros(congruences.size, dtype=np.int64)
    np.add.at(votes, congruences, _VOTES // (widths - 1))
    scores = votes[congruences]
    if narrowest_first:
        scores[widths > widths.min()] = -1
    tied = np.flatnonzero(scores == scores.max())
    chosen = tied[scrambled(tied + (tie_seed << 24)).argmin() if tie_seed else 0]
    return int(first[chosen]), int(second[chosen])
