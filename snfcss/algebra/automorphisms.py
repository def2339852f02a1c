"""The automorphisms of a coloured graph, from BLISS (Junttila and Kaski, ALENEX 2007).

We call BLISS through pybliss, which can be stopped at a time limit. That has wheels for only some
platforms, so on the others igraph is installed in its place. igraph cannot be stopped, and is
therefore given only small graphs.
"""

import time
from importlib.util import find_spec
from typing import NamedTuple

import numpy as np

from snfcss._util.types import Array

_MOST_GENERATORS = 500
_MOST_ENTRIES_OF_GENERATORS = 2_000_000
_MOST_VERTICES_FOR_IGRAPH = 3_000


class Group(NamedTuple):
    """Some permutations, and the group that they were meant to generate.

    Attributes:
        generators: A permutation in each row. It takes the point i to the point `row[i]`.
        order: The order of that group or, unless `is_whole`, a lower bound on it.
        is_whole: Whether they are known to generate all of it. If not, they generate a subgroup.
    """

    generators: Array
    order: int
    is_whole: bool


def no_generators(point_count: int) -> Array:
    """Return the generators of the trivial group: an array with no rows."""
    return np.empty((0, point_count), dtype=np.int32)


def unknown_group(point_count: int) -> Group:
    """Return what is known of a group that was not looked for."""
    return Group(no_generators(point_count), order=1, is_whole=False)


def automorphisms(colours: Array, edges: Array, seconds: float) -> Group:
    """Return the permutations of the vertices that keep the colours and the edges.

    Args:
        colours: A non-negative integer for each vertex.
        edges: A row with the two ends of each edge.
        seconds: After about this time, a subgroup is returned. So it is if the generators are many.

    >>> square = np.array([[0, 1], [1, 2], [2, 3], [3, 0]])
    >>> automorphisms(np.array([0, 0, 0, 0]), square, seconds=10).order
    8
    """
    if find_spec("pybliss") is not None:
        return _by_pybliss(colours, edges, seconds)
    if colours.size <= _MOST_VERTICES_FOR_IGRAPH:
        return _by_igraph(colours, edges)
    return unknown_group(colours.size)


def _by_pybliss(colours: Array, edges: Array, seconds: float) -> Group:
    import pybliss

    deadline = time.monotonic() + seconds
    graph = pybliss.Graph()
    for colour in colours.tolist():
        graph.add_vertex(colour)
    for first, second in zip(*edges.T.tolist(), strict=True):
        graph.add_edge(first, second)
    # These are the quickest settings on Tanner graphs.
    graph.set_splitting_heuristic(pybliss.Graph.SplittingHeuristic.shs_fl)
    graph.set_component_recursion(False)

    most_generators = min(_MOST_GENERATORS, 1 + _MOST_ENTRIES_OF_GENERATORS // colours.size)
    generators: list[Array] = []
    was_stopped = False

    def keep(vertex_count: int, generator: Array) -> None:
        generators.append(generator.astype(np.int32))  # A copy, as BLISS reuses the memory.

    def must_stop() -> bool:
        nonlocal was_stopped
        was_stopped = was_stopped or len(generators) >= most_generators
        was_stopped = was_stopped or time.monotonic() > deadline
        return was_stopped

    statistics = pybliss.Stats()
    graph.find_automorphisms(statistics, keep, must_stop)
    # BLISS climbs a chain of stabilisers, so if it is stopped it has the order of a subgroup.
    order = int(str(statistics.group_size_as_bignum))
    rows = np.array(generators, dtype=np.int32).reshape(-1, colours.size)
    return Group(rows, order, is_whole=not was_stopped)


def _by_igraph(colours: Array, edges: Array) -> Group:
    import igraph

    graph = igraph.Graph(n=colours.size, edges=edges.tolist())
    generators = graph.automorphism_group(color=colours.tolist())
    order = graph.count_automorphisms(color=colours.tolist())
    rows = np.array(generators, dtype=np.int32).reshape(-1, colours.size)
    return Group(rows, order, is_whole=True)
