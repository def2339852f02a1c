"""Linear conditions on the exponents, under which the binary code's light codewords disappear.

In a codeword, a check that is met just twice fixes the ratio of two elements. Round a cycle of such
checks the ratios multiply to 1, so an alternating sum of the checks' exponents is 0. Each ratio has
a minus sign, so for a cycle of odd length the sum also counts the exponent of −1. A support can
therefore not keep its codeword once any one of its sums is not 0. We then call it *cleared*.
"""

from contextlib import closing
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from snfcss._runtime import progress
from snfcss._runtime.clock import Clock
from snfcss._runtime.workers import Workers
from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import concatenated_ranges, indptr_from_lengths, run_starts
from snfcss.algebra.cycles import cycle_solutions
from snfcss.design.distance.depth_first import Query
from snfcss.design.distance.exhaustive import find_supports, split_into_shares
from snfcss.design.distance.paulis import PAULIS, opposite
from snfcss.design.distance.planner import Planner
from snfcss.design.distance.plans import Plan
from snfcss.design.distance.problems import DistanceProblem, Pattern
from snfcss.field.row_spaces import RowSpace

_MOST_COLUMNS = 30_000_000
"""The most columns that all the supports may have together."""


class CycleConditions(NamedTuple):
    """The cycles of some supports, which are numbered from 0."""

    sums: Sparse
    """A row for each cycle: the coefficients of its alternating sum of variables."""
    is_odd: Array
    """Whether each cycle has an odd length."""
    support_of_cycle: Array
    """In ascending order."""
    support_count: int


def cycle_conditions(
    planner: Planner, generators: Array, weight: int, expected_nodes: int, workers: Workers
) -> CycleConditions | None:
    """Return the conditions for the minimal binary codewords up to this weight.

    Rows of the stabilisers are left out, as they are codewords in every extension. Of the
    codewords that `generators` take to each other, only some are listed.

    Return None if those are too many, or the time runs out. `expected_nodes` is about how many
    supports the search for them will visit.
    """
    # Not only the lightest codewords are wanted, so the stabilisers may not cut the search.
    patterns = planner.code_patterns.patterns
    plans = [
        Plan(patterns[opposite(pauli)], by_parity=True, generators=generators) for pauli in PAULIS
    ]
    most_supports = _MOST_COLUMNS // weight
    whole_search = Query(max_weight=weight, max_found=most_supports)
    jobs = [
        (pauli, query)
        for pauli in PAULIS
        for query in split_into_shares(plans[pauli], whole_search, expected_nodes // len(PAULIS))
    ]

    sums = []
    odd_masks = []
    supports_of_cycles = []
    support_count = 0
    results = workers.run_jobs(_conditions_of_share, (planner.binary_problem, plans), jobs)
    with closing(results), progress.task(f"cycles of weight {weight}", len(jobs)) as advance:
        for conditions in results:
            if conditions is None or support_count > most_supports:
                return None
            sums.append(conditions.sums)
            odd_masks.append(conditions.is_odd)
            supports_of_cycles.append(conditions.support_of_cycle + support_count)
            support_count += conditions.support_count
            advance(1)
    all_sums = vstack(sums, format="csr")
    return CycleConditions(
        all_sums, np.concatenate(odd_masks), np.concatenate(supports_of_cycles), support_count
    )


def _conditions_of_share(
    shared: tuple[DistanceProblem, list[Plan]], job: tuple[int, Query], clock: Clock
) -> CycleConditions | None:
    binary_code, plans = shared
    pauli, query = job
    sector = binary_code.sector(pauli)
    # A sum of stabiliser rows may become logical in an extension. With no row space, it is listed.
    no_stabilisers = RowSpace(*(part[:0] for part in sector.stabiliser_space))
    sector = sector._replace(stabiliser_space=no_stabilisers)
    outcome = find_supports(sector, plans[pauli], query, clock)
    if not outcome.is_complete:
        return None
    first_variable = binary_code.code_patterns.first_variable(opposite(pauli))
    variable_count = binary_code.exponents.size
    return _conditions_of_supports(sector.checks, outcome.supports, first_variable, variable_count)


def _conditions_of_supports(
    checks: Pattern, supports: Array, first_variable: int, variable_count: int
) -> CycleConditions:
    """Find the cycles of all supports at once, in one graph.

    The graph has a node for each column of each support. It has an edge for each check that a
    support meets just twice, between those two columns.
    """
    support_of_node = np.nonzero(supports >= 0)[0]
    column_of_node = supports[supports >= 0]
    node_count = column_of_node.size

    # A meeting is a node together with one of its column's checks.
    starts = checks.column_starts.astype(np.int64)
    column_weights = starts[column_of_node + 1] - starts[column_of_node]
    node_of_meeting = np.arange(node_count).repeat(column_weights)
    entry_of_meeting = concatenated_ranges(starts[column_of_node], column_weights)
    support_and_check = support_of_node[node_of_meeting] * checks.row_starts.size
    support_and_check += checks.rows[entry_of_meeting]
    edges = _pairs_of_equal_keys(support_and_check)

    incidence = _differences(node_of_meeting[edges], node_count)
    cycles = cycle_solutions(incidence.T.tocsr())
    variables = first_variable + checks.positions_by_row[entry_of_meeting[edges]].astype(np.int32)
    first_edge_of_cycle = cycles.indices[cycles.indptr[:-1]]
    return CycleConditions(
        sums=cycles @ _differences(variables, variable_count),
        is_odd=np.diff(cycles.indptr) % 2 == 1,
        support_of_cycle=support_of_node[node_of_meeting[edges[first_edge_of_cycle, 0]]],
        support_count=len(supports),
    )


def _pairs_of_equal_keys(keys: Array) -> Array:
    """Return a row with the two positions of each key that occurs exactly twice."""
    order = np.argsort(keys, kind="stable")
    starts = run_starts(keys[order])
    is_pair = np.diff(starts, append=keys.size) == 2
    return np.asarray(order[starts[is_pair][:, None] + np.arange(2)])


def _differences(pairs: Array, width: int) -> Sparse:
    """Return a matrix with a row for each pair of columns: 1 in the first, and −1 in the second."""
    signs = np.tile([1, -1], len(pairs))
    indptr = indptr_from_lengths(np.full(len(pairs), 2))
    return csr_array((signs, pairs.ravel(), indptr), shape=(len(pairs), width))
