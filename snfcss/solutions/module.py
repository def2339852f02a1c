"""What a solution space and its classes have in common, as users see it."""

import sys
from collections.abc import Iterator
from typing import SupportsIndex

import numpy as np

from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.display import Displayed
from snfcss._util.frozen import Frozen
from snfcss._util.sizes import size_text
from snfcss._util.types import Array, Seed
from snfcss.algebra.kernel import check_basis_size
from snfcss.algebra.residues import residue_dtype
from snfcss.algebra.sampling import random_generator
from snfcss.codes.extension import Extension
from snfcss.errors import InputError, TooLongError
from snfcss.solutions.members import Members
from snfcss.solutions.system import CongruenceSystem

# Samples are drawn in batches that fit the cache or, for a larger code, share the fixed costs.
_ENTRIES_IN_CACHE = 1 << 16
_MOST_ENTRIES_IN_BATCH = 1 << 22
_SAMPLES_THAT_SHARE_COSTS = 32


class Module(Frozen, Displayed):
    """A group of solutions, and a sequence of extensions in lexicographic order of exponents."""

    _members: Members

    @property
    def orders(self) -> tuple[int, ...]:
        """The cyclic orders d₁ | d₂ | …, all above 1."""
        return self._members.orders

    @property
    def size(self) -> int:
        """The number of members. It can be too long for `str`; print `orders` instead."""
        return self._members.size

    def sample(self, *, seed: Seed = None) -> Extension:
        """Return an exactly uniform member. Its provenance records the seed, given or drawn."""
        members = self._members
        return members.drawn_extension("smith", lambda rng: members.draw(rng, 1)[:, 0], seed)

    def sample_exponents(self, count: int, *, seed: Seed = None) -> Array:
        """Return `count` independent, exactly uniform members, one in each row."""
        rng = random_generator(seed)
        count = checked_integer(count, "count", least=0)
        self._check_array_size(count, "the array of samples")
        batch_size = self._samples_in_batch()
        batches = (
            self._members.draw(rng, min(batch_size, count - done)).T
            for done in range(0, count, batch_size)
        )
        return self._stacked(batches, count)

    def enumerate_exponents(self, count: int, *, start: SupportsIndex = 0) -> Array:
        """Return `count` members from the index `start` on, one in each row. Fewer at the end."""
        count = checked_integer(count, "count", least=0)
        start, count = self._members.checked_range(start, count)
        self._check_array_size(count, "the array of members")
        return self._stacked(self._members.numbering.batches(start, count), count)

    def basis(self) -> Array:
        """Return the canonical basis, the Howell form, with one vector in each row."""
        members = self._members
        system = members.system
        check_basis_size(len(self.orders), system.graph.variable_count, system.modulus)
        return self._stacked(members.basis_batches(), members.numbering.columns.size)

    def index(self, member: object) -> int:
        """Return the i for which self[i] has the exponents of this extension, or this vector.

        Only exponents count: they solve the same congruences whatever the field's polynomial.
        """
        return self._members.numbering.index(self._members.checked_exponents(member))

    def __getitem__(self, index: SupportsIndex) -> Extension:
        """Return the member with this index, which may have any size. −1 is the last."""
        if isinstance(index, slice):
            raise InputError("a space has no slices; use enumerate_exponents(count, start=...)")
        index = checked_integer(index, "the index")
        if not -self.size <= index < self.size:
            raise self._members.index_error(index)
        return next(self._members.extensions(index % self.size, 1))

    def __iter__(self) -> Iterator[Extension]:
        return self._members.extensions(0, self.size)

    def __len__(self) -> int:
        # As for `range`.
        if self.size > sys.maxsize:
            raise TooLongError(
                f"there are {size_text(self.orders)} members, too many for len() or a list; "
                "use .size, an index, or itertools.islice"
            )
        return self.size

    def __bool__(self) -> bool:
        return True

    def __array__(self, dtype: object = None, copy: object = None) -> Array:
        # Be one object to NumPy, which would otherwise walk through every member.
        whole = np.empty((), dtype=object)
        whole[()] = self
        return whole

    def __contains__(self, member: object) -> bool:
        """Whether an extension, or a vector of exponents, is a member."""
        try:
            self._members.checked_exponents(member)
        except InputError:
            return False
        return True

    def _samples_in_batch(self) -> int:
        graph = self._members.system.graph
        entries_in_sample = graph.variable_count + graph.node_count
        fit_in_cache = _ENTRIES_IN_CACHE // entries_in_sample
        share_costs = min(_SAMPLES_THAT_SHARE_COSTS, _MOST_ENTRIES_IN_BATCH // entries_in_sample)
        return max(1, fit_in_cache, share_costs)

    def _check_array_size(self, count: int, subject: str) -> None:
        graph = self._members.system.graph
        limits.DENSE_ENTRIES.check(count * max(graph.variable_count, graph.node_count), subject)

    def _stacked(self, batches: Iterator[Array], count: int) -> Array:
        """Copy batches with `count` rows in all into one array, without holding them twice."""
        system = self._members.system
        rows = np.empty((count, system.graph.variable_count), dtype=residue_dtype(system.modulus))
        done = 0
        for batch in batches:
            rows[done : done + len(batch)] = batch
            done += len(batch)
        return rows


def members_of(module: Module) -> Members:
    """Return what stands behind a space or its classes, for the rest of the package."""
    return module._members  # noqa: SLF001


def system_of(module: Module) -> CongruenceSystem:
    """Return the congruences that a space or its classes solve."""
    return members_of(module).system
