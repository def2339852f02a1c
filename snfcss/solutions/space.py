"""The module of solutions of a code's congruences, and its classes."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from snfcss import _limits
from snfcss._arguments import integer, shown
from snfcss._frozen import Frozen, read_only_sparse
from snfcss._types import Array, Seed, Sparse
from snfcss._version import __version__
from snfcss.algebra.groups import group_size
from snfcss.algebra.kernel import Kernel
from snfcss.algebra.residues import (
    fresh_seed,
    generator,
    integer_vector,
    residues,
    solves,
    uniform,
)
from snfcss.algebra.smith import SmithForm
from snfcss.codes.css import CSSCode, require_code
from snfcss.codes.extension import Extension
from snfcss.errors import InputError, LimitError
from snfcss.field.field import Field, field_name
from snfcss.solutions.congruences import congruences


def extend(
    code: CSSCode,
    m: int = 8,
    *,
    seed: Seed = None,
    pairing: str = "adjacent",
    polynomial: int | str | None = None,
) -> Extension:
    """Return an extension to GF(2^m), drawn uniformly from the code's `SolutionSpace`.

    >>> extend(CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0]]), m=4, seed=0).k
    2
    """
    return SolutionSpace(code, m, pairing=pairing, polynomial=polynomial).sample(seed=seed)


class _Module(Frozen, ABC):
    """What a solution space and its classes have in common: both are groups of solutions."""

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
        space = self._space
        field = space.field  # A field that cannot be built is refused before any solving.
        seed = fresh_seed() if seed is None else seed
        exponents = self.sample_exponents(1, seed=seed)[0]
        provenance: dict[str, object] = {
            "snfcss": __version__,
            "method": "smith",
            "pairing": space.pairing,
        }
        if not isinstance(seed, np.random.Generator):
            provenance["seed"] = int(seed)
        if self is not space:
            provenance["classes"] = True
        return Extension(space.code, field, exponents, provenance=provenance)

    def sample_exponents(self, count: int, *, seed: Seed = None) -> Array:
        """Return `count` independent, exactly uniform members, one in each row."""
        count = integer(count, "count", least=0)
        graph = self._space.code._tanner
        width = max(graph.variable_count, graph.node_count)
        _limits.DENSE_ENTRIES.check(count * width, "the array of samples")
        return self._draw(generator(seed), count).T

    def __contains__(self, member: object) -> bool:
        """Whether an extension, or a vector of exponents, is a member."""
        space = self._space
        if isinstance(member, Extension):
            if member.field.m != space.m or member.code != space.code:
                return False
            member = member.exponents
        try:
            vector = integer_vector(member, space.code._tanner.variable_count, "the exponents")
        except InputError:
            return False
        return self._holds(residues(vector, space.modulus))

    @property
    @abstractmethod
    def _space(self) -> "SolutionSpace": ...

    @abstractmethod
    def _draw(self, rng: np.random.Generator, count: int) -> Array:
        """Return uniform members, one in each column."""

    @abstractmethod
    def _holds(self, vector: Array) -> bool: ...


class SolutionSpace(_Module):
    """All exponent vectors v with A·v ≡ 0 (mod 2^m − 1). Each gives an extension of `code`.

    The space is the direct sum of the separable solutions, which only rescale rows and columns,
    and the `classes`. Where checks share more than two columns, `pairing` says which cancel.

    >>> from snfcss import load_code
    >>> space = SolutionSpace(load_code("qc136"), m=8)
    >>> space.separable_rank, space.classes.orders
    (237, (17, 255, 255, 255, 255, 255, 255))
    >>> space.sample(seed=0) in space
    True
    """

    code: CSSCode
    m: int
    modulus: int
    pairing: str

    def __init__(
        self,
        code: CSSCode,
        m: int = 8,
        *,
        pairing: str = "adjacent",
        polynomial: int | str | None = None,
    ) -> None:
        m = integer(m, "m", least=1)
        if m > _limits.LARGEST_M:
            raise LimitError(f"m is {shown(m)}; the limit is {_limits.LARGEST_M:,}")
        if not isinstance(pairing, str) or pairing != "adjacent":
            raise InputError(f"pairing must be 'adjacent', not {shown(pairing)}")
        self._set(code=require_code(code), m=m, modulus=2**m - 1, pairing=pairing)
        if polynomial is not None:
            self._set(field=Field(m, polynomial))

    @cached_property
    def field(self) -> Field:
        """The field of the extensions. The structure of the space does not need it."""
        return Field(self.m)

    @property
    def matrix(self) -> Sparse:
        """A as a read-only CSR array: a row for each congruence, a column for each variable."""
        return read_only_sparse(self._matrix)

    @property
    def overlaps(self) -> dict[int, int]:
        """How many pairs of an X check and a Z check share each number of columns."""
        return self.code._tanner.overlaps.sizes()

    @property
    def is_complete(self) -> bool:
        """Whether the space is proved to hold every extension of the code.

        It is when no overlap is wider than 2, and over GF(2), which has one nonzero element.
        """
        return self.m == 1 or set(self.overlaps) <= {2}

    @property
    def separable_rank(self) -> int:
        """The rank of the separable solutions: the number of edges in a spanning forest."""
        return int(np.count_nonzero(self.code._tanner.in_forest))

    @cached_property
    def classes(self) -> "Classes":
        """The solutions up to rescaling, each given by its representative."""
        return Classes(self)

    @cached_property
    def orders(self) -> tuple[int, ...]:
        """The cyclic orders d₁ | d₂ | …, all above 1."""
        return self.classes.orders + (self.modulus,) * (self.separable_rank if self.m > 1 else 0)

    def smith(self) -> SmithForm:
        """Return the Smith form of A over the integers. It does not depend on m."""
        return self._smith

    def __repr__(self) -> str:
        return f"<SolutionSpace over {field_name(self.m)} of {self.code!r}>"

    @cached_property
    def _matrix(self) -> Sparse:
        return congruences(self.code._tanner)

    @cached_property
    def _smith(self) -> SmithForm:
        # Rescaling clears the forest over the integers too, so the other columns span its own.
        return SmithForm(self._matrix, spanning=~self.code._tanner.in_forest)

    @property
    def _space(self) -> "SolutionSpace":
        return self

    def _draw(self, rng: np.random.Generator, count: int) -> Array:
        # Potentials map onto the separable solutions by a homomorphism, which keeps uniformity.
        graph, representatives = self.code._tanner, self.classes._draw(rng, count)
        potentials = uniform(rng, self.modulus, (graph.node_count, count))
        return graph.rescaled(representatives, potentials, self.modulus)

    def _holds(self, vector: Array) -> bool:
        return solves(vector, self._matrix, self.modulus)


class Classes(_Module):
    """The solutions that are zero on the spanning forest: one from each class, its smallest."""

    _parent: SolutionSpace

    def __init__(self, space: SolutionSpace) -> None:
        self._set(_parent=space)

    @property
    def orders(self) -> tuple[int, ...]:
        """The cyclic orders d₁ | d₂ | …, all above 1."""
        return self._kernel.orders

    def __repr__(self) -> str:
        return f"<Classes of {self._parent!r}>"

    @cached_property
    def _kernel(self) -> Kernel:
        space = self._parent
        return Kernel(space._matrix[:, ~space.code._tanner.in_forest], space.modulus)

    @property
    def _space(self) -> SolutionSpace:
        return self._parent

    def _draw(self, rng: np.random.Generator, count: int) -> Array:
        in_forest = self._parent.code._tanner.in_forest
        drawn = self._kernel.sample(count, seed=rng).T
        exponents = np.zeros((in_forest.size, count), dtype=drawn.dtype)
        exponents[~in_forest] = drawn
        return exponents

    def _holds(self, vector: Array) -> bool:
        return not vector[self._parent.code._tanner.in_forest].any() and self._parent._holds(vector)
