"""The module of solutions of a code's congruences, and its classes."""

from functools import cached_property

import numpy as np

from snfcss import _limits
from snfcss._arguments import integer, shown
from snfcss._display import QUICK_ENTRIES
from snfcss._frozen import read_only_sparse
from snfcss._sizes import size_and_group_text, size_text
from snfcss._types import Array, Sparse
from snfcss.algebra.residues import product, residues, uniform
from snfcss.algebra.smith import SmithForm
from snfcss.codes.css import CSSCode, require_code
from snfcss.codes.extension import Extension
from snfcss.errors import InputError, LimitError
from snfcss.field.field import Field, field_name
from snfcss.solutions import pairing as pairings
from snfcss.solutions.auto_pairing import auto_pairing
from snfcss.solutions.congruences import Congruences
from snfcss.solutions.module import Module


class SolutionSpace(Module):
    """All exponent vectors v with A·v ≡ 0 (mod 2^m − 1). Each gives an extension of `code`.

    The space is the direct sum of the separable solutions, which only rescale rows and columns,
    and the `classes`. Where checks share more than two columns, `pairing` says which cancel:
    "auto", "adjacent", or the `pairing` of another space.

    >>> from snfcss import load_code
    >>> space = SolutionSpace(load_code("qc136"), m=8)
    >>> space.separable_rank, space.classes.orders
    (237, (17, 255, 255, 255, 255, 255, 255))
    >>> space.sample(seed=0) in space, space.index(space[10**500]) == 10**500
    (True, True)
    """

    code: CSSCode
    m: int
    modulus: int
    _pairing_asked: str

    def __init__(
        self,
        code: CSSCode,
        m: int = 8,
        *,
        pairing: pairings.PairingChoice = "auto",
        polynomial: int | str | None = None,
    ) -> None:
        m = integer(m, "m", least=1)
        if m > _limits.LARGEST_M:
            raise LimitError(f"m is {shown(m)}; the limit is {_limits.LARGEST_M:,}")
        is_named = isinstance(pairing, str) and pairing in pairings.NAMES
        name = pairing if is_named else "given"
        self._set(code=require_code(code), m=m, modulus=2**m - 1, _pairing_asked=name)
        if not is_named:
            self._set(_congruences=self._having(pairings.from_description(code._tanner, pairing)))
        if polynomial is not None:
            self._set(field=Field(m, polynomial))

    @cached_property
    def field(self) -> Field:
        """The field of the extensions. The structure of the space does not need it."""
        return Field(self.m)

    @cached_property
    def pairing(self) -> tuple[pairings.Pair, ...]:
        """The pairs (X check, Z check, column, column) that cancel in the wide overlaps."""
        return pairings.described(self.code._tanner, self._congruences.pairs)

    @property
    def matrix(self) -> Sparse:
        """A as a read-only CSR array: a row for each congruence, a column for each variable."""
        return read_only_sparse(self._congruences.matrix)

    @property
    def overlaps(self) -> dict[int, int]:
        """How many pairs of an X check and a Z check share each number of columns."""
        return self.code._tanner.overlaps.sizes()

    @cached_property
    def is_complete(self) -> bool:
        """Whether the space is proved to hold every extension of the code.

        Every extension solves the two-column congruences. So the space is complete if those
        alone imply the others modulo 2^m − 1, which is when they have no more solutions.
        """
        if self.m == 1 or set(self.overlaps) <= {2}:
            return True
        if self._two_column.least_class_rank > len(self.classes.orders):
            return False
        return self._two_column.classes.size == self.classes.size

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
        """Return the Smith form of A over the integers. For one pairing, it holds at every m."""
        return self._smith

    def __repr__(self) -> str:
        return f"<SolutionSpace over {field_name(self.m)} of {self.code!r}>"

    def _facts(self) -> tuple[str, dict[str, str]]:
        facts = {
            "code": self.code._label,
            "separable": size_text([self.modulus] * (self.separable_rank * (self.m > 1))),
        }
        return f"Solution space over {field_name(self.m)}", facts | self._class_facts()

    def _class_facts(self) -> dict[str, str]:
        congruences = vars(self).get("_congruences")
        is_solved = congruences is not None and "classes" in vars(congruences)
        shared = sum(width * count for width, count in self.overlaps.items() if width > 2)
        work = (self.code._entries + 5 * shared) * (1 + self.m // 32)
        if not is_solved and work > QUICK_ENTRIES:
            return {"classes": "not yet solved; ask for `orders`"}
        facts = {"classes": size_and_group_text(self.classes.orders)}
        if "is_complete" in vars(self) or work <= QUICK_ENTRIES or not shared:
            facts["complete"] = "yes" if self.is_complete else "possibly not, with this pairing"
        return facts

    @cached_property
    def _congruences(self) -> Congruences:
        return self._auto or self._having(pairings.adjacent(self.code._tanner.overlaps))

    @cached_property
    def _auto(self) -> Congruences | None:
        return auto_pairing(self._two_column) if self._pairing_asked == "auto" else None

    @property
    def _pairing_name(self) -> str:
        """What is in use. That is "adjacent" where the code is too large for "auto"."""
        is_skipped = self._pairing_asked == "auto" and self._auto is None
        return "adjacent" if is_skipped else self._pairing_asked

    @cached_property
    def _two_column(self) -> Congruences:
        return self._having(pairings.two_column_pairs(self.code._tanner.overlaps))

    def _having(self, pairs: Array) -> Congruences:
        return Congruences(self.code._tanner, pairs, self.modulus)

    @property
    def _pairing_record(self) -> dict[str, object]:
        return {"pairing": self._pairing_name, "pairs": self.pairing}

    @cached_property
    def _smith(self) -> SmithForm:
        # Rescaling clears the forest over the integers too, so the other columns span its own.
        return SmithForm(self._congruences.matrix, spanning=~self.code._tanner.in_forest)

    @property
    def _space(self) -> "SolutionSpace":
        return self

    def _draw(self, rng: np.random.Generator, count: int) -> Array:
        # Potentials map onto the separable solutions by a homomorphism, which keeps uniformity.
        graph, representatives = self.code._tanner, self.classes._draw(rng, count)
        potentials = uniform(rng, self.modulus, (graph.node_count, count))
        return graph.rescaled(representatives, potentials, self.modulus)

    def _check_member(self, vector: Array) -> None:
        congruences = self._congruences
        errors = residues(product(congruences.matrix, vector[:, None]), self.modulus)
        if (failing := np.flatnonzero(errors)).size:
            ((x, z, j, other),) = pairings.placed(congruences.graph, congruences.pairs[failing[:1]])
            raise InputError(
                f"not in this space: columns {j} and {other} of X check {x} and Z check {z} "
                "are paired, but do not cancel"
            )


def require_space(space: object) -> SolutionSpace:
    """Return `space` if it is one, and else say how to make one."""
    if not isinstance(space, SolutionSpace):
        raise InputError(
            f"space must be a SolutionSpace, not {shown(space)}; "
            "make one with snfcss.SolutionSpace(code, m)"
        )
    return space


class Classes(Module):
    """The solutions that are zero on the spanning forest: one from each class, its smallest."""

    _parent: SolutionSpace

    def __init__(self, space: SolutionSpace) -> None:
        self._set(_parent=space)

    @property
    def orders(self) -> tuple[int, ...]:
        """The cyclic orders d₁ | d₂ | …, all above 1."""
        return self._parent._congruences.classes.orders

    def representative(self, member: object) -> Extension:
        """Return the smallest rescaling of a member of the space: an extension or its exponents."""
        space = self._parent
        smallest = space.code._tanner.representative(space._member_vector(member), space.modulus)
        field = member.field if isinstance(member, Extension) else space.field
        return Extension(space.code, field, smallest, provenance=self._provenance("representative"))

    def __repr__(self) -> str:
        return f"<Classes of {self._parent!r}>"

    def _facts(self) -> tuple[str, dict[str, str]]:
        space = self._parent
        facts = {"code": space.code._label} | space._class_facts()
        return f"Classes of extensions over {field_name(space.m)}", facts

    @property
    def _space(self) -> SolutionSpace:
        return self._parent

    def _draw(self, rng: np.random.Generator, count: int) -> Array:
        congruences = self._parent._congruences
        return congruences.padded(congruences.classes.sample(count, seed=rng))

    def _check_member(self, vector: Array) -> None:
        self._parent._check_member(vector)
        if vector[self._parent.code._tanner.in_forest].any():
            raise InputError(
                "this is not the smallest member of its class; classes.representative gives that"
            )
