"""How the cosets of a group are narrowed to cosets of a subgroup.

If some overlaps have two terms, those must cancel. That is one congruence for each, which leaves
one smaller coset or none. Otherwise the coset is split by the value of a difference of two terms.
Either way, the pairs of terms that were chosen have constant differences in the subgroup.
"""

from abc import ABC, abstractmethod

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.arrays import column_labels, concatenated_ranges, run_starts
from snfcss.algebra.howell import image_and_kernel
from snfcss.algebra.residues import compact_dtype, exact_product, product_mod, reduce_mod
from snfcss.field.sizes import exponent_of_minus_one
from snfcss.solutions.cells.merging import MergedTerms, Span
from snfcss.solutions.cells.term_groups import PackedGroup, TermGroup, first_terms

# A very wide overlap has too many pairs of terms to weigh them all.
_MOST_TERMS_WEIGHED = 8


class Split(ABC):
    """The step from a group to the subgroup on which some linear functions are zero.

    Args:
        span: The group.
        function_values: Their values, with a row for each generator and a column for each function.

    Attributes:
        shape: The numbers of the group's generators and of its terms.
        choice_count: How many cosets of the subgroup take the place of each coset of the group.
        steps: Combinations of the generators, one in each row, that change the functions.
        rest: Combinations that generate the subgroup.
        merged: The subgroup, with the terms merged that have constant differences on it.
    """

    def __init__(self, span: Span, function_values: Array) -> None:
        modulus = span.modulus
        self.shape = span.generators.shape
        self._image, self.steps, self.rest = image_and_kernel(function_values, modulus)
        self._terms_of_steps = product_mod(self.steps, span.generators, modulus).T
        self.choice_count = self._image.size
        subgroup = span._replace(
            generators=product_mod(self.rest, span.generators, modulus),
            size=span.size // self.choice_count,
        )
        self.merged = MergedTerms(subgroup)

    @abstractmethod
    def offsets_of_keys(self, keys: Array) -> Array:
        """Return the offsets of the group's cosets that have these keys."""

    def moved(self, offsets: Array, choices: Array) -> tuple[Array, Array]:
        """Move each offset into the coset of its choice. Also return the counts of the steps."""
        step_counts = self._step_counts(offsets, choices)
        shifts = exact_product(self._terms_of_steps, step_counts)
        return reduce_mod(offsets + shifts, self._image.modulus), step_counts

    @abstractmethod
    def _step_counts(self, offsets: Array, choices: Array) -> Array:
        """Return the multiples of `steps` that take each offset into the coset of its choice."""


class FirstSplit(Split):
    """The split of the one coset that there is at first, by any functions or by none."""

    def __init__(self, span: Span, offset: Array, function_values: Array) -> None:
        super().__init__(span, function_values)
        self._offset = offset

    def offsets_of_keys(self, keys: Array) -> Array:
        return self._offset[:, None].repeat(keys.size, axis=1)

    def _step_counts(self, offsets: Array, choices: Array) -> Array:
        radices = (self._image.modulus // self._image.pivots).tolist()
        step_counts = np.empty((len(radices), choices.size), dtype=np.int64)
        for step, radix in enumerate(radices):
            choices, step_counts[step] = np.divmod(choices, radix)
        return step_counts


class SplitByTerms(Split):
    """The split of a term group by differences of terms."""

    def __init__(self, packed_group: PackedGroup) -> None:
        group = packed_group.unpacked()
        self._group = group
        starts = run_starts(group.overlap_of_term)
        self._terms = starts[np.array(packed_group.widths) == 2]
        self._other_terms = self._terms + 1
        is_forced = self._terms.size > 0
        if not is_forced:
            self._terms, self._other_terms = _most_telling_pair(group)

        rows = group.basis.rows
        differences = reduce_mod(rows[:, self._terms] - rows[:, self._other_terms], group.modulus)
        span = Span(rows, group.overlap_of_term, group.basis.size, group.modulus)
        super().__init__(span, differences)
        if is_forced:
            self.choice_count = 1

    def offsets_of_keys(self, keys: Array) -> Array:
        return self._group.offsets_of_keys(keys)

    def _step_counts(self, offsets: Array, choices: Array) -> Array:
        """The choice 0 makes the chosen pairs of terms cancel, if any member of the coset does."""
        differences = offsets[self._terms] - offsets[self._other_terms]
        differences -= exponent_of_minus_one(self._group.modulus)
        digits = np.broadcast_to(choices, (len(self.steps), choices.size))
        return self._image.coefficients_for_digits(differences, digits)


def _most_telling_pair(group: TermGroup) -> tuple[Array, Array]:
    """Choose two terms of an overlap, whose difference takes few values and merges many pairs.

    A pair in a narrow overlap counts for far more, as that overlap is soon down to two terms.
    """
    modulus = group.modulus
    overlap_of_term = group.overlap_of_term
    firsts = first_terms(overlap_of_term)
    places = np.arange(overlap_of_term.size) - firsts
    partner_counts = np.where(places < _MOST_TERMS_WEIGHED, places, 0)
    terms = concatenated_ranges(firsts, partner_counts)
    other_terms = np.repeat(np.arange(overlap_of_term.size), partner_counts)

    rows = group.basis.rows
    differences = reduce_mod(rows[:, terms] - rows[:, other_terms], modulus)
    # A difference and its negative merge the same pairs.
    with_negatives = np.hstack([differences, reduce_mod(-differences, modulus)])
    labels = column_labels(with_negatives.astype(compact_dtype(modulus))).reshape(2, -1).min(axis=0)
    widths = np.bincount(overlap_of_term)[overlap_of_term[terms]]
    votes = np.bincount(labels, weights=0.25 ** (widths - widths.min()))[labels]

    # A difference takes modulus / gcd values.
    divisors = np.gcd(np.gcd.reduce(differences, axis=0), modulus)
    winner = np.where(divisors == divisors.max(), votes, -1).argmax()
    return terms[[winner]], other_terms[[winner]]
