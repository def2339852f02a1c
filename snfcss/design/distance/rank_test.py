"""The rank test on one support, compiled: does it carry a codeword, and is that a stabiliser?"""

from typing import NamedTuple

import numpy as np

from snfcss._runtime.compiling import compilable
from snfcss._util.types import Array
from snfcss.design.distance.problems import Side
from snfcss.field.compiled_arithmetic import negative
from snfcss.field.row_reduction import row_reduce
from snfcss.field.row_spaces import row_space_contains

INDEPENDENT, TRIVIAL, LOGICAL = 0, 1, 2


class Word(NamedTuple):
    """A logical operator: its type's index, its columns in ascending order, and its elements."""

    kind: int
    support: Array
    values: Array

    @property
    def key(self) -> tuple[int, bytes]:
        """What two operators have in common if their types and supports are equal."""
        return self.kind, self.support.tobytes()


class Scratch(NamedTuple):
    """Room for the test, which leaves `numbers` and `vector` zero, as it finds them."""

    numbers: Array
    vector: Array
    word: Array
    """The codeword that was found, with an element for each column of the support."""


def scratch_for(side: Side) -> Scratch:
    """Return new room, for one thread."""
    height, width = side.checks.row_starts.size - 1, side.checks.column_starts.size - 1
    vector, word = np.zeros((2, width), dtype=side.values.dtype)
    return Scratch(np.zeros(height, dtype=np.int64), vector, word)


def first_logical(kind: int, side: Side, supports: list[Array]) -> Word | None:
    """Return a logical operator on the first of these supports that carries one."""
    if not supports:
        return None
    scratch, test = scratch_for(side), side.field.compiled(classify)
    for support in supports:
        if test(side, support.astype(np.uint32), scratch, True) == LOGICAL:
            used = np.flatnonzero(scratch.word[: support.size])
            used = used[np.argsort(support[used])]
            return Word(kind, support[used].astype(np.int64), scratch.word[used])
    return None


@compilable
def classify(side: Side, support: Array, scratch: Scratch, may_be_logical: bool) -> int:
    """Say whether the checks' columns there are independent, or carry a logical operator.

    A caller who knows that none is so light saves the second question.
    """
    if _is_row(side, support):
        return TRIVIAL
    _, _, starts, rows, entries = side.checks
    numbers, vector, word = scratch
    height = 0
    for column in support:
        for t in range(starts[column], starts[column + 1]):
            if numbers[rows[t]] == 0:
                height += 1
                numbers[rows[t]] = height
    matrix = np.zeros((height, support.size), dtype=vector.dtype)
    for j, column in enumerate(support):
        for t in range(starts[column], starts[column + 1]):
            matrix[numbers[rows[t]] - 1, j] = side.values[entries[t]]
    for column in support:
        for t in range(starts[column], starts[column + 1]):
            numbers[rows[t]] = 0
    pivots = np.empty(support.size, dtype=np.int64)
    rank = row_reduce(matrix, pivots, side.field)
    if rank == support.size:
        return INDEPENDENT
    before = 0
    for free in range(support.size if may_be_logical else 0):
        if before < rank and pivots[before] == free:
            before += 1
            continue
        word[: support.size] = 0
        word[free] = 1
        for row in range(before):
            word[pivots[row]] = negative(matrix[row, free], side.field)
        if not side.row_space.pivots.size:
            return LOGICAL
        weight = 0
        for j, column in enumerate(support):
            vector[column] = word[j]
            weight += int(word[j] != 0)
        if not row_space_contains(side.row_space, vector, weight, side.field):
            vector[:] = 0
            return LOGICAL
    return TRIVIAL


@compilable
def _is_row(side: Side, support: Array) -> bool:
    """Whether this is the support of one stabiliser row. Its other codewords have lighter twins."""
    row_starts, columns, starts, rows, _ = side.stabilisers
    for t in range(starts[support[0]], starts[support[0] + 1]):
        row = columns[row_starts[rows[t]] : row_starts[rows[t] + 1]]
        shared = 0
        for column in row if row.size == support.size else row[:0]:
            for other in support:
                shared += int(column == other)
        if shared == support.size:
            return True
    return False
