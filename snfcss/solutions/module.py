"""What a solution space and its classes have in common: both are groups of solutions."""

import sys
from abc import abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, SupportsIndex, TypeAlias

import numpy as np

from snfcss import _limits, _progress
from snfcss._arguments import integer, shown
from snfcss._display import Displayed
from snfcss._frozen import Frozen
from snfcss._sizes import size_text
from snfcss._types import Array, Seed
from snfcss.algebra.groups import group_size
from snfcss.algebra.kernel import check_basis_size
from snfcss.algebra.matrices import pieces
from snfcss.algebra.residues import fresh_seed, generator, integer_vector, residue_dtype, residues
from snfcss.codes.extension import Extension, made_by
from snfcss.errors import IndexOutOfRangeError, InputError, LimitError, TooLongError
from snfcss.solutions.numbering import Numbering

if TYPE_CHECKING:
    from snfcss.solutions.space import SolutionSpace

Draw: TypeAlias = Callable[[np.random.Generator], Array]
"""A random method: it returns one vector of exponents."""

# Samples are drawn in batches that fit the cache or, for a larger code, share the fixed costs.
_CACHED_ENTRIES, _BATCH_ENTRIES, _SHORTEST_BATCH = 1 << 16, 1 << 22, 32


class Module(Frozen, Displayed):
    """A group of solutions, and a sequence of extensions in lexicographic order of exponents."""

    @property
    @abstractmethod
    def orders(self) -> tuple[int, ...]:
        """The cyclic orders d₁ | d₂ | …, all above 1."""

    @cached_property
    def size(self) -> int:
        """The number of members. It can be too long for `str`; print `orders` instead."""
        return group_size(self.orders)

    def sample(self, *, seed: Seed = None) -> Extension:
        """Return an exactly uniform member. Its provenance records the seed, given or drawn."""
        return self._drawn("smith", lambda rng: self._draw(rng, 1)[:, 0], seed)

    def sample_exponents(self, count: int, *, seed: Seed = None) -> Array:
        """Return `count` independent, exactly uniform members, one in each row."""
        rng, count = generator(seed), self._checked_count(count, "the array of samples")
        width = self._space.code._tanner.variable_count + self._space.code._tanner.node_count
        size = max(1, _CACHED_ENTRIES // width, min(_SHORTEST_BATCH, _BATCH_ENTRIES // width))
        batches = (self._draw(rng, min(size, count - done)).T for done in range(0, count, size))
        return self._stacked(batches, count)

    def enumerate_exponents(self, count: int, *, start: SupportsIndex = 0) -> Array:
        """Return `count` members from the index `start` on, one in each row. Fewer at the end."""
        start, count = self._stretch(start, integer(count, "count", least=0))
        self._checked_count(count, "the array of members")
        return self._stacked(self._numbering.batches(start, count), count)

    def basis(self) -> Array:
        """Return the canonical basis, the Howell form, with one vector in each row."""
        space = self._space
        check_basis_size(len(self.orders), space.code._tanner.variable_count, space.modulus)
        return self._stacked(self._basis_batches(), self._numbering.columns.size)

    def index(self, member: object) -> int:
        """Return the i for which self[i] has the exponents of this extension, or this vector.

        Only exponents count: they solve the same congruences whatever the field's polynomial.
        """
        return self._numbering.index(self._member_vector(member))

    def __getitem__(self, index: SupportsIndex) -> Extension:
        """Return the member with this index, which may have any size. −1 is the last."""
        if isinstance(index, slice):
            raise InputError("a space has no slices; use enumerate_exponents(count, start=...)")
        index = integer(index, "the index")
        if not -self.size <= index < self.size:
            raise self._out_of_range(index)
        return next(self._extensions(index % self.size, 1))

    def __iter__(self) -> Iterator[Extension]:
        return self._extensions(0, self.size)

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
            self._member_vector(member)
        except InputError:
            return False
        return True

    @property
    @abstractmethod
    def _space(self) -> "SolutionSpace": ...

    @abstractmethod
    def _draw(self, rng: np.random.Generator, count: int) -> Array:
        """Return uniform members, one in each column."""

    @abstractmethod
    def _check_member(self, vector: Array) -> None:
        """Say why a vector of residues is not a member, if it is not."""

    @cached_property
    def _numbering(self) -> Numbering:
        self._check_indexable()
        return Numbering(self._space._congruences, with_separable=self is self._space)

    def _check_indexable(self) -> None:
        space = self._space
        width = space.code._tanner.variable_count - space.separable_rank
        try:
            check_basis_size(len(space.classes.orders), width, space.modulus)
        except LimitError as error:
            raise LimitError(
                f"this code can be sampled, but has too many classes to index or list: {error}"
            ) from None

    def _basis_batches(self) -> Iterator[Array]:
        """Yield the rows of the basis in arrays, with progress. Refuse a basis without end."""
        height, width = len(self.orders), self._space.code._tanner.variable_count
        _limits.JOB_ENTRIES.check(height * width, f"a basis of {height:,} × {width:,}")
        numbering = self._numbering
        return _progress.tracked("basis", numbering.basis_batches(), numbering.columns.size)

    def _drawn(self, method: str, draw: Draw, seed: Seed) -> Extension:
        """Return the extension that a random method gives, with its seed on record."""
        field = self._space.field  # A field that cannot be built is refused before any solving.
        seed = fresh_seed() if seed is None else seed
        with _progress.task("extension"):
            exponents, provenance = draw(generator(seed)), self._provenance(method, seed)
            return Extension(self._space.code, field, exponents, provenance=provenance)

    def _provenance(self, method: str, seed: Seed = None) -> dict[str, object]:
        classes = {} if self is self._space else {"classes": True}
        return made_by({"method": method, **self._space._pairing_record, **classes}, seed)

    def _member_vector(self, member: object) -> Array:
        space = self._space
        if isinstance(member, Extension):
            if member.code != space.code:
                raise InputError(f"this extension is of another code: {member.code!r}")
            if member.field.m != space.m:
                raise InputError(f"this extension has m = {member.field.m}, not {space.m}")
            member = member.exponents
        exponents = integer_vector(member, space.code._tanner.variable_count, "the exponents")
        self._check_member(vector := residues(exponents, space.modulus))
        return vector

    def _extensions(self, start: int, count: int) -> Iterator[Extension]:
        code, field, provenance = self._space.code, self._space.field, self._provenance("index")
        for batch in self._numbering.batches(start, count):
            yield from (Extension(code, field, row, provenance=provenance) for row in batch)

    def _visited(self, start: SupportsIndex, limit: int | None, size: int = 0) -> Iterator[Array]:
        """Yield a stretch of members in batches, of `size` at most if that is given.

        Refuse one that would never end.
        """
        start, count = self._stretch(start, limit)
        self._check_indexable()
        most = _limits.JOB_ENTRIES.most // max(1, self._space.code._tanner.variable_count)
        if count > most:
            classes = self._space.classes
            way_out = "take a stretch with --limit"
            if classes.size <= most:
                way_out += f", or only the --classes, which number {size_text(classes.orders)}"
            job = f"{shown(count)} of the " if count < self.size else "all "
            raise LimitError(
                f"a visit to {job}{size_text(self.orders)} members could never finish "
                f"(the most for this code is {most:,}); {way_out}"
            )
        batches = self._numbering.batches(start, count)
        if size:
            batches = (piece for batch in batches for piece in pieces(batch, size))
        return _progress.tracked("members", batches, count)

    def _stretch(self, start: SupportsIndex, limit: int | None) -> tuple[int, int]:
        """Return a checked start, and how many members from there on are within the limit."""
        if (start := integer(start, "start", least=0)) >= self.size:
            raise self._out_of_range(start)
        rest = self.size - start
        return start, rest if limit is None else min(rest, integer(limit, "limit", least=0))

    def _out_of_range(self, index: int) -> IndexOutOfRangeError:
        return IndexOutOfRangeError(
            f"the index is {shown(index)}, but the number of members is {size_text(self.orders)}, "
            "and indices count from 0"
        )

    def _checked_count(self, count: int, subject: str) -> int:
        count, graph = integer(count, "count", least=0), self._space.code._tanner
        _limits.DENSE_ENTRIES.check(count * max(graph.variable_count, graph.node_count), subject)
        return count

    def _stacked(self, batches: Iterator[Array], count: int) -> Array:
        shape = count, self._space.code._tanner.variable_count
        rows, done = np.empty(shape, dtype=residue_dtype(self._space.modulus)), 0
        for batch in batches:
            rows[done : done + len(batch)] = batch
            done += len(batch)
        return rows
