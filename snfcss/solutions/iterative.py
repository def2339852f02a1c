"""The paper's iterative heuristic: start from random exponents, and repair one at a time.

The paper gives no rule for the repairs. Ours is that of min-conflicts search: take a random
violated congruence, and satisfy it by the one of its variables that leaves the fewest violated.
Ties go to the variable that has been unchanged for longest. A few steps take a random variable
instead, so that the search can leave a dead end.
"""

from itertools import pairwise
from typing import TypeAlias

import numpy as np

from snfcss._runtime import progress
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import count_with_noun
from snfcss.algebra.residues import exact_product, reduce_mod
from snfcss.algebra.sampling import uniform_residues
from snfcss.errors import StalledError
from snfcss.field.sizes import exponent_of_minus_one

DEFAULT_MAX_STEPS = 1_000_000

# One step in so many takes a random variable.
_RANDOM_STEP_ODDS = 32
# A call to the generator costs more than a step, so it is asked for many numbers at once.
_STEPS_IN_BATCH = 4096
# Each step makes all its choices from one number below this bound, which is ample for them.
_RANDOM_NUMBER_BOUND = 2**62

_Move: TypeAlias = tuple[int, int]
"""A variable, and the amount to add to it."""


def solve_iteratively(
    matrix: Sparse, modulus: int, max_steps: int, rng: np.random.Generator
) -> Array:
    """Return a solution of the congruences, whose entries are ±1, or raise `StalledError`."""
    congruence_count, variable_count = matrix.shape
    start = uniform_residues(rng, modulus, (variable_count, 1))
    search = _MinConflictsSearch(matrix, modulus, start)
    step = 0
    with progress.task("repairs", max_steps) as advance:
        while search.violated and step < max_steps:
            # A whole batch is drawn even near the limit, so a higher one continues the same walk.
            random_numbers = rng.integers(_RANDOM_NUMBER_BOUND, size=_STEPS_IN_BATCH).tolist()
            for random_number in random_numbers[: max_steps - step]:
                if not search.violated:
                    break
                step += 1
                search.repair_one(random_number, step)
            advance(_STEPS_IN_BATCH)
    if search.violated:
        raise StalledError(
            f"the iterative method stalled: after {count_with_noun(step, 'step')}, "
            f"{len(search.violated):,} of {count_with_noun(congruence_count, 'congruence')} "
            "still fail. Allow more steps, or take the method smith, which always works"
        )
    return np.array(search.exponents, dtype=start.dtype)


class _MinConflictsSearch:
    """The state of the search. A step touches few entries, so it is all in Python's own lists.

    Attributes:
        exponents: The current value of each variable.
        violated: The rows of A whose residual, the entry of A·v − b, is not zero. They are in
            no particular order, so that one can be drawn, added or removed in constant time.
    """

    def __init__(self, matrix: Sparse, modulus: int, start: Array) -> None:
        self._modulus = modulus
        self._entries_of_row = _entries_by_row(matrix)
        self._entries_of_variable = _entries_by_row(matrix.T.tocsr())
        self.exponents: list[int] = start[:, 0].tolist()
        self._step_of_last_change = [0] * len(self.exponents)
        residuals = reduce_mod(
            exact_product(matrix, start) - exponent_of_minus_one(modulus), modulus
        )
        self._residuals: list[int] = residuals[:, 0].tolist()
        self.violated = [row for row, residual in enumerate(self._residuals) if residual]
        self._position_in_violated = {row: position for position, row in enumerate(self.violated)}

    def repair_one(self, random_number: int, step: int) -> None:
        """Satisfy one violated congruence. Each choice takes a digit of the random number."""
        random_number, position = divmod(random_number, len(self.violated))
        row = self.violated[position]
        residual = self._residuals[row]
        moves = [(variable, -sign * residual) for variable, sign in self._entries_of_row[row]]
        random_number, kind_of_step = divmod(random_number, _RANDOM_STEP_ODDS)
        if kind_of_step == 0:
            variable, change = moves[random_number % len(moves)]
        else:
            variable, change = min(moves, key=self._cost)

        self.exponents[variable] = (self.exponents[variable] + change) % self._modulus
        self._step_of_last_change[variable] = step
        for row, sign in self._entries_of_variable[variable]:
            self._set_residual(row, (self._residuals[row] + sign * change) % self._modulus)

    def _cost(self, move: _Move) -> tuple[int, int]:
        """Return how many more congruences a move leaves violated, and then what breaks a tie."""
        variable, change = move
        more_violated = 0
        for row, sign in self._entries_of_variable[variable]:
            residual = self._residuals[row]
            if residual == 0:
                more_violated += 1  # The change is never zero, so it breaks whatever holds.
            elif (residual + sign * change) % self._modulus == 0:
                more_violated -= 1
        return more_violated, self._step_of_last_change[variable]

    def _set_residual(self, row: int, residual: int) -> None:
        """Store a row's new residual, and keep the list of violated rows in step with it."""
        old_residual = self._residuals[row]
        self._residuals[row] = residual
        if residual and not old_residual:
            self._position_in_violated[row] = len(self.violated)
            self.violated.append(row)
        elif old_residual and not residual:
            # The last row of the list fills the gap.
            position = self._position_in_violated.pop(row)
            last_row = self.violated.pop()
            if last_row != row:
                self.violated[position] = last_row
                self._position_in_violated[last_row] = position


def _entries_by_row(matrix: Sparse) -> list[list[tuple[int, int]]]:
    """Return the (column, entry) pairs of each row."""
    entries = list(zip(matrix.indices.tolist(), matrix.data.tolist(), strict=True))
    return [entries[start:stop] for start, stop in pairwise(matrix.indptr.tolist())]
