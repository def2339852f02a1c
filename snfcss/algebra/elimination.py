"""Sparse elimination of ±1 pivots: the start of a Smith reduction, valid for every modulus.

Each step is a unimodular change of variables, after which its pivot rows read ±y = 0. So each
pivot is an invariant factor 1. A step is a contraction where many columns have just two entries,
and otherwise a round. What is left at the end is the core.
"""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy.sparse import csr_array

from snfcss._runtime import progress
from snfcss._util.types import Array, Sparse
from snfcss.algebra.blocks import Block, Remainder
from snfcss.algebra.contraction import Contraction, contract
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
    """

    steps: tuple[EliminationStep, ...]
    blocks: tuple[Block, ...]


def eliminate(matrix: Sparse | Array, dense_side: int = _DEFAULT_DENSE_SIDE) -> Elimination:
    """Eliminate until no ±1 is left or a step could overflow.

    While both sides of the matrix exceed `dense_side`, also stop once dense methods are cheaper.
    A dense matrix is one whose entries are too large for int64. It is only split into blocks.
    """
    if isinstance(matrix, np.ndarray):
        return Elimination(steps=(), blocks=_dense_blocks(matrix))

    width = matrix.shape[1]
    remainder = _initial_remainder(matrix)
    steps: list[EliminationStep] = []
    with progress.task("elimination", remainder.rows.size) as advance:
        while remainder.rows.size:
            outcome = contract(remainder, width) or take_round(remainder, width, dense_side)
            if outcome is None:
                break
            previous_height = remainder.rows.size
            step, remainder = outcome
            steps.append(step)
            advance(previous_height - remainder.rows.size)
    return Elimination(tuple(steps), tuple(remainder.blocks()))


def _initial_remainder(matrix: Sparse) -> Remainder:
    height, width = matrix.shape
    return Remainder(matrix, np.arange(height, dtype=np.int32), np.arange(width, dtype=np.int32))


def _dense_blocks(matrix: Array) -> tuple[Block, ...]:
    """Split a dense matrix into connected parts, which its pattern of nonzeros shows."""
    pattern = _initial_remainder(csr_array(matrix != 0))
    return tuple(
        Block(block.rows, block.columns, matrix[np.ix_(block.rows, block.columns)])
        for block in pattern.blocks()
    )
