"""Repair a solution by local moves, until it clears the supports of `cycle_conditions.py`.

A *move* is a sparse solution of A·v ≡ 0, so any multiple of it may be added. In each step
we take a support that is not cleared, and a move that changes one of its cycle sums. We add the
multiple of that move which leaves the fewest supports uncleared, unless that is more than before.

This only proposes. What it returns is a solution, but its distance has still to be proved.
"""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, vstack

from snfcss._runtime import progress
from snfcss._runtime.clock import Clock
from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import concatenated_ranges, indptr_from_lengths, run_starts
from snfcss.algebra.residues import reduce_mod
from snfcss.design.search.cycle_conditions import CycleConditions
from snfcss.field.sizes import exponent_of_minus_one
from snfcss.solutions.module import Module
from snfcss.solutions.sequence import system_of

LARGEST_ORDER = 2**20
"""Residues then multiply and add up within int64. In a larger field, few sums are 0 by chance."""
_MOST_BASIS_ENTRIES = 2_000_000
_SAMPLES_TO_FIND_CHANGEABLE_SUMS = 24
"""A sum that is not always 0 is 0 in half of the members at most, so few are overlooked."""
_MOST_MULTIPLES_TRIED = 255
_MOST_MOVES_DRAWN = 8
_MOST_STEPS_WITHOUT_PROGRESS = 400


def moves_of(members: Module, short_cycles: Sparse) -> Sparse:
    """Return solutions to add, one in each row: the short cycles, and a basis if it is small."""
    if len(members.orders) * short_cycles.shape[1] > _MOST_BASIS_ENTRIES:
        return short_cycles
    return vstack([short_cycles, csr_array(members.basis())], format="csr")


class Repairer:
    """Repairs members of one group of solutions, for one set of conditions."""

    def __init__(
        self,
        members: Module,
        moves: Sparse,
        conditions: CycleConditions,
        rng: np.random.Generator,
    ) -> None:
        self._modulus = system_of(members).modulus
        self._moves = moves
        self._rng = rng

        # A sum that is 0 in all members can clear nothing. Drop those, and so the supports that
        # have no other, and number the rest again.
        signs = conditions.is_odd * exponent_of_minus_one(self._modulus)
        is_changeable = _changeable_sums(members, conditions.sums, signs, rng)
        self._signs = signs[is_changeable]
        self._sums = conditions.sums[np.flatnonzero(is_changeable)]
        old_supports = conditions.support_of_cycle[is_changeable]
        self._first_cycle = np.append(run_starts(old_supports), old_supports.size)
        """Support s has the cycles from `_first_cycle[s]` up to `_first_cycle[s + 1]`."""
        cycle_counts = np.diff(self._first_cycle)
        self._support_of_cycle = np.arange(cycle_counts.size).repeat(cycle_counts)

    def repair(self, exponents: Array, clock: Clock) -> tuple[Array | None, int]:
        """Return a solution that clears every support that can be cleared, and the steps taken.

        The solution is None if the steps stop making progress, or the time runs out.
        """
        exponents = exponents.copy()
        sum_values = reduce_mod(self._sums @ exponents + self._signs, self._modulus)
        nonzero_sums = np.bincount(self._support_of_cycle, weights=sum_values != 0)
        uncleared = set(np.flatnonzero(nonzero_sums == 0).tolist())
        steps = 0
        steps_without_progress = 0
        with progress.task("repair", len(uncleared)) as advance:
            while uncleared:
                if clock.is_up or steps_without_progress >= _MOST_STEPS_WITHOUT_PROGRESS:
                    return None, steps
                steps += 1
                count_before = len(uncleared)
                support = sorted(uncleared)[self._rng.integers(count_before)]
                move = self._move_for(support)
                if move is not None:
                    self._add_best_multiple(move, exponents, sum_values, uncleared)
                gain = count_before - len(uncleared)
                steps_without_progress = 0 if gain else steps_without_progress + 1
                advance(gain)
        return exponents, steps

    def _move_for(self, support: int) -> int | None:
        """Return the sparsest of a few moves that change a random cycle sum of this support."""
        rng = self._rng
        cycle = int(rng.integers(self._first_cycle[support], self._first_cycle[support + 1]))
        moves, _ = self._nonzeros_of_product(self._sums[cycle : cycle + 1], self._moves_by_variable)
        if moves.size == 0:
            return None
        drawn = rng.choice(moves, rng.integers(_MOST_MOVES_DRAWN) + 1)
        weights = self._moves.indptr[drawn + 1] - self._moves.indptr[drawn]
        return int(drawn[weights.argmin()])

    def _add_best_multiple(
        self, move: int, exponents: Array, sum_values: Array, uncleared: set[int]
    ) -> None:
        """Take one step, and update the last three arguments in place."""
        modulus = self._modulus
        move_row = self._moves[move : move + 1]
        changed_cycles, changes = self._nonzeros_of_product(move_row, self._sums_by_variable)
        supports = np.unique(self._support_of_cycle[changed_cycles])
        multiple_count = min(modulus - 1, _MOST_MULTIPLES_TRIED)
        multiples = 1 + self._rng.choice(modulus - 1, multiple_count, replace=False)

        # For each of those supports and each multiple, see whether all its sums would be 0.
        cycle_counts = self._first_cycle[supports + 1] - self._first_cycle[supports]
        cycles = concatenated_ranges(self._first_cycle[supports], cycle_counts)
        slopes = np.zeros(cycles.size, dtype=np.int64)
        slopes[cycles.searchsorted(changed_cycles)] = changes
        is_zero = reduce_mod(sum_values[cycles, None] + slopes[:, None] * multiples, modulus) == 0
        is_uncleared = np.logical_and.reduceat(is_zero, indptr_from_lengths(cycle_counts)[:-1])

        best = is_uncleared.sum(axis=0).argmin()
        uncleared_before = uncleared.intersection(supports.tolist())
        uncleared_after = supports[is_uncleared[:, best]].tolist()
        if len(uncleared_after) > len(uncleared_before):
            return
        multiple = multiples[best]
        variables = move_row.indices
        exponents[variables] = (exponents[variables] + multiple * move_row.data) % modulus
        sum_values[changed_cycles] = (sum_values[changed_cycles] + multiple * changes) % modulus
        uncleared -= uncleared_before
        uncleared.update(uncleared_after)

    def _nonzeros_of_product(self, row: Sparse, matrix: Sparse) -> tuple[Array, Array]:
        """Return the columns in which row·matrix is not 0 modulo q − 1, and its residues there."""
        product = row @ matrix
        product.sort_indices()
        values = reduce_mod(product.data, self._modulus)
        is_nonzero = values != 0
        return product.indices[is_nonzero], values[is_nonzero]

    @cached_property
    def _moves_by_variable(self) -> Sparse:
        return self._moves.T.tocsr()

    @cached_property
    def _sums_by_variable(self) -> Sparse:
        return self._sums.T.tocsr()


def _changeable_sums(
    members: Module, sums: Sparse, signs: Array, rng: np.random.Generator
) -> Array:
    """Mark the sums that are not 0 in at least one of some random members."""
    modulus = system_of(members).modulus
    is_changeable = np.zeros(sums.shape[0], dtype=bool)
    for _ in range(_SAMPLES_TO_FIND_CHANGEABLE_SUMS):
        undecided = np.flatnonzero(~is_changeable)
        sample = members.sample_exponents(1, seed=rng)[0]
        values = sums[undecided] @ sample + signs[undecided]
        is_changeable[undecided] = reduce_mod(values, modulus) != 0
    return is_changeable
