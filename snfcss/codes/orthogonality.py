"""The tests that X checks are orthogonal to Z checks: over GF(2), and over GF(q).

The second multiplies the checks out in the field. It does not use the congruences, so it is an
independent test of whatever solved them, and it accepts terms that cancel other than in pairs.
"""

from collections.abc import Iterator

import numpy as np

from snfcss._util.types import Array, Sparse
from snfcss._util.wording import count_with_noun
from snfcss.algebra.sparse import row_of_entries
from snfcss.codes.tanner import TannerGraph, check_overlap_limit
from snfcss.errors import InputError, NotOrthogonalError
from snfcss.field.arithmetic import ELEMENTS_PER_BATCH, arithmetic
from snfcss.field.field import Field

# So many columns still let the message fit a line or two.
_MOST_COLUMNS_IN_MESSAGE = 9


def check_even_overlaps(hx: Sparse, hz: Sparse) -> None:
    """Raise an error that names the first two checks which share an odd number of columns."""
    check_overlap_limit(hx, hz)
    shared_counts = (hx @ hz.T).tocsr()
    if not (shared_counts.data & 1).any():
        return
    shared_counts.sort_indices()
    first_odd = np.flatnonzero(shared_counts.data & 1)[0]
    x_check = int(row_of_entries(shared_counts)[first_odd])
    z_check = int(shared_counts.indices[first_odd])
    columns = np.intersect1d(hx[[x_check]].indices, hz[[z_check]].indices).tolist()
    column_list = ", ".join(map(str, columns[:_MOST_COLUMNS_IN_MESSAGE]))
    if len(columns) > _MOST_COLUMNS_IN_MESSAGE:
        column_list += ", …"
    raise InputError(
        f"X check {x_check} and Z check {z_check} share {count_with_noun(len(columns), 'column')} "
        f"({column_list}); checks of a CSS code share an even number"
    )


def check_orthogonal(graph: TannerGraph, field: Field, exponents: Array) -> None:
    """Raise an error that lists the pairs of checks at which H_Γ·H_Δᵀ is not zero, if any."""
    pairs = list(_non_orthogonal_checks(graph, field, exponents))
    if not pairs:
        return
    x_check, z_check = pairs[0]
    message = f"X check {x_check} and Z check {z_check} are not orthogonal over {field}"
    if len(pairs) > 1:
        message += f", and {count_with_noun(len(pairs) - 1, 'more pair')}"
    raise NotOrthogonalError(message, pairs)


def _non_orthogonal_checks(
    graph: TannerGraph, field: Field, exponents: Array
) -> Iterator[tuple[int, int]]:
    """Yield each X check and Z check for which the sum of γ·δ over their overlap is not zero."""
    operations = arithmetic(field)
    overlaps = graph.overlaps
    all_bounds = np.append(overlaps.starts, overlaps.term_count)
    # Elements of a large field take much memory, so the overlaps go through in pieces.
    for first_overlap in range(0, overlaps.starts.size, ELEMENTS_PER_BATCH):
        bounds = all_bounds[first_overlap : first_overlap + ELEMENTS_PER_BATCH + 1]
        terms = slice(bounds[0], bounds[-1])
        x_variables = overlaps.x_variables[terms]
        z_variables = overlaps.z_variables[terms]
        products = operations.multiply(
            operations.alpha_power(exponents.take(x_variables)),
            operations.alpha_power(exponents.take(z_variables)),
        )
        starts = bounds[:-1] - bounds[0]
        is_nonzero = operations.is_nonzero(operations.sums_of_runs(products, starts))
        failing_starts = starts[is_nonzero]
        x_checks = graph.row_of(x_variables[failing_starts])
        z_checks = graph.row_of(z_variables[failing_starts])
        yield from zip(x_checks.tolist(), z_checks.tolist(), strict=True)
