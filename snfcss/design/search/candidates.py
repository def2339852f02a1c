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
from snfcss.field.field import Field
from snfcss.solutions.congruences import Congruences
from snfcss.solutions.numbering import Numbering
from snfcss.solutions.sequence import system_of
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


def subgroup_orders(field: Field) -> list[int]:
    """Return the orders of the proper subfields' units, and the other small divisors of q − 1.

    Such a subgroup must hold −1, so in an odd field its order is even.

    >>> subgroup_orders(Field(8)), subgroup_orders(Field(q=19))
    ([3, 5, 15, 17], [2, 6])
    """
    modulus = field.order - 1
    small_orders = range(2, _LARGEST_SMALL_SUBGROUP + 1)
    subfield_orders = (field.characteristic**degree - 1 for degree in range(1, field.m))
    orders = sorted({*small_orders, *subfield_orders})
    divisors = [order for order in orders if 1 < order < modulus and modulus % order == 0]
    return [order for order in divisors if order % 2 == modulus % 2]


class ListedOrSampled(CandidateSource):
    """A set of classes. Few are listed, in random order and each only once. Many are sampled.

    Frobenius conjugates have the same k and distance in symbols. So with `skips_conjugates`, the
    list has only one of them.

    Attributes:
        rng: The search's random generator.
        has_whole_scope: Whether these are all the classes of the search.
    """

    has_whole_scope = True

    def __init__(
        self, modulus: int, field: Field, rng: np.random.Generator, *, skips_conjugates: bool
    ) -> None:
        self.rng = rng
        self._modulus = modulus
        self._field = field
        self._skips_conjugates = skips_conjugates
        # Where the binary code is the class 0, the search starts from it.
        self._first_index = 1 if field.characteristic == 2 else 0
        self._listed_count = 0

    @property
    @abstractmethod
    def class_count(self) -> int:
        """The number of classes, including any that are not listed."""

    @property
    def is_listed(self) -> bool:
        """Whether the classes are few enough to list, so that this source comes to an end."""
        return self.class_count <= _MOST_CLASSES_LISTED

    @property
    def is_spent(self) -> bool:
        return self.is_listed and self._listed_count >= self.class_count - self._first_index

    @property
    def has_covered_all_classes(self) -> bool:
        return self.has_whole_scope and self.is_spent

    def take(self, count: int, best: Bounds | None = None) -> Array:
        return self._next_in_list(count) if self.is_listed else self._samples(count)

    def start_again(self) -> None:
        """Give all classes once more."""
        self._listed_count = 0

    @abstractmethod
    def _samples(self, count: int) -> Array:
        """Return random classes, one in each row."""

    @abstractmethod
    def _digits_at(self, indices: Array) -> Array:
        """Return the digits that `_numbering` gives to the classes with these indices."""

    @property
    @abstractmethod
    def _numbering(self) -> Numbering:
        """The order of a group that has all the classes."""

    def _next_in_list(self, count: int) -> Array:
        indices = self._shuffled_indices[self._listed_count : self._listed_count + count]
        self._listed_count += count
        rows = self._numbering.members_from_digits(self._digits_at(indices))
        if not self._skips_conjugates:
            return rows
        at_pivots = rows[:, self._numbering.pivot_columns]  # These entries decide the order.
        least = least_conjugates(at_pivots, self._modulus, self._field)
        return np.asarray(rows[(least == at_pivots).all(axis=1)])

    @cached_property
    def _shuffled_indices(self) -> Array:
        """The indices to list, in an order that is a fair sample if cut short."""
        return self._first_index + self.rng.permutation(self.class_count - self._first_index)


class ClassesInSubgroup(ListedOrSampled):
    """The classes of a space whose entries lie in the subgroup of the units that has a given order.

    The order q − 1 gives all classes, and p^s − 1 the extensions to the subfield GF(p^s).
    """

    def __init__(
        self,
        space: SolutionSpace,
        order: int,
        rng: np.random.Generator,
        *,
        skips_conjugates: bool = True,
    ) -> None:
        super().__init__(order, space.field, rng, skips_conjugates=skips_conjugates)
        self._space = space
        self._is_whole_group = order == space.modulus
        self.has_whole_scope = self._is_whole_group

    @cached_property
    def class_count(self) -> int:
        if system_of(self._space).size.is_odd:
            return self._congruences.classes.size
        # These are the classes whose order divides the subgroup's, so nothing has to be solved.
        return math.prod(math.gcd(order, self._modulus) for order in self._space.classes.orders)

    @property
    def is_spent(self) -> bool:
        # A subgroup that has all the classes would only repeat the whole group's.
        is_repeat = not self._is_whole_group and self.class_count == self._space.classes.size
        return is_repeat or super().is_spent

    def take(self, count: int, best: Bounds | None = None) -> Array:
        # These are logarithms to the subgroup's generator, which is α to the power of its index.
        modulus = self._space.modulus
        rows = super().take(count).astype(residue_dtype(modulus))
        return np.asarray(rows * (modulus // self._modulus))

    def _samples(self, count: int) -> Array:
        congruences = self._congruences
        return congruences.with_zeros_on_forest(congruences.classes.sample(count, seed=self.rng)).T

    def _digits_at(self, indices: Array) -> Array:
        radices = self._numbering.radix.radices
        if radices.size == 0:
            return np.zeros((0, indices.size), radices.dtype)
        return np.array(np.unravel_index(indices, radices.tolist()), radices.dtype)

    @cached_property
    def _numbering(self) -> Numbering:
        return Numbering.of_solutions(self._congruences, with_separable=False)

    @cached_property
    def _congruences(self) -> Congruences:
        """The space's congruences, modulo the subgroup's order."""
        return system_of(self._space).congruences.with_modulus(self._modulus)
