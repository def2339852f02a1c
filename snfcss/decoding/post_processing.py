"""Where belief propagation stalls: solve for what is left on the least reliable columns.

This is Fossorier and Lin's ordered statistics decoding, of order 0 and over GF(q). The solution
lies on the first independent columns, in the order of doubt.
"""

import numpy as np

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss.algebra.sparse import row_of_entries
from snfcss.field.compiled_arithmetic import CompiledField
from snfcss.field.row_reduction import row_reduce

_FIRST_COLUMNS = 32


def solution(
    by_column: Sparse, remainder: Array, doubt: Array, field: CompiledField
) -> Array | None:
    """Return elements whose syndrome is `remainder`, or None if the limit's columns have none.

    `by_column` is the transposed matrix, with field elements. More columns would not change a
    solution that is found, so few are tried first.
    """
    order = np.argsort(-doubt, kind="stable")[: limits.POST_PROCESSED_COLUMNS]
    failed, count = np.flatnonzero(remainder), 0
    while count < order.size:
        count = max(_FIRST_COLUMNS, 2 * count)
        part = by_column[columns := order[:count]]
        rows, places = np.unique(part.indices, return_inverse=True)
        if not np.isin(failed, rows).all():
            continue
        system = np.zeros((rows.size, columns.size + 1), dtype=np.int64)
        system[places, row_of_entries(part)], system[:, -1] = part.data, remainder[rows]
        pivots = np.empty(min(system.shape), dtype=np.int64)
        pivots = pivots[: field.compiled(row_reduce)(system, pivots, field)]
        if columns.size not in pivots:
            found = np.zeros(doubt.size, dtype=np.uint16)
            found[columns[pivots]] = system[: pivots.size, -1]
            return found
    return None
