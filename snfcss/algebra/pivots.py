"""Choose many cheap pivots of a sparse matrix at once. Only its pattern is used."""

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.arrays import concatenated_ranges, scrambled

_NEVER = np.iinfo(np.int64).max
_CHEAPEST_SHARE = 4
_DENSE_ADVANTAGE = 300


def independent_pivots(
    indptr: Array, indices: Array, heights: Array, eligible: Array | None = None
) -> tuple[Array, Array]:
    """Return the rows, ascending, and the CSR positions of pivots that form a diagonal submatrix.

    Each row offers its eligible entry in the lightest column. The cheapest quarter of the offers
    by Markowitz cost compete, and of two that meet in a row or column the dearer withdraws. Ties
    go by a fixed hash, so the choice is the same on every platform. The cheapest offer always
    stays: the result is empty only if no entry is eligible.
    """
    lengths, width = np.diff(indptr), heights.size
    keys = ((heights << 32) | scrambled(np.arange(width))).take(indices)
    if eligible is not None:
        keys[~eligible] = _NEVER
    filled = np.flatnonzero(lengths)
    best = np.minimum.reduceat(keys, indptr[filled])
    rows = filled[best != _NEVER]
    best[best == _NEVER] = -1
    positions = np.flatnonzero(keys == np.repeat(best, lengths[filled]))
    if not rows.size:
        return rows, positions

    costs = (lengths[rows] - 1) * (heights[indices[positions]] - 1)
    cut = costs.size // _CHEAPEST_SHARE
    cheap = costs <= np.partition(costs, cut)[cut]
    rows, positions = rows[cheap], positions[cheap]
    priorities = (np.minimum(costs[cheap], 2**30) << 32) | scrambled(rows)

    owner = np.full(width, _NEVER)
    np.minimum.at(owner, indices[positions], priorities)
    first = owner[indices[positions]] == priorities
    rows, positions, priorities = rows[first], positions[first], priorities[first]

    offer_in_column = np.full(width, -1)
    offer_in_column[indices[positions]] = np.arange(rows.size)
    one = np.repeat(np.arange(rows.size), lengths[rows])
    other = offer_in_column[indices[concatenated_ranges(indptr[rows], lengths[rows])]]
    meet = (other >= 0) & (other != one)
    one, other = one[meet], other[meet]
    stays = np.ones(rows.size, dtype=bool)
    stays[np.where(priorities[one] > priorities[other], one, other)] = False
    return rows[stays], positions[stays]


def dense_is_cheaper(shape: tuple[int, int], entries: int, pivots: int, side: int) -> bool:
    """Whether a matrix longer and wider than `side` is so full that a sparse round does not pay.

    A round costs time for each stored entry. Dense elimination costs far less for each entry,
    but visits all of them for each pivot.
    """
    return min(shape) > side and pivots * shape[0] * shape[1] < _DENSE_ADVANTAGE * entries
