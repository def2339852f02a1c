"""Light codewords from information sets.

Put the checks' columns in some order, and reduce the matrix. Each free column is then a combination
of pivot columns before it, which gives a codeword. We keep the light ones.

Over a large field a random order rarely shows one. An order that stays in one neighbourhood of the
Tanner graph does, and it also lets a large code stop after its first columns.
"""

from typing import NamedTuple

import numpy as np

from snfcss._runtime.compiling import compiled
from snfcss._util.types import Array
from snfcss.algebra.arrays import concatenated_ranges
from snfcss.design.distance.problems import Pattern
from snfcss.field.compiled_arithmetic import CompiledField
from snfcss.field.row_reduction import row_reduce


class ColumnOrder(NamedTuple):
    """How to order the columns. They are always gathered by growing a neighbourhood."""

    new_check_penalty: float = 0.0
    """What it costs a column to meet a check that the neighbourhood has not met yet."""
    lateness_penalty: float = 0.0
    """What it costs a column to have become a neighbour one step later."""
    is_shuffled: bool = False


ORDERS = (
    ColumnOrder(lateness_penalty=1.0),  # A ball round the first column.
    ColumnOrder(new_check_penalty=1.0),  # Many columns on few checks.
    ColumnOrder(is_shuffled=True),  # A random order.
)
_MOST_STEPS = 500_000_000
_MOST_SUPPORTS = 64
_FIXED_EFFORT = 4_000
_STEPS_PER_NODE = 700


def effort_of_set(checks: Pattern, field: CompiledField) -> int:
    """Return about how long one information set takes, in nodes of the exhaustive search."""
    height, width = checks.shape
    steps = min(_MOST_STEPS, field.relative_cost * min(height, width) * height * width)
    return _FIXED_EFFORT + steps // _STEPS_PER_NODE


def light_supports(
    checks: Pattern,
    values: Array,
    field: CompiledField,
    order: ColumnOrder,
    upper: int,
    rng: np.random.Generator,
) -> list[Array]:
    """Return the supports of some codewords that are lighter than `upper`, lightest first."""
    most_steps = _MOST_STEPS // field.relative_cost
    columns = ordered_columns(checks, order, most_steps, rng)
    matrix = _dense_columns(checks, values, columns)
    pivots = np.empty_like(columns)
    rank = field.compiled(row_reduce)(matrix, pivots, field)
    pivots = pivots[:rank]
    uses_pivot = matrix[:rank] != 0
    weights = uses_pivot.sum(axis=0) + 1
    weights[pivots] = upper  # A pivot column gives no codeword.

    light = np.argsort(weights, kind="stable")[: np.count_nonzero(weights < upper)]
    # The lightest are often stabilisers, so those that we keep are spread over all the weights.
    light = light[:: 1 + light.size // _MOST_SUPPORTS]
    # The caller's rank test on w columns takes about w³ steps.
    steps_to_test = np.cumsum(weights[light] ** 3)
    light = light[: 1 + np.searchsorted(steps_to_test, most_steps)]
    return [columns[np.append(pivots[uses_pivot[:, free]], free)] for free in light]


def ordered_columns(
    checks: Pattern, order: ColumnOrder, most_steps: int, rng: np.random.Generator
) -> Array:
    """Return a random neighbourhood, as large as a dense elimination of so many steps allows."""
    noise = rng.random(checks.shape[1])
    columns = compiled(_grow_neighbourhood)(checks, noise, order, most_steps)
    return rng.permutation(columns) if order.is_shuffled else columns


def _dense_columns(checks: Pattern, values: Array, columns: Array) -> Array:
    """Return these columns of the checks as a dense matrix, without its rows of zeros."""
    starts = checks.column_starts.astype(np.int64)
    column_weights = starts[columns + 1] - starts[columns]
    entries = concatenated_ranges(starts[columns], column_weights)
    checks_met, row_of_entry = np.unique(checks.rows[entries], return_inverse=True)
    column_of_entry = np.arange(columns.size).repeat(column_weights)
    matrix = np.zeros((checks_met.size, columns.size), values.dtype)
    matrix[row_of_entry, column_of_entry] = values[checks.positions_by_row[entries]]
    return matrix


def _grow_neighbourhood(
    checks: Pattern, noise: Array, order: ColumnOrder, most_steps: int
) -> Array:
    """Add neighbours one by one, until all columns are in or reducing them would take too long.

    The next is the neighbour with the least penalty. The noise breaks ties, and picks the first.
    """
    n = noise.size
    starts = checks.column_starts
    penalties = noise.copy()
    is_met = np.zeros(checks.row_starts.size, np.bool_)
    met_count = 0
    # columns[:size] are chosen, and columns[size:end] are their neighbours. Both are "reached".
    columns = np.empty(n, np.int64)
    is_reached = np.zeros(n, np.bool_)
    size = 0
    end = 0
    root = int(noise[0] * n)

    while size < n and min(met_count, size) * met_count * size < most_steps:
        if size == end:  # There is no neighbour, so start in another component.
            while is_reached[root]:
                root = (root + 1) % n
            is_reached[root] = True
            columns[end] = root
            end += 1
        best = size
        for i in range(size, end):
            if penalties[columns[i]] < penalties[columns[best]]:
                best = i
        columns[size], columns[best] = columns[best], columns[size]

        chosen = columns[size]
        for check in checks.rows[starts[chosen] : starts[chosen + 1]]:
            if is_met[check]:
                continue
            is_met[check] = True
            met_count += 1
            for other in checks.columns[checks.row_starts[check] : checks.row_starts[check + 1]]:
                if not is_reached[other]:
                    is_reached[other] = True
                    columns[end] = other
                    end += 1
                    weight = starts[other + 1] - starts[other]
                    penalties[other] += order.new_check_penalty * weight
                    penalties[other] += order.lateness_penalty * size
                penalties[other] -= order.new_check_penalty  # This check is no longer new.
        size += 1
    return columns[:size]
