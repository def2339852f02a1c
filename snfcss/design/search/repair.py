"""Repair a solution by local moves inside the module, until it meets a set of inequations.

This only proposes. What it returns is a solution, but its distance has still to be proved.
"""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, vstack

from snfcss._runtime import progress
from snfcss._runtime.clock import Clock
from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import concatenated_ranges, indptr_from_lengths, run_starts
from snfcss.algebra.cycles import cycle_solutions
from snfcss.algebra.residues import residues
from snfcss.design.search.cycle_conditions import Inequations
from snfcss.solutions.space import SolutionSpace

LARGEST_M = 20
"""Residues then multiply and add up within int64. In a larger field, few sums are 0 by chance."""
_MOST_BASIS_ENTRIES = 2_000_000
_CERTAINTY_BITS, _MOST_STEPS, _PATIENCE, _DRAWS = 48, 255, 400, 8


def moves_of(space: SolutionSpace) -> Sparse:
    """Return solutions to add, one in each row: short cycles of A, and a basis if it is small."""
    moves, classes = cycle_solutions(space.matrix), space.classes
    if len(classes.orders) * moves.shape[1] <= _MOST_BASIS_ENTRIES:
        moves = vstack([moves, csr_array(classes.basis())], format="csr")
    return moves


class Repairer:
    """Takes a support that is not cleared, and a move that changes one of its sums. It adds the
    multiple of the move that leaves the fewest supports, unless that is more than before.
    """

    def __init__(
        self, space: SolutionSpace, moves: Sparse, wanted: Inequations, rng: np.random.Generator
    ) -> None:
        self._modulus, self._moves, self._rng = space.modulus, moves, rng
        # A sum that is 0 on the whole module can clear nothing. Any other is 0 on a third at most.
        is_free = np.zeros(wanted.owners.size, dtype=bool)
        for _ in range(_CERTAINTY_BITS // 2):
            unknown = np.flatnonzero(~is_free)
            sample = space.classes.sample_exponents(1, seed=rng)[0]
            is_free[unknown] = residues(wanted.sums[unknown] @ sample, self._modulus) != 0
        self._sums, owners = wanted.sums[np.flatnonzero(is_free)], wanted.owners[is_free]
        self._starts = np.append(run_starts(owners), owners.size)
        self._owners = np.arange(self._starts.size - 1).repeat(np.diff(self._starts))

    def repaired(self, exponents: Array, clock: Clock) -> Array | None:
        """Return a solution that clears every support it can, or None once there is no progress."""
        exponents, values = exponents.copy(), residues(self._sums @ exponents, self._modulus)
        is_left = np.bincount(self._owners, values != 0) == 0
        left, idle = set(np.flatnonzero(is_left).tolist()), 0
        with progress.task("repair", len(left)) as advance:
            while left:
                if clock.is_up or (idle := idle + 1) > _PATIENCE:
                    return None
                before = len(left)
                if (move := self._move_for(sorted(left)[self._rng.integers(before)])) is not None:
                    self._take(move, exponents, values, left)
                idle *= len(left) == before
                advance(before - len(left))
        return exponents

    def _move_for(self, support: int) -> int | None:
        """Return the shortest of a few moves that change a sum of this support."""
        row = int(self._rng.integers(*self._starts[support : support + 2]))
        moves, _ = self._rates(self._sums, row, self._moves_by_variable)
        if not moves.size:
            return None
        drawn, indptr = self._rng.choice(moves, self._rng.integers(_DRAWS) + 1), self._moves.indptr
        return int(drawn[(indptr[drawn + 1] - indptr[drawn]).argmin()])

    def _take(self, move: int, exponents: Array, values: Array, left: set[int]) -> None:
        changed, rates = self._rates(self._moves, move, self._sums_by_variable)
        supports = np.unique(self._owners[changed])
        lengths = self._starts[supports + 1] - self._starts[supports]
        rows = concatenated_ranges(self._starts[supports], lengths)
        slopes = np.zeros(rows.size, dtype=np.int64)
        slopes[rows.searchsorted(changed)] = rates
        count = min(self._modulus - 1, _MOST_STEPS)
        steps = 1 + self._rng.choice(self._modulus - 1, count, replace=False)
        is_zero = residues(values[rows, None] + slopes[:, None] * steps, self._modulus) == 0
        stays = np.logical_and.reduceat(is_zero, indptr_from_lengths(lengths)[:-1])
        best, were_left = stays.sum(axis=0).argmin(), left.intersection(supports.tolist())
        if stays[:, best].sum() <= len(were_left):
            entries = slice(*self._moves.indptr[move : move + 2])
            variables, shifts = self._moves.indices[entries], self._moves.data[entries]
            exponents[variables] = (exponents[variables] + steps[best] * shifts) % self._modulus
            values[changed] = (values[changed] + steps[best] * rates) % self._modulus
            left -= were_left
            left.update(supports[stays[:, best]].tolist())

    def _rates(self, matrix: Sparse, row: int, other: Sparse) -> tuple[Array, Array]:
        """Return where one row times another matrix is not 0, and its residues there."""
        product = matrix[row : row + 1] @ other
        product.sort_indices()
        rates = residues(product.data, self._modulus)
        return product.indices[rates != 0], rates[rates != 0]

    @cached_property
    def _moves_by_variable(self) -> Sparse:
        return self._moves.T.tocsr()

    @cached_property
    def _sums_by_variable(self) -> Sparse:
        return self._sums.T.tocsr()
