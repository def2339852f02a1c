"""Building the diagram of the cells, from the largest term group down.

Every edge leads to smaller groups. So when the largest group that is waiting has its turn, all its
cosets have arrived, and they are split together.

An exploration with a `Beam` follows only some of the edges. Its cells are still disjoint, and all
their members are solutions, so its count is a lower bound.
"""

import heapq
from functools import partial
from math import isqrt
from typing import NamedTuple

import numpy as np

from snfcss._runtime.blas_threads import one_blas_thread
from snfcss._util.types import Array
from snfcss.field.field import Field
from snfcss.solutions.cells.budget import Budget
from snfcss.solutions.cells.diagram import Arrivals, Diagram, Edges, Node
from snfcss.solutions.cells.merging import Components, MergedTerms
from snfcss.solutions.cells.splits import FirstSplit, SplitByTerms
from snfcss.solutions.cells.sums import SumsOfPowers
from snfcss.solutions.cells.term_groups import PackedGroup, TermGroup

_ENTRIES_IN_BATCH = 1 << 18


class Beam(NamedTuple):
    """How much an exploration follows. Over GF(2^m), it always finds the binary code's cell.

    Attributes:
        groups: While so many groups are waiting, all edges from a node leave the same terms.
        edges: The most edges from one node.
    """

    groups: int
    edges: int


class Exploration:
    """One pass through the cosets. It raises `LimitError` if it cannot be finished."""

    def __init__(self, field: Field, budget: Budget, beam: Beam | None) -> None:
        self._field = field
        self._budget = budget
        self._beam = beam
        self._sums = SumsOfPowers(field)
        self._is_exhaustive = True
        self._nodes: list[Node] = []
        self._number_of_node: dict[PackedGroup, int] = {}
        self._waiting: list[tuple[int, int]] = []

    @one_blas_thread()
    def diagram(self, first_split: FirstSplit) -> Diagram:
        """Return the cells within the coset that is split first."""
        size = first_split.choice_count * first_split.merged.span.size
        first_node = Node(lambda: first_split, size)
        first_node.send(np.zeros(1, dtype=np.int64))
        self._add(first_node)
        while self._waiting:
            _, number = heapq.heappop(self._waiting)
            self._split_cosets(self._nodes[number])
        return Diagram(self._nodes, self._sums, is_exhaustive=self._is_exhaustive)

    def _add(self, node: Node) -> None:
        heapq.heappush(self._waiting, (-node.size, len(self._nodes)))
        self._nodes.append(node)

    def _split_cosets(self, node: Node) -> None:
        node.gather()
        split = node.make_split()
        rank, term_count = split.shape
        self._budget.pay_for_group(rank, term_count)
        coset_count, choice_count = self._within_beam(node.keys.size, split.choice_count)
        edge_count = coset_count * choice_count
        self._budget.pay_for_edges(edge_count, term_count)

        batch_size = max(1, _ENTRIES_IN_BATCH // term_count)
        known_components: dict[bytes, Components] = {}
        for first_edge in range(0, edge_count, batch_size):
            self._budget.check_clock()
            numbers = np.arange(first_edge, min(first_edge + batch_size, edge_count))
            cosets, choices = np.divmod(numbers, choice_count)
            offsets = split.offsets_of_keys(node.keys[cosets[0] : cosets[-1] + 1])
            offsets, _ = split.moved(offsets.take(cosets - cosets[0], axis=1), choices)
            node.edges += self._edges(
                split.merged,
                known_components,
                split.merged.offsets(offsets, self._sums, self._budget),
                cosets=cosets.astype(np.min_scalar_type(-coset_count)),
                choices=choices.astype(np.min_scalar_type(-choice_count)),
            )

    def _within_beam(self, coset_count: int, choice_count: int) -> tuple[int, int]:
        """Return how many of the first cosets to follow, and how many choices for each."""
        if self._beam is None or coset_count * choice_count <= self._beam.edges:
            return coset_count, choice_count
        self._is_exhaustive = False
        choice_count = min(choice_count, isqrt(self._beam.edges))
        return min(coset_count, self._beam.edges // choice_count), choice_count

    def _edges(
        self,
        merged: MergedTerms,
        known_components: dict[bytes, Components],
        offsets: Array,
        *,
        cosets: Array,
        choices: Array,
    ) -> list[Edges]:
        """Send each of some merged offsets on to its components."""
        all_edges: list[Edges] = []
        for terms_left, positions in merged.by_terms_left(offsets):
            if all_edges and self._beam is not None and len(self._waiting) >= self._beam.groups:
                self._is_exhaustive = False
                break
            pattern = terms_left.tobytes()
            if pattern not in known_components:
                self._budget.pay_for_group(len(merged.span.generators), terms_left.size)
                known_components[pattern] = Components(merged.span, terms_left)
            components = known_components[pattern]
            parts = components.offsets(offsets.take(positions, axis=1))
            arrivals = list(map(self._send, components.groups, parts))
            all_edges.append(
                Edges(
                    cosets[positions],
                    choices[positions],
                    terms_left,
                    components.free_size,
                    arrivals,
                )
            )
        return all_edges

    def _send(self, group: TermGroup, offsets: Array) -> Arrivals:
        packed = group.packed()
        number = self._number_of_node.setdefault(packed, len(self._nodes))
        if number == len(self._nodes):
            self._add(Node(partial(SplitByTerms, packed), group.basis.size))
        if group.has_long_keys:
            self._budget.pay_for_long_keys(offsets.size)
        return Arrivals(number, self._nodes[number].send(group.keys(offsets, self._field)))
