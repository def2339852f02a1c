"""Term groups: the ways in which the terms of some wide overlaps can still vary.

Whether an overlap's terms sum to zero depends only on the differences of their exponents. So the
first term of each overlap is given the exponent 0. What remains to be solved is then a coset of a
term group. Two cosets of one group differ only in their *offsets*, and are handled together.

An offset is a column here, with a row for each term.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.arrays import run_starts
from snfcss.algebra.howell import Howell
from snfcss.algebra.integers import integer_dtype
from snfcss.algebra.residues import compact_dtype, exact_product, reduce_mod, residue_dtype
from snfcss.codes.conjugates import least_conjugates
from snfcss.field.field import Field


class TermGroup:
    """A group of exponent vectors for the terms of some overlaps, in canonical form.

    Attributes:
        basis: Its Howell form, with a column for each term.
        overlap_of_term: The number of each term's overlap. These ascend from 0, without gaps.
        modulus: The modulus of the exponents.
    """

    def __init__(self, basis: Howell, overlap_of_term: Array) -> None:
        self.basis = basis
        self.overlap_of_term = overlap_of_term
        self.modulus = basis.modulus

    def packed(self) -> "PackedGroup":
        """Return the group in little memory."""
        rows = self.basis.rows.astype(compact_dtype(self.modulus))
        entries = tuple(rows.flat) if rows.dtype == object else rows.tobytes()
        return PackedGroup(entries, tuple(np.bincount(self.overlap_of_term).tolist()), self.modulus)

    @property
    def has_long_keys(self) -> bool:
        """Whether the keys are Python's integers."""
        return bool(self._place_values.dtype == object)

    def keys(self, offsets: Array, field: Field) -> Array:
        """Return a number for each offset's coset, or for a Frobenius conjugate of that coset.

        Equal cosets get equal numbers. So do conjugate ones, at least if all pivots are 1.
        """
        digits = self.digits_of_cosets(offsets)
        if digits.size:
            digits = least_conjugates(digits.T, self.modulus, field).T
        return np.asarray(self._place_values @ digits)

    def coefficients_to_least(self, offsets: Array) -> Array:
        """Return the multiples of the basis that take each offset to the least of its coset."""
        zeros = np.zeros((self.basis.columns.size, 1), dtype=np.int64)
        return self.basis.coefficients_for_digits(offsets, zeros)

    def digits_of_cosets(self, offsets: Array) -> Array:
        """Return the least member of each offset's coset, in the terms where it can be nonzero."""
        terms = self._varying_terms
        shifts = exact_product(self.basis.rows[:, terms].T, self.coefficients_to_least(offsets))
        return reduce_mod(offsets[terms] + shifts, self.modulus)

    def digits_of_keys(self, keys: Array) -> Array:
        """Return the entries of `offsets_of_keys` in the terms where they can be nonzero."""
        return reduce_mod(keys // self._place_values[:, None], self.modulus)

    def offsets_of_keys(self, keys: Array) -> Array:
        """Return a member of each coset that has one of these keys."""
        offsets = np.zeros((self.overlap_of_term.size, keys.size), residue_dtype(self.modulus))
        offsets[self._varying_terms] = self.digits_of_keys(keys)
        return offsets

    @cached_property
    def _varying_terms(self) -> Array:
        may_vary = np.ones(self.overlap_of_term.size, dtype=bool)
        may_vary[run_starts(self.overlap_of_term)] = False
        may_vary[self.basis.columns[self.basis.pivots == 1]] = False
        return np.flatnonzero(may_vary)

    @cached_property
    def _place_values(self) -> Array:
        """A key is written in base `modulus`."""
        digit_count = self._varying_terms.size
        place_values = [self.modulus**place for place in range(digit_count)]
        return np.array(place_values, dtype=integer_dtype(self.modulus**digit_count))


class PackedGroup(NamedTuple):
    """A term group as it is kept. Equal groups are equal here, whichever overlaps they came from.

    Attributes:
        entries: Those of its Howell form, row by row.
        widths: The number of terms in each overlap.
        modulus: The modulus of the exponents.
    """

    entries: bytes | tuple[int, ...]
    widths: tuple[int, ...]
    modulus: int

    def unpacked(self) -> TermGroup:
        """Return the group, ready for work."""
        entries = self.entries
        if isinstance(entries, bytes):
            flat_rows = np.frombuffer(entries, dtype=compact_dtype(self.modulus))
        else:
            flat_rows = np.array(entries, dtype=object)
        rows = flat_rows.astype(residue_dtype(self.modulus)).reshape(-1, sum(self.widths))
        basis = Howell(rows, (rows != 0).argmax(axis=1), self.modulus)
        return TermGroup(basis, np.repeat(np.arange(len(self.widths)), self.widths))


def first_terms(overlap_of_term: Array) -> Array:
    """Return, for each term, the first term of its overlap."""
    return np.searchsorted(overlap_of_term, overlap_of_term)
