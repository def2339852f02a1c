"""Choose many cheap pivots of a sparse matrix at once. Only its pattern is used.

Pivots are *independent* if they form a diagonal submatrix, and can then be eliminated together.
The Markowitz cost of a pivot is the most entries that it can fill in: the other entries of its
row times the other entries of its column.

Each row has one candidate, its entry in the lightest column. The cheapest quarter of the
candidates are kept, and of two that are not independent the dearer is dropped. Ties go by a fixed
hash, so the choice is the same on every platform.
"""

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.arrays import concatenated_ranges, tie_breaking_hash

# A sort key is an int64 with a weight or a cost in its high bits, and a hash in its low bits.
_HASH_BITS = 32
_MAX_COST_IN_KEY = 2**30
_INFINITE_KEY = np.iinfo(np.int64).max
_NO_KEY = -1
_NO_CANDIDATE = -1

# One in this many candidates is kept. Keeping more gives fewer rounds, but more fill-in.
_CHEAP_SHARE = 4

# Dense elimination updates about this many entries while a sparse round handles one.
_DENSE_SPEEDUP = 300


def independent_pivots(
    indptr: Array, indices: Array, column_weights: Array, eligible: Array | None = None
) -> tuple[Array, Array]:
    """Choose cheap, independent pivots in a CSR pattern.

    Args:
        indptr: Where each row starts in `indices`.
        indices: The column of each entry.
        column_weights: How many entries each column has, in int64.
        eligible: Which entries may be pivots. By default, all may.

    Returns:
        The rows of the pivots, ascending, and their positions in `indices`. The cheapest
        candidate is never dropped, so these are empty only if no entry is eligible.
    """
    width = column_weights.size
    row_weights = np.diff(indptr)
    rows, positions = _candidates(indptr, indices, row_weights, column_weights, eligible)
    if not rows.size:
        return rows, positions

    costs = (row_weights[rows] - 1) * (column_weights[indices[positions]] - 1)
    cutoff = costs.size // _CHEAP_SHARE
    is_cheap = costs <= np.partition(costs, cutoff)[cutoff]
    rows = rows[is_cheap]
    positions = positions[is_cheap]
    keys = _sort_keys(np.minimum(costs[is_cheap], _MAX_COST_IN_KEY), rows)

    is_cheapest = _is_cheapest_in_column(indices[positions], keys, width)
    rows = rows[is_cheapest]
    positions = positions[is_cheapest]
    keys = keys[is_cheapest]

    # Two candidates conflict if the row of the first has an entry in the column of the second.
    candidate_in_column = np.full(width, _NO_CANDIDATE)
    candidate_in_column[indices[positions]] = np.arange(rows.size)
    first = np.repeat(np.arange(rows.size), row_weights[rows])
    second = candidate_in_column[indices[concatenated_ranges(indptr[rows], row_weights[rows])]]
    is_conflict = (second != _NO_CANDIDATE) & (second != first)
    first = first[is_conflict]
    second = second[is_conflict]

    dearer = np.where(keys[first] > keys[second], first, second)
    is_pivot = np.ones(rows.size, dtype=bool)
    is_pivot[dearer] = False
    return rows[is_pivot], positions[is_pivot]


def dense_is_cheaper(shape: tuple[int, int], entry_count: int, pivot_count: int, side: int) -> bool:
    """Whether a matrix longer and wider than `side` is so full that a sparse round does not pay.

    A round costs time for each stored entry. Dense elimination costs far less for each entry,
    but visits all of them for each pivot.
    """
    height, width = shape
    dense_cost = pivot_count * height * width
    sparse_cost = _DENSE_SPEEDUP * entry_count
    return min(height, width) > side and dense_cost < sparse_cost


def _sort_keys(costs: Array, numbers: Array) -> Array:
    """Return keys that sort by cost. Those of different rows or columns, `numbers`, never tie."""
    return np.asarray((costs << _HASH_BITS) | tie_breaking_hash(numbers))


def _candidates(
    indptr: Array, indices: Array, row_weights: Array, column_weights: Array, eligible: Array | None
) -> tuple[Array, Array]:
    """Return the rows with an eligible entry, and the position of the lightest such in each."""
    entry_keys = _sort_keys(column_weights, np.arange(column_weights.size)).take(indices)
    if eligible is not None:
        entry_keys[~eligible] = _INFINITE_KEY
    nonempty_rows = np.flatnonzero(row_weights)
    least_keys = np.minimum.reduceat(entry_keys, indptr[nonempty_rows])
    has_candidate = least_keys != _INFINITE_KEY
    least_keys[~has_candidate] = _NO_KEY
    positions = np.flatnonzero(entry_keys == np.repeat(least_keys, row_weights[nonempty_rows]))
    return nonempty_rows[has_candidate], positions


def _is_cheapest_in_column(columns: Array, keys: Array, width: int) -> Array:
    """Return which candidates have the least key of all those in the same column."""
    least_keys = np.full(width, _INFINITE_KEY)
    np.minimum.at(least_keys, columns, keys)
    return np.asarray(least_keys[columns] == keys)
