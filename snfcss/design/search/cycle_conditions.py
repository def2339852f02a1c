"""Linear conditions that remove the binary code's light codewords.

In a codeword, a check that is met twice fixes the ratio of two elements. Round a cycle of such
checks the ratios multiply to 1, so an alternating sum of exponents is 0. A support is therefore
cleared once any one of its sums is not 0.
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
from snfcss.codes.css import tanner_graph
from snfcss.design.distance.exhaustive import Query, explore, shares
from snfcss.design.distance.problems import Layout, Pattern, Sides
from snfcss.field.field import Field
from snfcss.field.row_spaces import RowSpace

_MOST_COLUMNS = 30_000_000


class Inequations(NamedTuple):
    """A row of `sums` for each cycle, and the number of its support. Those ascend."""

    sums: Sparse
    owners: Array


def inequations(layout: Layout, weight: int, nodes: int, workers: Workers) -> Inequations | None:
    """Return those of all codewords up to this weight. None if too many, or if the time is up.

    `nodes` is about how many supports the search on one side will visit.
    """
    binary = Sides(
        layout, Field(1), np.zeros(tanner_graph(layout.code).variable_count, dtype=np.int64)
    )
    most = _MOST_COLUMNS // weight
    queries = shares(Query(weight, by_parity=True, most_found=most), nodes, layout.code.n)
    jobs = [(kind, query) for query in queries for kind in (0, 1)]
    sums, owners, count, results = [], [], 0, workers.results(_of_share, binary, jobs)
    with closing(results), progress.task(f"cycles of weight {weight}", len(jobs)) as advance:
        for result in results:
            if result is None or count > most:
                return None
            sums.append(result[0].sums)
            owners.append(result[0].owners + count)
            count += result[1]
            advance(1)
    return Inequations(vstack(sums, format="csr"), np.concatenate(owners))


def _of_share(
    binary: Sides, job: tuple[int, Query], clock: Clock
) -> tuple[Inequations, int] | None:
    (kind, query), code = job, binary.layout.code
    # With no row space, every codeword counts: a stabiliser may be an operator in an extension.
    side = binary[kind]._replace(row_space=RowSpace(*(part[:0] for part in binary.row_spaces[0])))
    supports, _, is_complete = explore(side, query, clock)
    if not is_complete:
        return None
    offset = (1 - kind) * code.hx.nnz
    return _of_supports(side.checks, supports, offset, binary.exponents.size), len(supports)


def _of_supports(checks: Pattern, supports: Array, offset: int, variables: int) -> Inequations:
    """Find the cycles of one graph, with a node for each column of each support."""
    owners, columns = np.nonzero(supports >= 0)[0], supports[supports >= 0]
    starts = checks.column_starts.astype(np.int64)
    heights = starts[columns + 1] - starts[columns]
    nodes, places = (
        np.arange(columns.size).repeat(heights),
        concatenated_ranges(starts[columns], heights),
    )
    keys = owners[nodes] * checks.row_starts.size + checks.rows[places]
    order = np.argsort(keys, kind="stable")
    firsts = run_starts(keys[order])
    ends = order[firsts[np.diff(firsts, append=keys.size) == 2][:, None] + np.arange(2)].ravel()

    def differences(numbers: Array, width: int) -> Sparse:
        signs, indptr = (
            np.tile([1, -1], ends.size // 2),
            indptr_from_lengths(np.full(ends.size // 2, 2)),
        )
        return csr_array((signs, numbers, indptr), shape=(ends.size // 2, width))

    cycles = cycle_solutions(differences(nodes[ends], columns.size).T.tocsr())
    exponents = differences(checks.entries[places[ends]].astype(np.int32) + offset, variables)
    first_edges = cycles.indices[cycles.indptr[:-1]]
    return Inequations(cycles @ exponents, owners[nodes[ends[2 * first_edges]]])
