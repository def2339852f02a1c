"""The sparse part of solving for the classes, which serves every modulus and the integers.

The classes may be solved for with the variables of any spanning forest set to zero. Usually we take
the graph's own forest, and eliminate by rounds. Where the rounds fill a large system in, peeling
leaves a much smaller core. It does best if every variable may be a pivot, so the forest is then
chosen afterwards, among the variables that are left.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import positions_among_kept
from snfcss.algebra.blocks import Remainder
from snfcss.algebra.coset import Coset
from snfcss.algebra.elimination import Elimination, Eliminator, eliminate
from snfcss.algebra.peeling import Triangle, peel
from snfcss.algebra.residues import Reducer
from snfcss.algebra.substitution import eliminate_triangle
from snfcss.codes.tanner import TannerGraph

# The rounds pause once rows and columns have so many entries. From there on they are slow, and
# still leave about this share of the shorter side.
_FILLED_WEIGHT = 32
_SHARE_LEFT_BY_ROUNDS = 0.6
# If a block's shorter side is then below this range, its core is quick anyway. If above, no core
# will fit, and the rounds are the first to find that out.
_LEAST_SIDE_TO_PEEL = 4000
_MOST_SIDE_TO_PEEL = 150_000


class Reduction(ABC):
    """A way to bring the classes' congruences down to a core."""

    @property
    @abstractmethod
    def core_side(self) -> int:
        """The shorter side of the core, or an estimate that takes no further work."""

    @abstractmethod
    def solve(self, right_side: Array, modulus: int) -> Coset:
        """Solve for the variables that are outside the graph's own forest."""

    @abstractmethod
    def over_integers(self) -> Elimination:
        """Eliminate the columns of A that are outside some forest."""


def reduce_classes(
    graph: TannerGraph, columns_of_a: Callable[[Array], Sparse], *, has_right_side: bool
) -> Reduction:
    """Choose the better way. `columns_of_a` returns A in the variables that are marked."""
    class_matrix = columns_of_a(~graph.in_forest)
    eliminator = Eliminator(class_matrix, with_row_operations=has_right_side)
    eliminator.take_steps(most_weight=_FILLED_WEIGHT)
    if _is_worth_peeling(eliminator.remainder):
        side_by_rounds = int(_SHARE_LEFT_BY_ROUNDS * min(eliminator.remainder.matrix.shape))
        by_peeling = _ByPeeling(class_matrix, graph, columns_of_a, side_by_rounds)
        if by_peeling.core_side <= side_by_rounds:
            return by_peeling
    return _ByRounds(class_matrix, eliminator.finish())


def _is_worth_peeling(remainder: Remainder) -> bool:
    if min(remainder.matrix.shape) < _LEAST_SIDE_TO_PEEL:
        return False
    side = max((min(block.matrix.shape) for block in remainder.blocks()), default=0)
    return _LEAST_SIDE_TO_PEEL <= side <= _MOST_SIDE_TO_PEEL


class _ByRounds(Reduction):
    def __init__(self, class_matrix: Sparse, elimination: Elimination) -> None:
        self._class_matrix = class_matrix
        self._elimination = elimination

    @property
    def core_side(self) -> int:
        return self._elimination.core_side

    def solve(self, right_side: Array, modulus: int) -> Coset:
        return Coset(self._class_matrix, right_side, modulus, elimination=self._elimination)

    def over_integers(self) -> Elimination:
        return self._elimination


class _ByPeeling(Reduction):
    """A triangle in all of A, and a forest that holds none of its pivots.

    Its core may be larger over the integers than modulo n. Past `most_side`, the rounds take over.
    """

    def __init__(
        self,
        class_matrix: Sparse,
        graph: TannerGraph,
        columns_of_a: Callable[[Array], Sparse],
        most_side: int,
    ) -> None:
        is_unused = np.ones(graph.variable_count, dtype=bool)
        rows, columns, levels = peel(columns_of_a(is_unused))
        is_unused[columns] = False
        self._class_matrix = class_matrix
        self._graph = graph
        self._most_side = most_side
        # The unused edges connect each component. If they did not, rescaling one of their pieces
        # would give a solution that is nonzero only on pivots, and a triangle has no such solution.
        self._in_forest = graph.forest_among(is_unused)
        self._matrix = columns_of_a(~self._in_forest)
        self._triangle = Triangle(rows, positions_among_kept(~self._in_forest)[columns], levels)

    @property
    def core_side(self) -> int:
        return int(min(self._matrix.shape) - self._triangle.rows.size)

    def solve(self, right_side: Array, modulus: int) -> Coset:
        change = _ChangeOfForest(self._graph, self._in_forest, modulus)
        elimination = self._eliminate(modulus, with_row_operations=bool(right_side.any()))
        return Coset(
            self._class_matrix, right_side, modulus, first_changes=[change], elimination=elimination
        )

    def over_integers(self) -> Elimination:
        return self._eliminate(modulus=None, with_row_operations=False)

    def _eliminate(self, modulus: int | None, *, with_row_operations: bool) -> Elimination:
        """Substitute the triangle or, in the rare case that this fails, start again by rounds."""
        elimination = eliminate_triangle(
            self._matrix,
            self._triangle,
            modulus,
            self._most_side,
            with_row_operations=with_row_operations,
        )
        return elimination or eliminate(self._matrix, with_row_operations=with_row_operations)


@dataclass(frozen=True)
class _ChangeOfForest:
    """The rescaling that takes solutions which are zero on another forest to representatives."""

    graph: TannerGraph
    in_other_forest: Array
    modulus: int

    def back_substitute(self, values: Array, reduce: Reducer) -> None:
        """Turn each column from the variables outside that forest into those outside our own."""
        exponents = np.zeros((self.graph.variable_count, values.shape[1]), dtype=values.dtype)
        exponents[~self.in_other_forest] = values
        values[:] = self.graph.representative(exponents, self.modulus)[~self.graph.in_forest]
