"""The module of solutions of a code's congruences, and its classes."""

from functools import cached_property
from typing import Any

from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.display import QUICK_ENTRIES
from snfcss._util.frozen import read_only_sparse, set_attributes
from snfcss._util.sizes import size_and_group_text, size_text
from snfcss._util.types import Sparse
from snfcss._util.wording import quote_for_message
from snfcss.algebra.smith import SmithForm
from snfcss.codes.css import CSSCode, code_label, entry_count, require_code, tanner_graph
from snfcss.codes.extension import Extension
from snfcss.errors import InputError, LimitError
from snfcss.field.field import Field, field_name
from snfcss.solutions import pairing as pairings
from snfcss.solutions.members import Members
from snfcss.solutions.module import Module, members_of, system_of
from snfcss.solutions.system import CongruenceSystem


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

    def __init__(
        self,
        code: CSSCode,
        m: int = 8,
        *,
        pairing: pairings.PairingChoice = "auto",
        polynomial: int | str | None = None,
    ) -> None:
        m = checked_integer(m, "m", least=1)
        if m > limits.LARGEST_M:
            raise LimitError(f"m is {quote_for_message(m)}; the limit is {limits.LARGEST_M:,}")
        self._start(CongruenceSystem(require_code(code), m, pairing, polynomial))

    @property
    def field(self) -> Field:
        """The field of the extensions. The structure of the space does not need it."""
        return system_of(self).field

    @property
    def pairing(self) -> tuple[pairings.Pair, ...]:
        """The pairs (X check, Z check, column, column) that cancel in the wide overlaps."""
        return system_of(self).pairs

    @property
    def matrix(self) -> Sparse:
        """A as a read-only CSR array: a row for each congruence, a column for each variable."""
        return read_only_sparse(system_of(self).congruences.matrix)

    @property
    def overlaps(self) -> dict[int, int]:
        """How many pairs of an X check and a Z check share each number of columns."""
        return system_of(self).graph.overlaps.sizes()

    @property
    def is_complete(self) -> bool:
        """Whether the space is proved to hold every extension of the code.

        Every extension solves the two-column congruences. So the space is complete if those
        alone imply the others modulo 2^m − 1, which is when they have no more solutions.
        """
        return system_of(self).is_complete

    @property
    def separable_rank(self) -> int:
        """The rank of the separable solutions: the number of edges in a spanning forest."""
        return system_of(self).separable_rank

    @cached_property
    def classes(self) -> "Classes":
        """The solutions up to rescaling, each given by its representative."""
        return Classes(self)

    def smith(self) -> SmithForm:
        """Return the Smith form of A over the integers. For one pairing, it holds at every m."""
        return system_of(self).smith_form

    def __repr__(self) -> str:
        return f"<SolutionSpace over {field_name(self.m)} of {self.code!r}>"

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_members" in state:
            set_attributes(self, **state)
        else:
            self._start(_system_of_version_1(state))

    def _start(self, system: CongruenceSystem) -> None:
        set_attributes(self, code=system.code, m=system.m, modulus=system.modulus)
        set_attributes(self, _members=Members(system, with_separable=True))

    def _facts(self) -> tuple[str, dict[str, str]]:
        separable_orders = [self.modulus] * self.separable_rank if self.m > 1 else []
        facts = {
            "code": code_label(self.code),
            "separable": size_text(separable_orders),
            **_class_facts(system_of(self)),
        }
        return f"Solution space over {field_name(self.m)}", facts


class Classes(Module):
    """The solutions that are zero on the spanning forest: one from each class, its smallest."""

    _parent: SolutionSpace

    def __init__(self, space: SolutionSpace) -> None:
        set_attributes(self, _parent=require_space(space))

    def representative(self, member: object) -> Extension:
        """Return the smallest rescaling of a member of the space: an extension or its exponents."""
        system = system_of(self)
        exponents = members_of(self._parent).checked_exponents(member)
        smallest = system.graph.representative(exponents, system.modulus)
        field = member.field if isinstance(member, Extension) else system.field
        provenance = self._members.provenance("representative")
        return Extension(system.code, field, smallest, provenance=provenance)

    def __repr__(self) -> str:
        return f"<Classes of {self._parent!r}>"

    @cached_property
    def _members(self) -> Members:  # type: ignore[override]
        return Members(system_of(self._parent), with_separable=False)

    def _facts(self) -> tuple[str, dict[str, str]]:
        system = system_of(self)
        facts = {"code": code_label(system.code), **_class_facts(system)}
        return f"Classes of extensions over {field_name(system.m)}", facts


def require_space(space: object) -> SolutionSpace:
    """Return `space` if it is one, and else say how to make one."""
    if not isinstance(space, SolutionSpace):
        raise InputError(
            f"space must be a SolutionSpace, not {quote_for_message(space)}; "
            "make one with snfcss.SolutionSpace(code, m)"
        )
    return space


def _class_facts(system: CongruenceSystem) -> dict[str, str]:
    """Say what is known of the classes, or can be found in a moment."""
    overlaps = system.graph.overlaps.sizes()
    wide_terms = sum(width * count for width, count in overlaps.items() if width > 2)
    work = (entry_count(system.code) + 5 * wide_terms) * (1 + system.m // 32)
    is_quick = work <= QUICK_ENTRIES
    if not (is_quick or system.is_solved):
        return {"classes": "not yet solved; ask for `orders`"}
    facts = {"classes": size_and_group_text(system.class_orders)}
    if is_quick or system.is_completeness_known or not wide_terms:
        facts["complete"] = "yes" if system.is_complete else "possibly not, with this pairing"
    return facts


def _system_of_version_1(state: dict[str, Any]) -> CongruenceSystem:
    """Rebuild the system of a space that the first release pickled. It will be solved again."""
    code = state["code"]
    pairing = state["_pairing_asked"]
    if pairing == "given":
        pairing = pairings.described(tanner_graph(code), state["_congruences"].pairs)
    polynomial = state["field"].polynomial if "field" in state else None
    return CongruenceSystem(code, state["m"], pairing, polynomial)
