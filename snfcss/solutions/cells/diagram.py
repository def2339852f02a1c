"""The diagram of the cells: which cosets lead to which, and how much lies in each.

A `Node` holds the cosets of one term group. A split leads from each of them, along *edges*, to one
coset in each of some components. So the solutions of a coset are a disjoint union over its edges,
of products over their components. A coset that is reached in several ways is solved only once.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias, get_args

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.arrays import run_starts
from snfcss.algebra.integers import integer_dtype
from snfcss.solutions.cells.splits import Split
from snfcss.solutions.cells.sums import SumsOfPowers

Unit: TypeAlias = Literal["solutions", "cells"]
"""What is counted."""


class Arrivals(NamedTuple):
    """Where some edges end in one component: at a stretch of the cosets that a node was sent."""

    node: int
    stretch: slice


class Edges(NamedTuple):
    """Some edges from the cosets of one node, after all of which the same terms are left.

    Attributes:
        cosets: The number of the coset at which each begins.
        choices: Which part of that coset each leads to.
        terms_left: The merged terms that do not cancel.
        free_size: How many solutions there are for each choice of one in every component.
        arrivals: Where the edges end, for each component.
    """

    cosets: Array
    choices: Array
    terms_left: Array
    free_size: int
    arrivals: list[Arrivals]


class Node:
    """The cosets of one term group that have been reached.

    Attributes:
        make_split: Returns the split of the group, which is too large to keep.
        size: The group's number of members. Edges lead to smaller groups, unless from the first.
        keys: The keys of the distinct cosets, ascending. It is set by `gather`.
        coset_of_arrival: For each key that was sent, its position in `keys`.
        edges: Those that begin here.
        counts: For each unit, how many lie in each coset.
    """

    keys: Array
    coset_of_arrival: Array

    def __init__(self, make_split: Callable[[], Split], size: int) -> None:
        self.make_split = make_split
        self.size = size
        self.edges: list[Edges] = []
        self.counts: dict[Unit, Array] = {}
        self._keys_sent: list[Array] = []
        self._arrival_count = 0

    def send(self, keys: Array) -> slice:
        """Add the cosets that some edges lead to, and return their place among the arrivals."""
        self._keys_sent.append(keys)
        self._arrival_count += keys.size
        return slice(self._arrival_count - keys.size, self._arrival_count)

    def gather(self) -> None:
        """Number the distinct cosets, once no more can arrive."""
        keys = np.concatenate(self._keys_sent)
        self._keys_sent = []
        sorted_keys = np.sort(keys)  # np.unique hashes them, which is far slower.
        self.keys = sorted_keys[run_starts(sorted_keys)]
        positions = np.searchsorted(self.keys, keys)
        self.coset_of_arrival = positions.astype(np.min_scalar_type(-self.keys.size))


class Diagram:
    """The cells within one coset, which may be only some of them.

    Attributes:
        nodes: First the node of that coset, and then all beyond. `Arrivals` names one by position.
        sums: The field's addition.
        is_exhaustive: Whether no edge was left out, so that the cells hold every solution.
    """

    def __init__(self, nodes: list[Node], sums: SumsOfPowers, *, is_exhaustive: bool) -> None:
        self.nodes = nodes
        self.sums = sums
        self.is_exhaustive = is_exhaustive
        for node in [*sorted(nodes[1:], key=lambda node: node.size), nodes[0]]:
            for unit in get_args(Unit):
                counts = np.zeros(node.keys.size, dtype=integer_dtype(node.size))
                for edges in node.edges:
                    np.add.at(counts, edges.cosets, self.counts_beyond(edges, unit, node.size))
                node.counts[unit] = counts

    def count(self, unit: Unit) -> int:
        """Return how many there are in all."""
        return int(self.nodes[0].counts[unit][0])

    def counts_beyond(self, edges: Edges, unit: Unit, bound: int) -> Array:
        """Return how many lie beyond each edge, in a type that holds every number up to `bound`."""
        factor = edges.free_size if unit == "solutions" else 1
        counts = np.full(edges.cosets.size, factor, dtype=integer_dtype(bound))
        for arrivals in edges.arrivals:
            counts *= self.nodes[arrivals.node].counts[unit][self.cosets_reached(arrivals)]
        return counts

    def cosets_reached(self, arrivals: Arrivals) -> Array:
        """Return, for each edge, the number of the coset at which it ends."""
        return self.nodes[arrivals.node].coset_of_arrival[arrivals.stretch]
