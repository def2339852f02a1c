"""Where a search gets its candidates: what a source is, and the source that covers all classes.

To add a source, subclass `CandidateSource`, and list it in `sources.py`. A source only
proposes, so a poor one can waste time, but cannot lead to a false distance. Its one claim is
`has_covered_all_classes`, on which the claim of optimality rests.
"""

import math
from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.residues import residue_dtype
from snfcss.codes.conjugates import least_conjugates
from snfcss.design.distance.bounds import Bounds
from snfcss.solutions.congruences import Congruences
from snfcss.solutions.module import system_of
from snfcss.solutions.numbering import Numbering
from snfcss.solutions.space import SolutionSpace

_MOST_CLASSES_LISTED = 1_000_000
_LARGEST_SMALL_SUBGROUP = 17


class CandidateSource(ABC):
    """A supply of members of one solution space.

    So that a seed gives one result, it draws only from the search's random generator.

    Attributes:
        effort: What it has spent on making candidates, if that is much, in nodes of the search.
        largest_batch: The most candidates to ask it for at once.
    """

    effort = 0
    largest_batch = 256

    @abstractmethod
    def take(self, count: int, best: Bounds) -> Array:
        """Return the exponents of up to `count` candidates, one in each row.

        They must be solutions, as nothing checks that until the search ends. `best` is the best
        code so far, in case the source aims at it.
        """

    def expected_effort(self, best: Bounds) -> int:
        """Return about how much the next `take` will add to `effort`."""
        return 0

    @property
    def is_spent(self) -> bool:
        """Whether it has nothing more to give."""
        return False

    @property
    def has_covered_all_classes(self) -> bool:
        """Whether it has given every class, or an equal code. The search then ends as optimal."""
        return False


def subgroup_orders(m: int) -> list[int]:
    """Return the orders of the proper subfields' units, and the other small divisors of 2^m − 1.

    >>> subgroup_orders(8)
    [3, 5, 15, 17]
    """
    modulus = 2**m - 1
    small_orders = range(3, _LARGEST_SMALL_SUBGROUP + 1)
    subfield_orders = (2**degree - 1 for degree in range(2, m))
    orders = sorted({*small_orders, *subfield_orders})
    return [order for order in orders if order < modulus and modulus % order == 0]


class ClassesInSubgroup(CandidateSource):
    """The classes whose entries lie in the subgroup of the field's units that has a given order.

    The order 2^m − 1 gives all classes, and 2^s − 1 the extensions to the subfield GF(2^s). Few
    classes are listed, in random order and each only once. Many are sampled.

    Squaring every entry keeps k and the distance in symbols. So with `skips_conjugates`, the list
    has only one of the classes that squaring takes to each other.
    """

    def __init__(
        self,
        space: SolutionSpace,
        order: int,
        rng: np.random.Generator,
        *,
        skips_conjugates: bool = True,
    ) -> None:
        self._skips_conjugates = skips_conjugates
        self._space = space
        self._order = order
        self._rng = rng
        self._is_whole_group = order == space.modulus
        self._listed_count = 0

    @property
    def is_listed(self) -> bool:
        """Whether the classes are few enough to list, so that this source comes to an end."""
        return self._class_count <= _MOST_CLASSES_LISTED

    @property
    def is_spent(self) -> bool:
        # The binary code is not listed, since the search starts from it.
        if self._listed_count >= self._class_count - 1:
            return True
        # A subgroup that has all the classes would only repeat the whole group's.
        return not self._is_whole_group and self._class_count == self._space.classes.size

    @property
    def has_covered_all_classes(self) -> bool:
        return self._is_whole_group and self.is_spent

    def take(self, count: int, best: Bounds | None = None) -> Array:
        rows = self._next_in_list(count) if self.is_listed else self._samples(count)
        # These are logarithms to the subgroup's generator, which is α to the power of its index.
        modulus = self._space.modulus
        return np.asarray(rows.astype(residue_dtype(modulus)) * (modulus // self._order))

    def start_again(self) -> None:
        """Give all classes once more."""
        self._listed_count = 0

    def _samples(self, count: int) -> Array:
        congruences = self._congruences
        return congruences.with_zeros_on_forest(congruences.classes.sample(count, seed=self._rng)).T

    def _next_in_list(self, count: int) -> Array:
        indices = self._shuffled_indices[self._listed_count : self._listed_count + count]
        self._listed_count += count
        radices = self._numbering.radix.radices
        digits = np.array(np.unravel_index(indices, radices.tolist()), radices.dtype)
        rows = self._numbering.members_from_digits(digits)
        return np.asarray(rows[self._is_least_conjugate(rows)]) if self._skips_conjugates else rows

    def _is_least_conjugate(self, rows: Array) -> Array:
        """Mark the classes that no Frobenius conjugate comes before, in lexicographic order."""
        at_pivots = rows[:, self._numbering.pivot_columns]  # These entries decide the order.
        least = least_conjugates(at_pivots, self._order, self._space.m)
        return np.asarray((least == at_pivots).all(axis=1))

    @cached_property
    def _class_count(self) -> int:
        """These are the classes whose order divides the subgroup's, so nothing has to be solved."""
        return math.prod(math.gcd(order, self._order) for order in self._space.classes.orders)

    @cached_property
    def _shuffled_indices(self) -> Array:
        """All indices but the binary code's, in an order that is a fair sample if cut short."""
        return 1 + self._rng.permutation(self._class_count - 1)

    @cached_property
    def _numbering(self) -> Numbering:
        return Numbering(self._congruences, with_separable=False)

    @cached_property
    def _congruences(self) -> Congruences:
        """The space's congruences, modulo the subgroup's order."""
        congruences = system_of(self._space).congruences
        if self._is_whole_group:
            return congruences
        return Congruences(congruences.graph, congruences.pairs, self._order)
