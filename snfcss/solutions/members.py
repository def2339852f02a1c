"""The members of a solution space, or of its classes: how they are drawn, listed and recognised.

A uniform solution is a uniform representative of a class, rescaled by uniform potentials. Users
reach all this through a `MemberSequence`, and other folders through `sequence.members_of`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import SupportsIndex, TypeAlias

import numpy as np

from snfcss._runtime import progress
from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.sizes import count_text, size_text
from snfcss._util.types import Array, Seed
from snfcss._util.wording import quote_for_message
from snfcss.algebra.arrays import split_into_batches
from snfcss.algebra.groups import group_size
from snfcss.algebra.integer_input import integer_vector
from snfcss.algebra.kernel import check_basis_size
from snfcss.algebra.residues import reduce_mod
from snfcss.algebra.sampling import fresh_seed, random_generator
from snfcss.codes.extension import Extension
from snfcss.codes.provenance import provenance_record
from snfcss.errors import IndexOutOfRangeError, InputError, LimitError
from snfcss.field.field import size_of
from snfcss.solutions.numbering import BaseNumbering, Numbering, Ordering
from snfcss.solutions.system import CongruenceSystem

Draw: TypeAlias = Callable[[np.random.Generator], Array]
"""A random method: it returns one vector of exponents."""


class Members(ABC):
    """Some extensions, in lexicographic order.

    Attributes:
        system: The code and the field, with the congruences of a pairing.
        with_separable: Whether the members are whole classes. If not, they are only the
            representatives: the smallest member of each class.
    """

    def __init__(self, system: CongruenceSystem, *, with_separable: bool) -> None:
        self.system = system
        self.with_separable = with_separable

    @property
    @abstractmethod
    def size(self) -> int:
        """The number of members."""

    @property
    @abstractmethod
    def is_empty(self) -> bool:
        """Whether there is no member. In characteristic 2 this takes no work."""

    @abstractmethod
    def require_member(self) -> None:
        """Raise a `NoExtensionError` if there is no member."""

    @property
    @abstractmethod
    def size_text(self) -> str:
        """That number, for a message."""

    @property
    @abstractmethod
    def class_count(self) -> int:
        """The number of classes."""

    @property
    @abstractmethod
    def numbering(self) -> Ordering:
        """The members' lexicographic order."""

    @property
    @abstractmethod
    def record(self) -> dict[str, object]:
        """What a member's provenance says of where it came from."""

    @abstractmethod
    def draw_representatives(self, rng: np.random.Generator, count: int) -> Array:
        """Return the exponents of the representatives of uniform classes, one in each column."""

    @abstractmethod
    def check_solution(self, exponents: Array) -> None:
        """Raise an `InputError` that says why, unless these residues are in one of the classes."""

    @property
    def separable_orders(self) -> tuple[int, ...]:
        """The cyclic orders of the rescalings that are among the members."""
        system = self.system
        if self.with_separable and system.modulus > 1:
            return (system.modulus,) * system.separable_rank
        return ()

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        """Return the exponents of uniform members, one in each column."""
        system = self.system
        representatives = self.draw_representatives(rng, count)
        if not self.with_separable:
            return representatives
        return system.graph.rescale_at_random(representatives, system.modulus, rng)

    def draw_extension(self, method: str, draw: Draw, seed: Seed) -> Extension:
        """Return the extension that a random method gives, with its seed on record."""
        field = self.system.field  # A field that cannot be built is refused before any solving.
        if seed is None:
            seed = fresh_seed()
        with progress.task("extension"):
            self.require_member()
            exponents = draw(random_generator(seed))
            provenance = self.provenance(method, seed)
            return Extension(self.system.code, field, exponents, provenance=provenance)

    def provenance(self, method: str, seed: Seed = None) -> dict[str, object]:
        """Return the record of a member that this method gave."""
        record = {"method": method, **self.record}
        if not self.with_separable:
            record["classes"] = True
        return provenance_record(record, seed)

    def checked_exponents(self, member: object) -> Array:
        """Return the residues of a caller's extension or vector, or say why it is no member."""
        exponents = self._checked_solution(member)
        if not self.with_separable and exponents[self.system.graph.in_forest].any():
            raise InputError(
                "this is not the smallest member of its class; classes.representative gives that"
            )
        return exponents

    def representative(self, member: object) -> Extension:
        """Return the smallest member of the class of a caller's extension or vector."""
        system = self.system
        smallest = system.graph.representative(self._checked_solution(member), system.modulus)
        field = member.field if isinstance(member, Extension) else system.field
        return Extension(system.code, field, smallest, provenance=self.provenance("representative"))

    def extensions(self, start: int, count: int) -> Iterator[Extension]:
        """Yield `count` members from the index `start` on."""
        if count == 0:
            return
        code = self.system.code
        field = self.system.field
        provenance = self.provenance("index")
        for batch in self.numbering.batches(start, count):
            for exponents in batch:
                yield Extension(code, field, exponents, provenance=provenance)

    def exponent_batches(
        self, start: SupportsIndex, limit: int | None, largest_batch: int | None = None
    ) -> Iterator[Array]:
        """Yield up to `limit` members from the index `start` on, in arrays of rows, with progress.

        Refuse a job that could never finish.
        """
        start, count = self.checked_range(start, limit)
        if self.is_empty:
            return iter(())
        self._check_indexable()
        self._check_job_size(count)
        batches = self.numbering.batches(start, count)
        if largest_batch is not None:
            batches = (
                piece for batch in batches for piece in split_into_batches(batch, largest_batch)
            )
        return progress.track_batches("members", batches, count)

    def checked_range(self, start: SupportsIndex, limit: int | None) -> tuple[int, int]:
        """Return a caller's start, and how many members from there on are within the limit."""
        start = checked_integer(start, "start", least=0)
        if start >= max(1, self.size):
            raise self.index_error(start)
        remaining = self.size - start
        if limit is None:
            return start, remaining
        return start, min(remaining, checked_integer(limit, "limit", least=0))

    def index_error(self, index: int) -> IndexOutOfRangeError:
        """Return the error for an index that no member has."""
        return IndexOutOfRangeError(
            f"the index is {quote_for_message(index)}, but the number of members is "
            f"{self.size_text}, and indices count from 0"
        )

    def _checked_solution(self, member: object) -> Array:
        system = self.system
        if isinstance(member, Extension):
            if member.code != system.code:
                raise InputError(f"this extension is of another code: {member.code!r}")
            if size_of(member.field) != system.size:
                raise InputError(f"this extension is over {member.field}, not {system.size}")
            member = member.exponents
        integers = integer_vector(member, system.graph.variable_count, "the exponents")
        exponents = reduce_mod(integers, system.modulus)
        self.check_solution(exponents)
        return exponents

    def _check_indexable(self) -> None:  # noqa: B027
        """Refuse members that cannot be indexed, if that is known before `numbering` is built."""

    def _check_job_size(self, count: int) -> None:
        """Refuse to visit so many members that the job could never finish, and say what could."""
        most_members = limits.JOB_ENTRIES.most // max(1, self.system.graph.variable_count)
        if count <= most_members:
            return
        how_many = f"{quote_for_message(count)} of the" if count < self.size else "all"
        raise LimitError(
            f"a visit to {how_many} {self.size_text} members could never finish "
            f"(the most for this code is {most_members:,}); "
            f"{self._advice_on_long_job(most_members)}"
        )

    def _advice_on_long_job(self, most_members: int) -> str:
        advice = "take a stretch with --limit"
        if self.class_count <= most_members:
            advice += f", or only the --classes, which number {self._class_count_text}"
        return advice

    @property
    def _class_count_text(self) -> str:
        return count_text(self.class_count)


class GroupMembers(Members):
    """The solutions of a pairing's congruences, which form a group, or a coset of one."""

    @property
    def class_orders(self) -> tuple[int, ...]:
        """The cyclic orders of the group of classes."""
        return self.system.class_orders

    @cached_property
    def orders(self) -> tuple[int, ...]:
        """The cyclic orders d₁ | d₂ | …, all above 1."""
        return self.class_orders + self.separable_orders

    @cached_property
    def size(self) -> int:
        return 0 if self.is_empty else group_size(self.orders)

    @property
    def is_empty(self) -> bool:
        return not self.system.has_solutions

    def require_member(self) -> None:
        self.system.require_solutions()

    @property
    def size_text(self) -> str:
        return "0" if self.is_empty else size_text(self.orders)

    @property
    def class_count(self) -> int:
        return 0 if self.is_empty else group_size(self.class_orders)

    @cached_property
    def numbering(self) -> BaseNumbering:
        self._check_indexable()
        return Numbering.of_solutions(self.system.congruences, with_separable=self.with_separable)

    @property
    def record(self) -> dict[str, object]:
        return self.system.pairing_record

    def draw_representatives(self, rng: np.random.Generator, count: int) -> Array:
        congruences = self.system.congruences
        return congruences.with_zeros_on_forest(congruences.classes.sample(count, seed=rng))

    def check_solution(self, exponents: Array) -> None:
        self.system.check_solution(exponents)

    def basis_batches(self) -> Iterator[Array]:
        """Yield the rows of the basis in arrays, with progress. Refuse one too large to finish."""
        height = len(self.orders)
        width = self.system.graph.variable_count
        limits.JOB_ENTRIES.check(height * width, f"a basis of {height:,} × {width:,}")
        numbering = self.numbering
        return progress.track_batches(
            "basis", numbering.basis_batches(), numbering.pivot_columns.size
        )

    def _check_indexable(self) -> None:
        """Indices need the basis of the classes, so refuse if that is too large to hold."""
        system = self.system
        width = system.graph.variable_count - system.separable_rank
        try:
            check_basis_size(len(self.class_orders), width, system.modulus)
        except LimitError as error:
            raise LimitError(
                f"this code can be sampled, but has too many classes to index or list: {error}"
            ) from None

    @property
    def _class_count_text(self) -> str:
        return size_text(self.class_orders)
