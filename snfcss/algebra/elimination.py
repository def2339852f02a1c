"""Sparse elimination of ±1 pivots: the start of a Smith reduction, valid for every modulus.

Each step is a unimodular change of variables, after which its pivot rows read ±y = 0. So each
pivot is an invariant factor 1. A step is a contraction where many columns have just two entries,
and otherwise a round. What is left at the end is the core.
"""

import math
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from snfcss._runtime import progress
from snfcss._util.types import Array, Sparse
from snfcss.algebra.blocks import Block, Remainder, dense_blocks
from snfcss.algebra.contraction import Contraction, contract
from snfcss.algebra.right_sides import PivotColumns, RowOperations
from snfcss.algebra.rounds import Round, take_round

EliminationStep: TypeAlias = Round | Contraction

# Sparse rounds are cheap on a smaller matrix however full it is, and may leave no core at all.
_DEFAULT_DENSE_SIDE = 500


@dataclass(frozen=True)
class Elimination:
    """The outcome of sparse elimination.

    A row or column that is in no step and no block has become zero.

    Attributes:
        steps: The changes of variables, in the order in which they were made.
        blocks: The connected parts of the core.
        row_operations: What the steps do to a right side, if that was recorded.
    """

    steps: tuple[EliminationStep, ...]
    blocks: tuple[Block, ...]
    row_operations: RowOperations | None = None

    @property
    def core_side(self) -> int:
        """The most pivots that one block of the core could have."""
        return max((min(block.matrix.shape) for block in self.blocks), default=0)


def eliminate(
    matrix: Sparse | Array,
    dense_side: int = _DEFAULT_DENSE_SIDE,
    *,
    with_row_operations: bool = False,
) -> Elimination:
    """Eliminate until no ±1 is left or a step could overflow.

    While both sides of the matrix exceed `dense_side`, also stop once dense methods are cheaper.
    A dense matrix is one whose entries are too large for int64. It is only split into blocks.
    """
    height, width = matrix.shape
    if isinstance(matrix, np.ndarray):
        blocks = dense_blocks(matrix, np.arange(height), np.arange(width))
        return Elimination(steps=(), blocks=blocks, row_operations=RowOperations(()))
    return Eliminator(matrix, dense_side, with_row_operations=with_row_operations).finish()


class Eliminator:
    """An `eliminate` that can be paused.

    Attributes:
        remainder: What the steps so far have left.
    """

    def __init__(
        self,
        matrix: Sparse,
        dense_side: int = _DEFAULT_DENSE_SIDE,
        *,
        with_row_operations: bool = False,
    ) -> None:
        height, width = matrix.shape
        rows = np.arange(height, dtype=np.int32)
        self.remainder = Remainder(matrix, rows, np.arange(width, dtype=np.int32))
        self._width = width
        self._dense_side = dense_side
        self._steps: list[EliminationStep] = []
        self._pivot_columns: list[PivotColumns] | None = [] if with_row_operations else None
        self._is_stuck = False

    def take_steps(self, most_weight: float = math.inf) -> None:
        """Go on until there is no step, or the average row and column are both heavier."""
        with progress.task("elimination", self.remainder.rows.size) as advance:
            while self.remainder.rows.size and not self._is_stuck:
                matrix = self.remainder.matrix
                if matrix.nnz > most_weight * max(matrix.shape):
                    return
                self._take_step()
                advance(matrix.shape[0] - self.remainder.rows.size)

    def finish(self) -> Elimination:
        """Take all steps that are left, and split the core."""
        self.take_steps()
        recorded = self._pivot_columns
        row_operations = None if recorded is None else RowOperations(tuple(recorded))
        return Elimination(tuple(self._steps), tuple(self.remainder.blocks()), row_operations)

    def _take_step(self) -> None:
        outcome = contract(self.remainder, self._width, self._pivot_columns) or take_round(
            self.remainder, self._width, self._dense_side, self._pivot_columns
        )
        if outcome is None:
            self._is_stuck = True
        else:
            step, self.remainder = outcome
            self._steps.append(step)
