"""From the number of a cell, or of a solution, to the thing itself.

Going down the diagram, each number picks an edge, and what is left of it gives a number for each
component. Coming back up, the answers of the components are joined. Each node is visited once,
with all the numbers that reach it.

An answer is a member of a node's group, which makes the offset of a coset into a solution. It is
written as a column of coefficients for the group's generators.
"""

import heapq
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from snfcss._runtime.blas_threads import one_blas_thread
from snfcss._util import limits
from snfcss._util.types import Array
from snfcss.algebra.arrays import column_labels, positions_by_label
from snfcss.algebra.integers import integer_dtype
from snfcss.algebra.residues import product_mod, reduce_mod, residue_dtype
from snfcss.algebra.sampling import uniform_residues
from snfcss.field.field import Field
from snfcss.solutions.cells.budget import steps_for_visit
from snfcss.solutions.cells.diagram import Diagram, Edges, Node, Unit
from snfcss.solutions.cells.merging import Components
from snfcss.solutions.cells.splits import Split
from snfcss.solutions.cells.term_groups import TermGroup

_ENTRIES_KEPT_READY = 1 << 22


class Answers(NamedTuple):
    """A member of each of some cells and, if they were asked for, the cells' subgroups.

    Attributes:
        members: One in each column.
        subgroups: Arrays with a generator in each row.
        subgroup_of_member: For each member, the position of its cell's subgroup in that list.
    """

    members: Array
    subgroups: list[Array]
    subgroup_of_member: Array


class _Route(NamedTuple):
    """Some numbers at a node that take edges of one kind.

    Attributes:
        positions: Which of the node's numbers they are.
        edges: The kind of edges.
        edges_taken: For each number, the position of its edge among those.
        places: For each component, where the numbers went among those of its node.
    """

    positions: Array
    edges: Edges
    edges_taken: Array
    places: list[slice]


class _EdgeTable(NamedTuple):
    """A node's edges in the order of their cosets, with the running total of what lies beyond."""

    batch_of_edge: Array
    position_in_batch: Array
    totals_before: Array
    totals_before_coset: Array


class Descender:
    """Finds cells and solutions in one diagram, and keeps what it has prepared for the next time.

    Attributes:
        diagram: That diagram.
        field: The field.
        modulus: The modulus of the exponents.
        steps_taken: About how much work it has done, in the steps of a budget.
    """

    def __init__(self, diagram: Diagram, field: Field) -> None:
        self.diagram = diagram
        self.field = field
        self.steps_taken = 0
        first_span = diagram.nodes[0].make_split().merged.span
        self.modulus = first_span.modulus
        # No group is larger than the first, so this bounds the memory.
        keep_some = lru_cache(_ENTRIES_KEPT_READY // (1 + first_span.generators.size))
        self.split_at = keep_some(_split_at)
        self.components_after = keep_some(self._components_after)
        self.edge_table = lru_cache(None)(self._edge_table)

    def draw(self, rng: np.random.Generator, count: int, unit: Unit = "solutions") -> Array:
        """Return uniform solutions, or uniform members of uniform cells."""
        numbers = uniform_residues(rng, self.diagram.count(unit), (1, count))[0]
        return _Descent(self, unit, rng).answers(numbers).members

    def cells(self, start: int, stop: int) -> Answers:
        """Return the cells with these numbers."""
        numbers = start + np.arange(stop - start).astype(integer_dtype(stop))
        return _Descent(self, "cells", None).answers(numbers)

    def _components_after(self, node: Node, terms_left: tuple[int, ...]) -> Components:
        return Components(self.split_at(node).merged.span, np.array(terms_left, dtype=np.int64))

    def _edge_table(self, node: Node, unit: Unit) -> _EdgeTable:
        bound = node.size * node.keys.size
        counts = [self.diagram.counts_beyond(edges, unit, bound) for edges in node.edges]
        useful_edges = [np.flatnonzero(counts_of_batch) for counts_of_batch in counts]
        batches = list(zip(node.edges, counts, useful_edges, strict=True))
        order = np.argsort(
            np.concatenate([edges.cosets[useful] for edges, _, useful in batches]), kind="stable"
        )
        sorted_counts = np.concatenate([some[useful] for _, some, useful in batches])[order]
        coset_counts = node.counts[unit].astype(sorted_counts.dtype)
        return _EdgeTable(
            batch_of_edge=np.repeat(np.arange(len(counts)), list(map(len, useful_edges)))[order],
            position_in_batch=np.concatenate(useful_edges)[order],
            totals_before=sorted_counts.cumsum() - sorted_counts,
            totals_before_coset=coset_counts.cumsum() - coset_counts,
        )


class _Descent:
    """One journey down and up. It draws members if given a generator, and else finds cells."""

    def __init__(self, descender: Descender, unit: Unit, rng: np.random.Generator | None) -> None:
        self._descender = descender
        self._diagram = descender.diagram
        self._modulus = descender.modulus
        self._unit = unit
        self._rng = rng
        self._requests: dict[int, list[tuple[Array, Array]]] = defaultdict(list)
        """For each node, the cosets and the numbers that have reached it."""
        self._request_counts: dict[int, int] = defaultdict(int)
        self._waiting: list[tuple[int, int]] = []
        self._answers: dict[int, Answers] = {}

    @one_blas_thread()
    def answers(self, numbers: Array) -> Answers:
        """Return the answers, in terms of the generators of the first group."""
        self._request(0, np.zeros(numbers.size, dtype=np.intp), numbers)
        visits = []
        while self._waiting:
            _, number = heapq.heappop(self._waiting)
            visits.append((number, self._routes_from(number)))
        for number, routes in reversed(visits):
            self._answers[number] = self._answers_at(number, routes)
        return self._answers[0]

    def _request(self, node_number: int, cosets: Array, numbers: Array) -> slice:
        """Send numbers to some cosets of a node, and return their place among all that it gets."""
        if node_number not in self._requests:
            heapq.heappush(self._waiting, (-self._diagram.nodes[node_number].size, node_number))
        self._requests[node_number].append((cosets, numbers))
        start = self._request_counts[node_number]
        self._request_counts[node_number] += cosets.size
        return slice(start, start + cosets.size)

    def _routes_from(self, node_number: int) -> list[_Route]:
        node = self._diagram.nodes[node_number]
        table = self._descender.edge_table(node, self._unit)
        cosets, numbers = map(np.concatenate, zip(*self._requests.pop(node_number), strict=True))
        numbers = numbers.astype(table.totals_before.dtype) + table.totals_before_coset[cosets]
        taken = np.searchsorted(table.totals_before, numbers, side="right") - 1
        numbers -= table.totals_before[taken]
        routes = []
        for positions in positions_by_label(table.batch_of_edge[taken]):
            edges = node.edges[table.batch_of_edge[taken[positions[0]]]]
            edges_taken = table.position_in_batch[taken[positions]]
            routes.append(self._follow(positions, edges, edges_taken, numbers[positions]))
        return routes

    def _follow(self, positions: Array, edges: Edges, edges_taken: Array, numbers: Array) -> _Route:
        """Write each number in mixed radix, and send one digit to each component."""
        places = []
        for arrivals in edges.arrivals:
            node = self._diagram.nodes[arrivals.node]
            cosets = self._diagram.cosets_reached(arrivals)[edges_taken]
            radices = node.counts[self._unit][cosets]
            places.append(self._request(arrivals.node, cosets, numbers % radices))
            numbers = numbers // radices
        return _Route(positions, edges, edges_taken, places)

    def _answers_at(self, node_number: int, routes: list[_Route]) -> Answers:
        modulus = self._modulus
        node = self._diagram.nodes[node_number]
        split = self._descender.split_at(node)
        self._descender.steps_taken += steps_for_visit(*split.shape)
        count = self._request_counts[node_number]
        members = np.empty((split.shape[0], count), dtype=residue_dtype(modulus))
        subgroups: list[Array] = []
        subgroup_of_member = np.empty(count, dtype=np.int64)
        for route in routes:
            offsets = split.offsets_of_keys(node.keys[route.edges.cosets[route.edges_taken]])
            choices = route.edges.choices[route.edges_taken].astype(np.int64)
            offsets, step_counts = split.moved(offsets, choices)
            within = self._joined(node, route, split.merged.offsets(offsets, self._diagram.sums))
            combinations = np.vstack([split.steps, split.rest]).T
            coefficients = np.vstack([step_counts, within.members])
            members[:, route.positions] = product_mod(combinations, coefficients, modulus)
            subgroup_of_member[route.positions] = len(subgroups) + within.subgroup_of_member
            subgroups += [product_mod(rows, split.rest, modulus) for rows in within.subgroups]
        return Answers(members, subgroups, subgroup_of_member)

    def _joined(self, node: Node, route: _Route, merged_offsets: Array) -> Answers:
        """Join the answers of the components, in terms of the generators of the merged group."""
        modulus = self._modulus
        count = route.positions.size
        components = self._descender.components_after(node, tuple(route.edges.terms_left.tolist()))
        lifts, unseen = components.combinations
        if self._rng is None:
            parts = [np.zeros((len(unseen), count), dtype=np.int64)]
        else:
            parts = [uniform_residues(self._rng, modulus, (len(unseen), count))]

        taken = [
            self._take(arrivals.node, place)
            for arrivals, place in zip(route.edges.arrivals, route.places, strict=True)
        ]
        for group, offsets, arrivals, answers in zip(
            components.groups,
            components.offsets(merged_offsets),
            route.edges.arrivals,
            taken,
            strict=True,
        ):
            cosets = self._diagram.cosets_reached(arrivals)[route.edges_taken]
            keys = self._diagram.nodes[arrivals.node].keys[cosets]
            parts.append(_undo_keys(group, offsets, keys, answers.members, self._descender.field))
        members = product_mod(np.vstack([unseen, *lifts]).T, np.vstack(parts), modulus)
        if self._rng is not None:
            return Answers(members, [], np.zeros(count, dtype=np.int64))
        return Answers(members, *_joined_subgroups(unseen, lifts, taken, count, modulus))

    def _take(self, node_number: int, place: slice) -> Answers:
        """Return a stretch of a node's answers, and let go of them once all have been taken."""
        members, subgroups, subgroup_of_member = self._answers[node_number]
        self._request_counts[node_number] -= place.stop - place.start
        if self._request_counts[node_number] == 0:
            del self._answers[node_number]
        return Answers(members[:, place], subgroups, subgroup_of_member[place])


def _split_at(node: Node) -> Split:
    return node.make_split()


def _undo_keys(
    group: TermGroup, offsets: Array, keys: Array, members: Array, field: Field
) -> Array:
    """Turn the answers for the cosets of some keys into answers for the offsets that gave them."""
    modulus = group.modulus
    digits = group.digits_of_cosets(offsets)
    conjugate_digits = group.digits_of_keys(keys)
    for _ in range(field.m - 1):
        differs = (conjugate_digits != digits).any(axis=0)
        if not differs.any():
            break
        factors = np.where(differs, field.characteristic, 1)
        conjugate_digits = reduce_mod(conjugate_digits * factors, modulus)
        members = reduce_mod(members * factors, modulus)
    return reduce_mod(members + group.coefficients_to_least(offsets), modulus)


def _joined_subgroups(
    unseen: Array, lifts: list[Array], taken: list[Answers], count: int, modulus: int
) -> tuple[list[Array], Array]:
    """Return the subgroups of some cells, given those of their parts in each component."""
    choices = np.array([answers.subgroup_of_member for answers in taken]).reshape(-1, count)
    labels = column_labels(choices)
    _, examples = np.unique(labels, return_index=True)
    limits.CELL_ENTRIES.check(examples.size * unseen.shape[1] ** 2, "the list of cells")
    subgroups = []
    for example in examples:
        parts = [
            product_mod(answers.subgroups[answers.subgroup_of_member[example]], lift, modulus)
            for answers, lift in zip(taken, lifts, strict=True)
        ]
        subgroups.append(np.vstack([unseen, *parts]))
    return subgroups, labels
