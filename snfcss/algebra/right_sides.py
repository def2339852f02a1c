"""What sparse elimination does to the right side b of A·v ≡ b.

A step of elimination changes the variables so that each of its pivot rows reads ±y = b_i. That
fixes y, and the other rows then move their multiples of y to the right side. A kernel has b = 0,
and so needs no record of this.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from snfcss._util.types import Array, Sparse
from snfcss.algebra.residues import exact_product, reduce_mod


class PivotColumns(NamedTuple):
    """The columns of one step's new variables. Rows and columns are numbered as in the input.

    Attributes:
        pivot_rows: The row of each pivot.
        columns: The column of each pivot.
        signs: The value of each pivot, which is ±1.
        rows: The rows in which these columns may have entries, the pivots' own included.
        entries: A row for each of those, with a column for each pivot.
    """

    pivot_rows: Array
    columns: Array
    signs: Array
    rows: Array
    entries: Sparse


@dataclass(frozen=True)
class RowOperations:
    """The operations that clear a right side in all pivot rows.

    Attributes:
        steps: Their pivots, in the order in which they are cleared.
        is_triangle: Whether the pivots form a triangle in the input. A new variable is then the
            value of its row as it was given, and not as the steps before have left it.
    """

    steps: tuple[PivotColumns, ...]
    is_triangle: bool = False

    def apply(self, right_side: Array, width: int, modulus: int) -> tuple[Array, Array]:
        """Return the new variables that solve the pivot rows, unreduced, and what is left of b."""
        variables = np.zeros(width, dtype=right_side.dtype)
        left_over = right_side.copy()
        for step in self.steps:
            values = step.signs * left_over[step.pivot_rows]
            moved = exact_product(step.entries, values[:, None])[:, 0]
            left_over[step.rows] = reduce_mod(left_over[step.rows] - moved, modulus)
            if self.is_triangle:
                values = step.signs * right_side[step.pivot_rows]
            variables[step.columns] = values
        return variables, left_over

    def trace_back(self, combinations: Array, modulus: int) -> None:
        """Turn each column from a combination of the rows that are left into one of the input's.

        This is the transpose of `apply`, and works in place.
        """
        for step in reversed(self.steps):
            sums = exact_product(step.entries.T.tocsr(), combinations[step.rows])
            combinations[step.pivot_rows] = reduce_mod(-step.signs[:, None] * sums, modulus)
