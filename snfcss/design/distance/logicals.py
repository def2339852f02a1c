"""Paired bases of the logical operators.

Split the columns in three: the pivots P of H_Γ, the pivots Q of H_Δ outside P, and the k others.
For each of the others there is one X operator that is 1 there and otherwise lies in Q, and one Z
operator that is 1 there and otherwise lies in P. As P and Q are disjoint, X_i·Z_j is δ_ij.
"""

import numpy as np

from snfcss._runtime import progress
from snfcss._util import limits
from snfcss._util.types import Array
from snfcss.algebra.arrays import split_into_batches
from snfcss.algebra.sparse import kept_entries
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension, as_extension
from snfcss.design.distance.problems import Sides, sides_of
from snfcss.field.row_spaces import complete_to_kernel, row_space

_BATCH = 16


def logical_operators(subject: Extension | CSSCode) -> tuple[Array, Array]:
    """Return the k × n arrays X and Z of field elements, with X·Zᵀ = I.

    The rows of X are in the kernel of H_Δ, and those of Z in the kernel of H_Γ. They are a basis
    of the logical operators, and need not be light.

    >>> x, z = logical_operators(CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0], [0, 0, 1, 1]]))
    >>> x.tolist(), z.tolist()
    ([[0, 0, 1, 1]], [[1, 0, 0, 1]])
    """
    sides = sides_of(as_extension(subject))
    limits.DENSE_ENTRIES.check(2 * sides.k * sides.layout.code.n, "the pair of logical bases")
    x, z = paired_rows(sides, sides.k)
    return sides.loops.unpacked(x), sides.loops.unpacked(z)


def paired_rows(sides: Sides, count: int) -> list[Array]:
    """Return `count` rows of each basis, at most k, evenly spread over it."""
    hz, loops = sides.layout.code.hz, sides.loops
    is_free = np.ones(hz.shape[1], dtype=bool)
    is_free[sides.row_spaces[0].pivots] = False
    outside = kept_entries(hz, kept := is_free[hz.indices])
    forms = row_space(outside, sides.elements[1][kept], sides.arithmetic), sides.row_spaces[0]
    is_free[forms[0].pivots] = False
    columns = np.flatnonzero(is_free)[np.arange(count) * sides.k // max(1, count)]
    bases = [np.zeros((count, hz.shape[1]), dtype=form.values.dtype) for form in forms]
    for form, basis in zip(forms, bases, strict=True):
        basis[np.arange(count), columns] = 1
        for batch in progress.tracked(
            "logical operators", split_into_batches(basis, _BATCH), count
        ):
            loops.compiled(complete_to_kernel)(form, batch, loops)
    return bases
