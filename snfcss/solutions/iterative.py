"""The paper's heuristic: start from random exponents, and repair one at a time.

The paper gives no rule for the repairs. Ours is that of min-conflicts search: take a random
violated congruence, and satisfy it by the one of its variables that leaves the fewest violated.
Ties go to the variable that has rested longest, and a few steps are random, to leave dead ends.
"""

from itertools import pairwise

import numpy as np

from snfcss._runtime import progress
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import count_with_noun
from snfcss.algebra.residues import exact_product, residues
from snfcss.algebra.sampling import uniform_residues
from snfcss.errors import StalledError

DEFAULT_MAX_STEPS = 1_000_000
_RANDOM_STEP_ODDS = 32
_STEPS_AT_ONCE = 4096


def repaired(matrix: Sparse, modulus: int, max_steps: int, rng: np.random.Generator) -> Array:
    """Return a solution of A·v ≡ 0, for A with entries ±1. Raise `StalledError` at the limit."""
    start = uniform_residues(rng, modulus, (matrix.shape[1], 1))
    state = _State(matrix, modulus, start)
    step = 0
    with progress.task("repairs", max_steps) as advance:
        while state.violated and step < max_steps:
            # Always draw as many, so that a longer limit continues the same walk.
            for chance in rng.integers(2**62, size=_STEPS_AT_ONCE).tolist()[: max_steps - step]:
                if state.violated:
                    step += 1
                    state.repair(chance, step)
            advance(_STEPS_AT_ONCE)
    if state.violated:
        raise StalledError(
            f"the iterative method stalled: after {count_with_noun(step, 'step')}, "
            f"{len(state.violated):,} of {count_with_noun(matrix.shape[0], 'congruence')} still fail. "
            "Allow more steps, or take the method smith, which always works"
        )
    return np.array(state.values, dtype=start.dtype)


class _State:
    """Exponents, the error A·v of each congruence, and the violated ones in a list."""

    def __init__(self, matrix: Sparse, modulus: int, start: Array) -> None:
        self._modulus = modulus
        self._rows, self._columns = _entries(matrix), _entries(matrix.T.tocsr())
        self.values: list[int] = start[:, 0].tolist()
        self._errors: list[int] = residues(exact_product(matrix, start), modulus)[:, 0].tolist()
        self._last_changed = [0] * len(self.values)
        self.violated = [row for row, error in enumerate(self._errors) if error]
        self._position = {row: position for position, row in enumerate(self.violated)}

    def repair(self, chance: int, step: int) -> None:
        """Take one step. `chance` is a large random number."""
        chance, position = divmod(chance, len(self.violated))
        row = self.violated[position]
        moves = [(variable, -sign * self._errors[row]) for variable, sign in self._rows[row]]
        chance, dice = divmod(chance, _RANDOM_STEP_ODDS)
        variable, change = min(moves, key=self._cost) if dice else moves[chance % len(moves)]
        self.values[variable] = (self.values[variable] + change) % self._modulus
        self._last_changed[variable] = step
        for row, sign in self._columns[variable]:
            self._set_error(row, (self._errors[row] + sign * change) % self._modulus)

    def _cost(self, move: tuple[int, int]) -> tuple[int, int]:
        variable, change = move
        broken = 0
        for row, sign in self._columns[variable]:
            error = self._errors[row]
            broken += ((error + sign * change) % self._modulus != 0) - (error != 0)
        return broken, self._last_changed[variable]

    def _set_error(self, row: int, error: int) -> None:
        if error and not self._errors[row]:
            self._position[row] = len(self.violated)
            self.violated.append(row)
        elif self._errors[row] and not error:
            position, last = self._position.pop(row), self.violated.pop()
            if last != row:
                self.violated[position], self._position[last] = last, position
        self._errors[row] = error


def _entries(matrix: Sparse) -> list[list[tuple[int, int]]]:
    """Return the (column, entry) pairs of each row."""
    entries = list(zip(matrix.indices.tolist(), matrix.data.tolist(), strict=True))
    return [entries[start:stop] for start, stop in pairwise(matrix.indptr.tolist())]
