"""What every collection of extensions offers its users: its size, samples, and a sequence.

The methods here check their arguments and shape their results, and leave the work to `Members`.
"""

import sys
from collections.abc import Iterator
from typing import SupportsIndex

import numpy as np

from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.display import Displayable
from snfcss._util.frozen import Frozen
from snfcss._util.types import Array, Seed
from snfcss.algebra.residues import residue_dtype
from snfcss.algebra.sampling import random_generator
from snfcss.codes.extension import Extension
from snfcss.errors import InputError, LimitError, TooLongError
from snfcss.solutions.members import Members
from snfcss.solutions.system import CongruenceSystem

# Samples are drawn in batches that fit the processor's cache, at 512 kB. For a larger code, a batch
# has enough samples to share the fixed costs of a draw, as far as 32 MB allow.
_ENTRIES_IN_CACHE = 1 << 16
_MOST_ENTRIES_IN_BATCH = 1 << 22
_SAMPLES_THAT_SHARE_COSTS = 32


class MemberSequence(Frozen, Displayable):
    """Some extensions of one code, in the lexicographic order of their vectors of exponents."""

    _members: Members

    @property
    def size(self) -> int:
        """The exact number of members.

        Unlike `len`, it works at any size. It can have more digits than Python agrees to print, so
        print `flint.fmpz(size)` instead.
        """
        return self._members.size

    def sample(self, *, seed: Seed = None) -> Extension:
        """Draw one member, exactly uniformly.

        The Smith normal form turns A·v ≡ b into independent congruences d·y ≡ c, by an invertible
        change of variables. Each y is drawn from its own solutions, and the change is undone. An
        `ExtensionSet` first draws a cell, with a chance in proportion to its size.

        Args:
            seed: A non-negative integer or a NumPy `Generator`. By default a fresh integer is
                taken. Within one release, the same integer gives the same member.

        Returns:
            The extension. Its `provenance` records the seed, unless that was a generator.

        Raises:
            InputError: If the seed is not valid.
            NoExtensionError: If there is no member.
            LimitError: If the field is too large to build, or the congruences to solve.

        Examples:
            >>> import snfcss
            >>> space = snfcss.SolutionSpace(snfcss.load_code("toric:3"), m=8)
            >>> extension = space.sample()
            >>> extension in space
            True
            >>> space.sample(seed=extension.provenance["seed"]) == extension
            True
        """
        members = self._members

        def draw_one(rng: np.random.Generator) -> Array:
            return members.draw(rng, 1)[:, 0]

        return members.draw_extension("smith", draw_one, seed)

    def sample_exponents(self, count: int, *, seed: Seed = None) -> Array:
        """Draw the exponents of many members, independently and exactly uniformly.

        This is far quicker than calling `sample` for each. It builds no `Extension` and needs no
        field, so it works at every q that a space can have.

        Args:
            count: How many members to draw, at least 0.
            seed: A non-negative integer or a NumPy `Generator`. None gives new members each time.

        Returns:
            An array with a row for each member, in the order of `Extension.exponents`. It is int64
            up to m = 61, and holds Python ints beyond.

        Raises:
            InputError: If the count or the seed is not valid.
            NoExtensionError: If there is no member.
            LimitError: If the array would be too large, or the congruences are too large to solve.

        Examples:
            >>> import snfcss
            >>> space = snfcss.SolutionSpace(snfcss.load_code("toric:3"), m=8)
            >>> samples = space.sample_exponents(1000, seed=0)
            >>> samples.shape
            (1000, 72)
            >>> snfcss.Extension(space.code, space.field, samples[0]) in space
            True
        """
        rng = random_generator(seed)
        count = checked_integer(count, "count", least=0)
        self._check_array_size(count, "the array of samples")
        self._members.require_member()
        batch_size = self._samples_in_batch()
        batches = (
            self._members.draw(rng, min(batch_size, count - done)).T
            for done in range(0, count, batch_size)
        )
        return self._stack_batches(batches, count)

    def enumerate_exponents(self, count: int, *, start: SupportsIndex = 0) -> Array:
        """Return the exponents of consecutive members, in lexicographic order.

        This is far quicker than iterating, as it builds no `Extension`.

        Args:
            count: How many members to list, at least 0. There are fewer if the end comes first.
            start: The index of the first, from 0 to `size` − 1.

        Returns:
            An array with a row for each member, in the order of `Extension.exponents`. It is int64
            up to m = 61, and holds Python ints beyond.

        Raises:
            InputError: If an argument is not a non-negative integer. If `start` is past the last
                member, the error is an `IndexError` too.
            LimitError: If the array would be too large, or there are too many classes to index.

        Examples:
            >>> import snfcss
            >>> space = snfcss.SolutionSpace(snfcss.CSSCode([[1, 1]], [[1, 1]]), m=2)
            >>> space.enumerate_exponents(3).tolist()
            [[0, 0, 0, 0], [0, 0, 1, 1], [0, 0, 2, 2]]
            >>> space.enumerate_exponents(3, start=space.size - 1).tolist()
            [[2, 2, 2, 2]]
        """
        count = checked_integer(count, "count", least=0)
        start, count = self._members.checked_range(start, count)
        self._check_array_size(count, "the array of members")
        batches = self._members.numbering.batches(start, count) if self else iter(())
        return self._stack_batches(batches, count)

    def index(self, member: object) -> int:
        """Return the position of a member in lexicographic order.

        It is calculated, without a search. It never changes for a given code, q and pairing or,
        in an `ExtensionSet`, for a given code and field.

        Args:
            member: An `Extension` of this code with this q, or a vector of exponents, which is
                read modulo q − 1. Only the exponents count, and not the polynomial of their
                field.

        Returns:
            The i, from 0 to `size` − 1, for which `self[i]` has these exponents.

        Raises:
            InputError: If it is not a member. The message says why.
            LimitError: If there are too many classes to index.

        Examples:
            >>> import snfcss
            >>> space = snfcss.SolutionSpace(snfcss.CSSCode([[1, 1]], [[1, 1]]), m=2)
            >>> space.index([0, 0, 2, 2])
            2
            >>> space.index(space[-1])
            26
        """
        members = self._members
        exponents = members.checked_exponents(member)
        return members.numbering.index(exponents)

    def __getitem__(self, index: SupportsIndex) -> Extension:
        """Return the member at a position in lexicographic order.

        Args:
            index: An integer of any size. 0 is the first member, and −1 is the last.

        Returns:
            The extension, over the field of the space.

        Raises:
            InputError: If the index is a slice, or otherwise not an integer. If it is out of
                range, the error is an `IndexError` too.
            LimitError: If there are too many classes to index, or the field is too large to build.

        Examples:
            >>> import snfcss
            >>> space = snfcss.SolutionSpace(snfcss.CSSCode([[1, 1]], [[1, 1]]), m=2)
            >>> space[2].exponents.tolist()
            [0, 0, 2, 2]
        """
        if isinstance(index, slice):
            raise InputError("a space has no slices; use enumerate_exponents(count, start=...)")
        index = checked_integer(index, "the index")
        if not -self.size <= index < self.size:
            raise self._members.index_error(index)
        return next(self._members.extensions(index % self.size, 1))

    def __iter__(self) -> Iterator[Extension]:
        """Yield every member as an `Extension`, lazily, in lexicographic order."""
        return self._members.extensions(0, self.size)

    def __len__(self) -> int:
        """Return `size`, if it is at most `sys.maxsize`.

        Past that, it raises a `LimitError` that is also an `OverflowError`, as `range` would raise.
        """
        if self.size > sys.maxsize:
            raise TooLongError(
                f"there are {self._members.size_text} members, too many for len() or a list; "
                "use .size, an index, or itertools.islice"
            )
        return self.size

    def __bool__(self) -> bool:
        """Say whether there is a member. Only over an odd field can there be none."""
        return not self._members.is_empty

    def __array__(self, dtype: object = None, copy: object = None) -> Array:
        """Be one object to NumPy, which would otherwise walk through every member."""
        scalar = np.empty((), dtype=object)
        scalar[()] = self
        return scalar

    def __contains__(self, member: object) -> bool:
        """Say whether an extension, or a vector of exponents, is a member.

        As for `index`, only the exponents count. Any other kind of object is not a member. The
        test needs no basis, so it also works where there are too many classes to index.

        Raises:
            LimitError: If choosing the pairing needs a system that is too large to solve.
        """
        try:
            self._members.checked_exponents(member)
        except LimitError:
            raise  # The question was not decided, so the answer is not "no".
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

    def _stack_batches(self, batches: Iterator[Array], count: int) -> Array:
        """Copy batches with `count` rows in all into one array, without holding them twice."""
        system = self._members.system
        rows = np.empty((count, system.graph.variable_count), dtype=residue_dtype(system.modulus))
        done = 0
        for batch in batches:
            rows[done : done + len(batch)] = batch
            done += len(batch)
        return rows


def members_of(sequence: MemberSequence) -> Members:
    """Return what stands behind a space or its classes, for the rest of the package."""
    return sequence._members  # noqa: SLF001


def system_of(sequence: MemberSequence) -> CongruenceSystem:
    """Return the congruences that a space or its classes solve."""
    return members_of(sequence).system
