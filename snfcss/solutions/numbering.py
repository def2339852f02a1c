"""Members by their digits in the canonical basis, without writing that basis down.

The forest is taken greedily, so a separable solution is fixed up to each variable by its values
on the forest's edges before it. The Howell form of the whole space therefore has a pivot 1 at each
forest variable, and otherwise the pivots of the classes. Only the classes' rows are stored.
"""

from collections.abc import Iterator

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.kernel import howell_form_of
from snfcss.algebra.mixed_radix import MixedRadix
from snfcss.algebra.residues import residue_dtype, residues, words_per_residue
from snfcss.solutions.congruences import Congruences

_BATCH_ENTRIES = 1 << 20


class Numbering:
    """The lexicographic order of the classes' representatives, or of all solutions."""

    def __init__(self, congruences: Congruences, *, with_separable: bool) -> None:
        self._graph, self._modulus = congruences.graph, congruences.modulus
        self._howell, in_forest = howell_form_of(congruences.classes), congruences.graph.in_forest
        is_pivot = in_forest & (with_separable and self._modulus > 1)
        is_pivot[np.flatnonzero(~in_forest)[self._howell.columns]] = True
        self.columns = np.flatnonzero(is_pivot)
        self.is_separable = in_forest[self.columns]
        self._pivots = np.ones(self.columns.size, dtype=residue_dtype(self._modulus))
        self._pivots[~self.is_separable] = self._howell.pivots
        self.radix = MixedRadix(self._modulus // self._pivots)

    def index(self, member: Array) -> int:
        """Return how many members are smaller than this one."""
        return self.radix.number(member[self.columns] // self._pivots)

    def members(self, digits: Array) -> Array:
        """Turn each column of digits into a row of exponents."""
        graph, outside = self._graph, ~self._graph.in_forest
        vectors = np.zeros((graph.variable_count, digits.shape[1]), dtype=self._pivots.dtype)
        if self.is_separable.any():
            vectors[self.columns[self.is_separable]] = digits[self.is_separable]
            rescaling = vectors - graph.representative(vectors, self._modulus)
            vectors = residues(rescaling, self._modulus)
        vectors[outside] = self._howell.with_digits(vectors[outside], digits[~self.is_separable])
        return vectors.T

    def batches(self, start: int, count: int) -> Iterator[Array]:
        """Yield `count` members from the index `start` on, in arrays of rows."""
        for offset, size in self._pieces(count):
            yield self.members(self.radix.digits(start + offset, size))

    def basis_batches(self) -> Iterator[Array]:
        """Yield the canonical basis. Its rows are the members with one digit 1 and the rest 0."""
        rank = self.columns.size
        for offset, size in self._pieces(rank):
            yield self.members(np.eye(rank, size, -offset, dtype=self._pivots.dtype))

    def _pieces(self, count: int) -> Iterator[tuple[int, int]]:
        """Split a count into growing pieces, so that the first comes at once."""
        entries = (self._graph.variable_count + self._graph.node_count) * words_per_residue(
            self._modulus
        )
        done, most = 0, max(1, _BATCH_ENTRIES // entries)
        while done < count:
            size = min(count - done, most, 7 * done + 1)
            yield done, size
            done += size
