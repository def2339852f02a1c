"""Codewords from information sets: eliminate the columns in some order, and read off the rest.

A random order rarely shows a light codeword over a large field. An order that stays in one
neighbourhood of the Tanner graph does, and lets a large code stop after its first columns.
"""

import numpy as np

from snfcss._runtime.compiling import compiled
from snfcss._util.types import Array
from snfcss.algebra.arrays import concatenated_ranges
from snfcss.design.distance.problems import Pattern
from snfcss.field.compiled_arithmetic import CompiledField
from snfcss.field.row_reduction import row_reduce

ORDERS = ("random", "crowded", "round")
_MOST_STEPS, _MOST_TESTED = 500_000_000, 64


def steps(checks: Pattern, field: CompiledField) -> int:
    """Return the most steps of elimination for one information set, as if in a tabled field."""
    height, width = checks.row_starts.size - 1, checks.column_starts.size - 1
    return min(_MOST_STEPS, field.relative_cost * min(height, width) * height * width)


def light_supports(
    checks: Pattern,
    values: Array,
    field: CompiledField,
    how: str,
    bound: int,
    rng: np.random.Generator,
) -> list[Array]:
    """Return supports of codewords with fewer than `bound` columns, lightest first."""
    starts, most = checks.column_starts.astype(np.int64), _MOST_STEPS // field.relative_cost
    noise = rng.random(starts.size - 1)
    order = compiled(_grown)(checks, noise, float(how == "crowded"), float(how == "round"), most)
    if how == "random":
        order = rng.permutation(order)
    heights = starts[order + 1] - starts[order]
    places = concatenated_ranges(starts[order], heights)
    names, rows = np.unique(checks.rows[places], return_inverse=True)
    matrix, pivots = np.zeros((names.size, order.size), values.dtype), np.empty_like(order)
    matrix[rows, np.arange(order.size).repeat(heights)] = values[checks.entries[places]]
    rank = field.compiled(row_reduce)(matrix, pivots, field)
    is_used, pivots = matrix[:rank] != 0, pivots[:rank]
    weights = is_used.sum(axis=0) + 1
    weights[pivots] = bound
    light = np.argsort(weights, kind="stable")[: np.count_nonzero(weights < bound)]
    # The lightest are often stabilisers, so those tested are spread over all the weights.
    light = light[:: 1 + light.size // _MOST_TESTED]
    light = light[: 1 + np.searchsorted(np.cumsum(weights[light] ** 3), most)]
    return [order[np.append(pivots[is_used[:, j]], j)] for j in light]


def _grown(checks: Pattern, noise: Array, crowding: float, roundness: float, most: int) -> Array:
    """Add neighbours, one by one, until all are in or their elimination would take `most` steps.

    The next is one that meets few new checks, with `crowding`, or that was reached early, with
    `roundness`. The noise breaks ties, and picks the first.
    """
    row_starts, columns, starts, rows, _ = checks
    scores, width = noise.copy(), noise.size
    is_met, is_reached = np.zeros(row_starts.size, np.bool_), np.zeros(width, np.bool_)
    # order[:size] is chosen, and order[size:end] are its neighbours.
    order, size, end, met, root = np.empty(width, np.int64), 0, 0, 0, int(noise[0] * width)
    while size < width and min(met, size) * met * size < most:
        if size == end:
            while is_reached[root]:
                root = (root + 1) % width
            order[end], is_reached[root], end = root, True, end + 1
        best = size
        for i in range(size, end):
            if scores[order[i]] < scores[order[best]]:
                best = i
        order[size], order[best] = order[best], order[size]
        for check in rows[starts[order[size]] : starts[order[size] + 1]]:
            if not is_met[check]:
                is_met[check], met = True, met + 1
                for other in columns[row_starts[check] : row_starts[check + 1]]:
                    if not is_reached[other]:
                        scores[other] += crowding * (starts[other + 1] - starts[other])
                        scores[other] += roundness * size
                        order[end], is_reached[other], end = other, True, end + 1
                    scores[other] -= crowding
        size += 1
    return order[:size]
