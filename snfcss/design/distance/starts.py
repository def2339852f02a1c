"""Where the exhaustive search starts, so that it meets each orbit of supports about once.

A symmetry takes a lightest logical operator to another. So once the search has covered all those
that contain some columns, it has also ruled out those that contain any image of these columns.

The orbits of columns are taken in turn. The first column of an orbit is its *root*. When all
operators through the root are covered, the whole orbit is excluded.

Such an operator has a second column in any one check of the root. So those pairs are taken in turn
as well, and when a pair is covered, all its images are *forbidden*: the two columns of an image may
no longer be in one support. Without symmetry that would gain nothing, and the root starts alone.
"""

from typing import NamedTuple

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.arrays import concatenated_ranges, indptr_from_lengths, run_starts
from snfcss.algebra.permutations import orbit_leaders
from snfcss.design.distance.problems import Pattern

NO_COLUMN = -1
_MOST_IMAGES_OF_PAIRS = 10_000_000


class Starts(NamedTuple):
    """The starts of a search, which are numbered in the order in which they are taken."""

    roots: Array
    """For each start, its first column."""
    seconds: Array
    """For each start, its second column. With `NO_COLUMN`, the search tries every way on."""
    column_order: Array
    """All columns, orbit by orbit."""
    excluded_counts: Array
    """For each start, how many columns at the front of `column_order` are excluded."""
    partner_starts: Array
    partners: Array
    """Column j is in forbidden pairs with `partners[partner_starts[j] : partner_starts[j + 1]]`."""
    forbidden_after: Array
    """For each of those, the start that covers the pair. They ascend within a column."""


def starts_of(checks: Pattern, generators: Array) -> Starts:
    """Return the starts of a search with these symmetries, which must permute the checks."""
    leaders = orbit_leaders(generators)
    column_order = _orbit_by_orbit(checks, leaders)
    orbit_starts = run_starts(leaders[column_order])
    _, n = checks.shape
    no_pairs = np.zeros(0, dtype=np.int64)
    roots_alone = Starts(
        roots=column_order[orbit_starts],
        seconds=np.full(orbit_starts.size, NO_COLUMN),
        column_order=column_order,
        excluded_counts=orbit_starts,
        partner_starts=np.zeros(n + 1, dtype=np.uint32),
        partners=no_pairs.astype(np.uint32),
        forbidden_after=no_pairs,
    )
    images_of_pairs = len(generators) * int((checks.row_weights**2).sum())
    if not 0 < images_of_pairs <= _MOST_IMAGES_OF_PAIRS:
        return roots_alone
    return _with_second_columns(roots_alone, checks, _PairOrbits(checks, generators))


def _orbit_by_orbit(checks: Pattern, leaders: Array) -> Array:
    """Order the columns with the largest orbits first, and otherwise check by check.

    Excluding the columns of one check leaves the search fewer choices than excluding others would.
    """
    n = leaders.size
    first_entries = np.full(n, checks.columns.size)
    np.minimum.at(first_entries, leaders[checks.columns], np.arange(checks.columns.size))
    orbit_sizes = np.bincount(leaders)
    return np.lexsort((leaders, first_entries[leaders], -orbit_sizes[leaders]))


class _PairOrbits:
    """The unordered pairs of columns that share a check, each with the number of its orbit."""

    def __init__(self, checks: Pattern, generators: Array) -> None:
        _, self._n = checks.shape
        columns = checks.columns.astype(np.int64)
        entries = np.arange(columns.size)
        later_counts = checks.row_starts[1:].repeat(checks.row_weights) - entries - 1
        later_columns = columns[concatenated_ranges(entries + 1, later_counts)]
        keys = np.sort(self._key(columns.repeat(later_counts), later_columns))
        self._keys = keys[run_starts(keys)]
        self.firsts, self.seconds = np.divmod(self._keys, self._n)
        images = self._positions(generators[:, self.firsts], generators[:, self.seconds])
        self.orbits = orbit_leaders(images)

    def orbits_of(self, column: int, others: Array) -> Array:
        """Return the orbit of each pair of one column with another."""
        return np.asarray(self.orbits[self._positions(np.asarray(column), others)])

    def _positions(self, firsts: Array, seconds: Array) -> Array:
        return np.searchsorted(self._keys, self._key(firsts, seconds))

    def _key(self, firsts: Array, seconds: Array) -> Array:
        smaller = np.minimum(firsts, seconds).astype(np.int64)
        return np.asarray(smaller * self._n + np.maximum(firsts, seconds))


def _with_second_columns(roots_alone: Starts, checks: Pattern, pairs: _PairOrbits) -> Starts:
    """Replace each root by its pairs in one check, but for those that are covered already."""
    positions = np.argsort(roots_alone.column_order)
    start_of_orbit: dict[int, int] = {}
    starts: list[tuple[int, int, int]] = []
    for root, excluded_count in zip(roots_alone.roots, roots_alone.excluded_counts, strict=True):
        choices_by_check = []
        for check in checks.rows_of(root):
            columns = checks.columns_of(check)
            others = columns[(positions[columns] >= excluded_count) & (columns != root)]
            orbits = pairs.orbits_of(root, others).tolist()
            column_by_orbit = dict(zip(orbits, others.tolist(), strict=True))
            choices_by_check.append(
                [choice for choice in column_by_orbit.items() if choice[0] not in start_of_orbit]
            )
        if not choices_by_check:  # The root is in no check, and so is a codeword by itself.
            starts.append((root, NO_COLUMN, excluded_count))
        for orbit, second in min(choices_by_check, key=len, default=[]):
            start_of_orbit[orbit] = len(starts)
            starts.append((root, second, excluded_count))

    covering_starts = np.full(pairs.orbits.size, -1)
    covering_starts[list(start_of_orbit)] = list(start_of_orbit.values())
    covering_starts = covering_starts[pairs.orbits]
    is_covered = covering_starts >= 0
    owners = np.concatenate([pairs.firsts[is_covered], pairs.seconds[is_covered]])
    partners = np.concatenate([pairs.seconds[is_covered], pairs.firsts[is_covered]])
    forbidden_after = np.tile(covering_starts[is_covered], 2)
    order = np.lexsort((forbidden_after, owners))
    partner_counts = np.bincount(owners, minlength=positions.size)
    roots, seconds, excluded_counts = np.array(starts, dtype=np.int64).reshape(-1, 3).T.copy()
    return Starts(
        roots=roots,
        seconds=seconds,
        column_order=roots_alone.column_order,
        excluded_counts=excluded_counts,
        partner_starts=indptr_from_lengths(partner_counts).astype(np.uint32),
        partners=partners[order].astype(np.uint32),
        forbidden_after=forbidden_after[order],
    )
