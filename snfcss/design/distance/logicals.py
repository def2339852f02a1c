"""Paired bases of the logical operators.

Split the columns in three: the pivots P of H_Γ, the pivots Q of H_Δ outside P, and k free columns.
For each free column there is one X operator that is 1 there and otherwise lies in Q, and one Z
operator that is 1 there and otherwise lies in P. As P and Q are disjoint, X_i·Z_j is δ_ij.
"""

import numpy as np

from snfcss._runtime import progress
from snfcss._util import limits
from snfcss._util.types import Array
from snfcss.algebra.arrays import split_into_batches
from snfcss.algebra.sparse import keep_entries
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension, as_extension
from snfcss.design.distance.paulis import X, Z
from snfcss.design.distance.problems import DistanceProblem, problem_of
from snfcss.field.compiled_arithmetic import CompiledField
from snfcss.field.row_spaces import RowSpace, complete_to_kernel, row_space

_ROWS_IN_BATCH = 16


def logical_operators(subject: Extension | CSSCode) -> tuple[Array, Array]:
    """Return paired bases of the X-type and the Z-type logical operators.

    The rows of X are in the kernel of H_Δ, the rows of Z are in the kernel of H_Γ, and X·Zᵀ is the
    identity. They need not be light; `distance` finds a light operator.

    Args:
        subject: An extension, or a binary code.

    Returns:
        The k × n arrays X and Z, of field elements written as in `Extension.values`.

    Raises:
        InputError: If `subject` is neither an extension nor a code.
        LimitError: If the arrays would be too large to hold.

    Examples:
        >>> import snfcss
        >>> code = snfcss.CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0], [0, 0, 1, 1]])
        >>> x, z = snfcss.logical_operators(code)
        >>> x.tolist(), z.tolist()
        ([[0, 0, 1, 1]], [[1, 0, 0, 1]])
    """
    problem = problem_of(as_extension(subject))
    limits.DENSE_ENTRIES.check(2 * problem.k * problem.n, "the pair of logical bases")
    x_basis, z_basis = paired_basis_rows(problem, problem.k)
    field = problem.compiled_field
    return field.to_integers(x_basis), field.to_integers(z_basis)


def paired_basis_rows(problem: DistanceProblem, count: int) -> tuple[Array, Array]:
    """Return `count` rows of each basis, at most k, evenly spread over it."""
    gamma_space = problem.row_spaces[X]
    is_free = np.ones(problem.n, dtype=bool)
    is_free[gamma_space.pivots] = False

    hz = problem.code_patterns.matrices[Z]
    is_outside_p = is_free[hz.indices]
    delta_space_outside_p = row_space(
        keep_entries(hz, is_outside_p), problem.elements[Z][is_outside_p], problem.arithmetic
    )
    is_free[delta_space_outside_p.pivots] = False

    evenly_spread = np.arange(count) * problem.k // max(1, count)
    free_columns = np.flatnonzero(is_free)[evenly_spread]
    return (
        _kernel_vectors(delta_space_outside_p, free_columns, problem.n, problem.compiled_field),
        _kernel_vectors(gamma_space, free_columns, problem.n, problem.compiled_field),
    )


def _kernel_vectors(checks: RowSpace, free_columns: Array, n: int, field: CompiledField) -> Array:
    """For each free column, return the codeword that is 1 there and otherwise on the pivots."""
    count = free_columns.size
    vectors = np.zeros((count, n), dtype=checks.values.dtype)
    vectors[np.arange(count), free_columns] = 1
    batches = split_into_batches(vectors, _ROWS_IN_BATCH)
    for batch in progress.track_batches("logical operators", batches, count):
        field.compiled(complete_to_kernel)(checks, batch, field)
    return vectors
