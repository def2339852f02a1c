"""Candidates for a code that falls into components, which copy one of the best code's to another.

The k of such a code is the sum of its components', and its distance is their least. A random class
rarely does well in more than one, and so loses the k of all the others.
"""

import numpy as np
from scipy.sparse import csr_array

from snfcss._util.types import Array
from snfcss.algebra import graphs
from snfcss.algebra.permutations import random_element
from snfcss.codes.css import CSSCode, tanner_graph
from snfcss.codes.symmetry.groups import SymmetryFinder
from snfcss.design.distance.bounds import Bounds
from snfcss.design.search.candidates import CandidateSource
from snfcss.solutions.space import SolutionSpace


def component_of_variables(code: CSSCode) -> Array:
    """Return a label for each variable, which it shares with those in its component."""
    graph = tanner_graph(code)
    edges = np.ones(graph.variable_count, dtype=bool), (graph.check_nodes, graph.column_nodes)
    adjacency = csr_array(edges, shape=(graph.node_count, graph.node_count))
    return np.asarray(graphs.components(adjacency)[graph.column_nodes])


class CopiedComponents(CandidateSource):
    """The best code, with one component replaced by what a random symmetry takes there."""

    largest_batch = 8

    def __init__(
        self,
        space: SolutionSpace,
        finder: SymmetryFinder,
        component_of_variable: Array,
        rng: np.random.Generator,
    ) -> None:
        self._space = space
        self._generators = finder.on_variables(finder.of_given_checks.generators)
        self._component_of_variable = component_of_variable
        self._rng = rng

    def take(self, count: int, best: Bounds) -> Array:
        exponents = best.problem.exponents
        candidates = []
        for component in self._rng.choice(self._component_of_variable, size=count):
            moved = exponents[random_element(self._generators, self._rng)]
            candidate = np.where(self._component_of_variable == component, moved, exponents)
            # A symmetry need not keep the pairing.
            if not np.array_equal(candidate, exponents) and candidate in self._space:
                candidates.append(candidate)
        return np.array(candidates, dtype=exponents.dtype).reshape(-1, exponents.size)
