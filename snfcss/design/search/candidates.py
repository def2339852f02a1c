"""Where a search takes its candidates from: the classes, and those in small subgroups of them."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.residues import residue_dtype, residues
from snfcss.solutions.congruences import Congruences
from snfcss.solutions.module import system_of
from snfcss.solutions.numbering import Numbering
from snfcss.solutions.space import SolutionSpace

MOST_LISTED = 1_000_000
_LARGEST_SMALL_ORDER = 17


class Stream:
    """The classes whose entries are `order`-th roots of unity: all of them if few, else samples.

    Where `order` is 2^s − 1, these are the extensions to the subfield GF(2^s).
    """

    def __init__(self, space: SolutionSpace, order: int, rng: np.random.Generator) -> None:
        self._space, self._order, self._rng, self._done = space, order, rng, 0

    @property
    def is_small(self) -> bool:
        """Whether it lists its classes, and so comes to an end."""
        return self._congruences.classes.size <= MOST_LISTED

    @property
    def is_spent(self) -> bool:
        """Whether it has nothing more to give."""
        size, is_whole = self._congruences.classes.size, self._order == self._space.modulus
        return self._done >= size - 1 or (not is_whole and size == self._space.classes.size)

    def take(self, count: int) -> Array:
        """Return the exponents of up to `count` classes, one in each row. None is listed twice."""
        congruences, modulus = self._congruences, self._space.modulus
        if self.is_small:
            rows = self._listed(count)
        else:
            rows = congruences.padded(congruences.classes.sample(count, seed=self._rng)).T
        return np.asarray(rows.astype(residue_dtype(modulus)) * (modulus // self._order))

    def _listed(self, count: int) -> Array:
        numbering, indices = self._shuffled
        taken, self._done = indices[self._done : self._done + count], self._done + count
        radices = numbering.radix.radices
        rows = numbering.members(np.array(np.unravel_index(taken, radices.tolist()), radices.dtype))
        # Squaring every entry keeps k and the distance, so only the least of such twins is taken.
        twins = keys = rows[:, numbering.columns]
        is_least, every = np.ones(len(rows), dtype=bool), np.arange(len(rows))
        for _ in range(self._space.m - 1):
            twins = residues(2 * twins, self._order)
            first = (twins != keys).argmax(axis=1)
            is_least &= twins[every, first] >= keys[every, first]
        return np.asarray(rows[is_least])

    @cached_property
    def _shuffled(self) -> tuple[Numbering, Array]:
        """All indices but the binary code's, in an order that is a fair sample if cut short."""
        indices = 1 + self._rng.permutation(self._congruences.classes.size - 1)
        return Numbering(self._congruences, with_separable=False), indices

    @cached_property
    def _congruences(self) -> Congruences:
        whole = system_of(self._space).congruences
        is_whole = self._order == whole.modulus
        return whole if is_whole else Congruences(whole.graph, whole.pairs, self._order)


def subgroup_orders(m: int) -> Iterator[int]:
    """Yield the orders of the proper subfields' units, and the other small divisors of 2^m − 1.

    >>> list(subgroup_orders(8))
    [3, 5, 15, 17]
    """
    orders = {*range(3, _LARGEST_SMALL_ORDER + 1), *(2**s - 1 for s in range(2, m))}
    return (order for order in sorted(orders) if order < 2**m - 1 and (2**m - 1) % order == 0)
