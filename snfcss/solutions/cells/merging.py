"""Merging the terms that differ by a constant, and parting the overlaps that are independent.

Which terms of an overlap merge depends only on the group. Whether a merged term cancels depends on
the coset. If an overlap is left with no term it holds, and if it is left with one it cannot.
The terms that are left fall into *components*, which vary independently and are solved apart.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra import graphs
from snfcss.algebra.arrays import column_labels, indptr_from_lengths, positions_by_label, run_starts
from snfcss.algebra.howell import Howell, howell_form, image_and_kernel
from snfcss.algebra.residues import reduce_mod
from snfcss.solutions.cells.budget import Budget
from snfcss.solutions.cells.sums import CANCELLED, SumsOfPowers
from snfcss.solutions.cells.term_groups import TermGroup, first_terms


class Span(NamedTuple):
    """A group, and the differences that it makes between the terms of each overlap.

    Attributes:
        generators: A row for each generator, and a column for each term.
        overlap_of_term: The overlap of each term, ascending.
        size: The number of members. Some may differ in none of the terms.
        modulus: The modulus of the exponents.
    """

    generators: Array
    overlap_of_term: Array
    size: int
    modulus: int


class MergedTerms:
    """A group in which each set of terms with constant differences has become one term.

    Attributes:
        span: The group, with a column for each merged term.
    """

    def __init__(self, span: Span) -> None:
        labels = column_labels(np.vstack([span.overlap_of_term, span.generators]))
        _, self._leaders = np.unique(labels, return_index=True)
        part_counts = np.bincount(labels)
        self._sums = np.flatnonzero(part_counts > 1)
        by_label = np.argsort(labels, kind="stable")
        self._summands = by_label[part_counts[labels[by_label]] > 1]
        self._sum_starts = run_starts(labels[self._summands])

        self.span = span._replace(
            generators=span.generators[:, self._leaders],
            overlap_of_term=span.overlap_of_term[self._leaders],
        )

    def offsets(self, unmerged: Array, sums: SumsOfPowers, budget: Budget | None = None) -> Array:
        """Merge the terms of these offsets. A term that cancels becomes `CANCELLED`."""
        offsets = unmerged[self._leaders]
        if self._sums.size:
            offsets[self._sums] = sums.exponents(unmerged[self._summands], self._sum_starts, budget)
        return offsets

    def by_terms_left(self, offsets: Array) -> Iterator[tuple[Array, Array]]:
        """Group the merged offsets by the terms that do not cancel. Yield those, and the positions.

        They come in the order of their first offsets. Those that leave some overlap with a single
        term are dropped.
        """
        is_left = np.ones(self._leaders.size, dtype=bool)
        is_sum_left = offsets[self._sums] != CANCELLED
        for positions in positions_by_label(column_labels(is_sum_left)):
            is_left[self._sums] = is_sum_left[:, positions[0]]
            if not (np.bincount(self.span.overlap_of_term[is_left]) == 1).any():
                yield np.flatnonzero(is_left), positions


class Components:
    """The terms that are left in some cosets of a group, parted into independent term groups.

    Attributes:
        groups: The term group of each component.
        free_size: How many members of the whole group agree in every component.
    """

    def __init__(self, merged: Span, terms_left: Array) -> None:
        self._merged = merged
        self._terms = terms_left
        overlap_of_term = merged.overlap_of_term[terms_left]
        self._first_terms = terms_left[first_terms(overlap_of_term)]
        basis = howell_form(self._differences(), merged.modulus)
        self.free_size = merged.size // basis.size

        component_of_term = _component_of_terms(basis, overlap_of_term)
        self._terms_by_component = positions_by_label(component_of_term)
        self._rows_by_component = positions_by_label(component_of_term[basis.columns])
        self.groups = []
        for rows, terms in zip(self._rows_by_component, self._terms_by_component, strict=True):
            columns = np.searchsorted(terms, basis.columns[rows])
            part = Howell(basis.rows[rows][:, terms], columns, basis.modulus)
            _, overlaps = np.unique(overlap_of_term[terms], return_inverse=True)
            self.groups.append(TermGroup(part, overlaps))

    def offsets(self, merged_offsets: Array) -> list[Array]:
        """Return the offsets in each component. They are not reduced modulo the modulus."""
        return [
            merged_offsets[self._terms[terms]] - merged_offsets[self._first_terms[terms]]
            for terms in self._terms_by_component
        ]

    @cached_property
    def combinations(self) -> tuple[list[Array], Array]:
        """Combinations of the merged group's generators, which are needed only to find members.

        They give the basis of each component, and then generators of what no component sees.
        """
        _, for_basis, for_rest = image_and_kernel(self._differences(), self._merged.modulus)
        return [for_basis[rows] for rows in self._rows_by_component], for_rest

    def _differences(self) -> Array:
        generators = self._merged.generators
        differences = generators[:, self._terms] - generators[:, self._first_terms]
        return reduce_mod(differences, self._merged.modulus)


def _component_of_terms(basis: Howell, overlap_of_term: Array) -> Array:
    """Label the terms, so that overlaps which share a row of the basis have one label."""
    if not overlap_of_term.size:
        return overlap_of_term
    starts = run_starts(overlap_of_term)
    touches = np.logical_or.reduceat(basis.rows != 0, starts, axis=1)
    share_a_row = touches.T @ touches
    _, neighbours = share_a_row.nonzero()
    graph = graphs.adjacency_matrix(indptr_from_lengths(share_a_row.sum(axis=1)), neighbours)
    return np.repeat(graphs.components(graph), np.diff(starts, append=overlap_of_term.size))
