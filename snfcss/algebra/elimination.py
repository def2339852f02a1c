"""Sparse elimination of ±1 pivots: the start of a Smith reduction, valid for every modulus.

Each step is a unimodular change of variables, after which its pivot rows read ±y = 0. So each
pivot is an invariant factor 1. What is left is the core.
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

Step: TypeAlias = Round | Contraction


@dataclass(frozen=True)
class Elimination:
    """The steps, and the core that they leave. Rows and columns in neither have become zero."""

    shape: tuple[int, int]
    steps: tuple[Step, ...]
    blocks: tuple[Block, ...]


def eliminate(matrix: Sparse | Array, side: int = 500) -> Elimination:
    """Eliminate until no ±1 is left or a step could overflow.

    While the matrix is longer and wider than `side`, also stop once dense methods are cheaper.
    """
    height, width = matrix.shape
    numbers = np.arange(height, dtype=np.int32), np.arange(width, dtype=np.int32)
    if isinstance(matrix, np.ndarray):
        parts = Remainder(csr_array(matrix != 0), *numbers).blocks()
        blocks = (Block(p.rows, p.columns, matrix[np.ix_(p.rows, p.columns)]) for p in parts)
        return Elimination((height, width), (), tuple(blocks))
    rest = Remainder(matrix, *numbers)
    steps: list[Step] = []
    with progress.task("elimination", rest.rows.size) as advance:
        while rest.rows.size and (taken := contract(rest, width) or take_round(rest, width, side)):
            advance(rest.rows.size - taken[1].rows.size)
            step, rest = taken
            steps.append(step)
    return Elimination((height, width), tuple(steps), tuple(rest.blocks()))
