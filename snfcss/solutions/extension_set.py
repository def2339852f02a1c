"""The set of all extensions of a code, its classes and its cells, as users see them.

These classes are thin. They share one `Census`, and inherit the methods that draw, list and index.
"""

import sys
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, overload

import numpy as np

from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.caches import state_without_caches
from snfcss._util.frozen import Frozen, set_attributes
from snfcss._util.sizes import count_text, size_and_group_text
from snfcss._util.wording import quote_for_message
from snfcss.algebra.howell import howell_form
from snfcss.codes.css import CSSCode, code_label
from snfcss.codes.extension import Extension
from snfcss.errors import IndexOutOfRangeError, TooLongError
from snfcss.field.field import Field
from snfcss.solutions.all_members import AllMembers, CellMembers, PairedCellMembers
from snfcss.solutions.census import Census
from snfcss.solutions.members import GroupMembers
from snfcss.solutions.module import Module
from snfcss.solutions.sequence import MemberSequence, system_of
from snfcss.solutions.space import SolutionSpace

_CELLS_IN_BATCH = 1 << 12


class _AllExtensions(MemberSequence):
    """What the whole set and its classes have in common."""

    _members: AllMembers

    @cached_property
    def cells(self) -> Sequence["Cell"]:
        """The disjoint cosets that make up the members, as a sequence of `Cell`.

        Their sizes add up to `size`. They are built only when they are asked for, as there can be
        billions. How the members are cut into cells may change from one release to the next.
        """
        return _Cells(self._members)

    __getstate__ = state_without_caches

    def _class_facts(self) -> dict[str, str]:
        census = self._members.census
        facts = {"code": code_label(census.system.code)}
        if not census.is_taken:
            return facts | {"classes": "not yet counted; ask for `size`"}
        findings = census.findings
        if findings.obstacle is not None:
            bound = count_text(findings.class_count)
            return facts | {"classes": f"at least {bound}; the count was stopped"}
        facts["classes"] = count_text(findings.class_count)
        return facts | {"cells": count_text(findings.cell_count)}


class ExtensionSet(_AllExtensions):
    """Every extension of a binary CSS code to GF(q), also where checks share many columns.

    A `SolutionSpace` makes the terms of each wide overlap cancel in fixed pairs, and so can miss
    extensions. This set misses none. It is a disjoint union of cosets, which are its `cells`.
    Without wide overlaps it is the solution space, with the same indices and samples.

    It is counted once, when first needed. It is also a sequence of extensions in lexicographic
    order: it supports `whole[i]`, `whole.index(x)`, `x in whole` and iteration. Indices depend on
    the code and the field's polynomial, and never on how the cells were cut.

    The cells can be exponentially many, so the count has a budget. Past it, whatever needs the
    count raises `BudgetError`, with a lower bound. Membership and `search` do not need it.

    Args:
        code: The binary code.
        m: For the field GF(2^m). Cutting cells needs the field, as an `Extension` does.
        q: For the field GF(q), in place of m. With neither, the field is GF(256).
        polynomial: The field's primitive polynomial, as for `Field`. None is the default one.
        budget: The most steps that the count may take. None is 60,000,000, which docs/limits.md
            puts in seconds and bytes.

    Attributes:
        code: The binary code.
        m: The degree of the field over its prime field.
        q: The order of the field.
        field: The field of the extensions.
        size: The exact number of extensions.
        classes: The extensions up to rescaling.
        cells: The cosets.

    Raises:
        InputError: If the code, m, q, the polynomial or the budget is not valid.
        LimitError: If q is too large. Indices raise it if the cells are too many to list.

    Examples:
        The Steane code has 13 classes over GF(4), of which a pairing finds 3.

        >>> import snfcss
        >>> code = snfcss.load_code("steane")
        >>> whole = snfcss.ExtensionSet(code, m=2)
        >>> whole.classes.size, snfcss.SolutionSpace(code, m=2).classes.size
        (13, 3)
        >>> whole.size == sum(cell.size for cell in whole.cells) == 13 * 3**12
        True
        >>> whole.index(whole[1_000_000])
        1000000
    """

    code: CSSCode
    m: int
    q: int
    _space: SolutionSpace

    def __init__(
        self,
        code: CSSCode,
        m: int | None = None,
        *,
        q: int | None = None,
        polynomial: int | str | None = None,
        budget: int | None = None,
    ) -> None:
        _set_up(self, SolutionSpace(code, m, q=q, polynomial=polynomial), budget)

    @property
    def field(self) -> Field:
        """The `Field` of the extensions."""
        return self._space.field

    @cached_property
    def classes(self) -> "ExtensionClasses":
        """The extensions up to rescaling, which are counted, drawn and indexed alike."""
        return ExtensionClasses(self)

    def __repr__(self) -> str:
        return f"<ExtensionSet over {system_of(self).size} of {self.code!r}>"

    def _facts(self) -> tuple[str, dict[str, str]]:
        return f"All extensions over {system_of(self).size}", self._class_facts()


class ExtensionClasses(_AllExtensions):
    """All extensions up to rescaling, with the smallest member of each class.

    Get it as `whole.classes`. It is to an `ExtensionSet` what `Classes` is to a `SolutionSpace`.
    Over GF(2^m), the member 0 is the binary code. With just one class, the code is rigid.

    Attributes:
        size: The exact number of classes.
        cells: The cosets of representatives.

    Examples:
        >>> import snfcss
        >>> classes = snfcss.ExtensionSet(snfcss.load_code("steane"), m=3).classes
        >>> classes.size, snfcss.tally(classes, "k,d")
        (229, {(1, 3): 229})
    """

    _parent: ExtensionSet

    def __init__(self, whole: ExtensionSet) -> None:
        members = AllMembers(census_of(whole), with_separable=False)
        set_attributes(self, _parent=whole, _members=members)

    def representative(self, member: object) -> Extension:
        """Return the smallest member of the class of an extension.

        Args:
            member: Any extension of the code, as an `Extension` or a vector of exponents.

        Returns:
            The rescaling of it that is zero on the spanning forest.

        Raises:
            InputError: If it is not a member of the whole set. The message says why.

        Examples:
            >>> import snfcss
            >>> whole = snfcss.ExtensionSet(snfcss.load_code("steane"), m=3)
            >>> whole.classes.representative(whole.sample(seed=0)) in whole.classes
            True
        """
        return self._members.representative(member)

    def __repr__(self) -> str:
        return f"<Classes of {self._parent!r}>"

    def _facts(self) -> tuple[str, dict[str, str]]:
        return f"All classes over {system_of(self).size}", self._class_facts()


class Cell(Module):
    """A coset of exponent vectors, all of which are extensions.

    Get one from the `cells` of an `ExtensionSet` or of its classes. It is counted, sampled, indexed
    and tallied as a space is. Its members are its `offset` plus combinations of its `basis`.

    Attributes:
        orders: The orders of the cyclic factors of the group that it is a coset of.
        size: The number of members.

    Examples:
        >>> import snfcss
        >>> cells = snfcss.ExtensionSet(snfcss.load_code("steane"), m=2).classes.cells
        >>> len(cells), max(cell.orders for cell in cells)
        (11, (3,))
    """

    def __init__(self, members: GroupMembers) -> None:
        set_attributes(self, _members=members)

    def __eq__(self, other: object) -> bool:
        """Say whether two cells have the same members."""
        if not isinstance(other, Cell):
            return NotImplemented
        return self[0] == other[0] and np.array_equal(self.basis(), other.basis())

    def __hash__(self) -> int:
        return hash((self[0], self.size))

    def __repr__(self) -> str:
        system = system_of(self)
        return f"<Cell over {system.size} of {system.code!r}>"

    def _facts(self) -> tuple[str, dict[str, str]]:
        system = system_of(self)
        facts = {"code": code_label(system.code), "members": size_and_group_text(self.orders)}
        return f"Cell of extensions over {system.size}", facts


class _Cells(Frozen, Sequence[Cell]):
    """The cells, each of which is built when it is asked for."""

    _members: AllMembers
    _count: int

    def __init__(self, members: AllMembers) -> None:
        set_attributes(self, _members=members, _count=members.census.exact_findings.cell_count)

    def __len__(self) -> int:
        if self._count > sys.maxsize:
            raise TooLongError(f"there are {count_text(self._count)} cells, too many for len()")
        return self._count

    def __bool__(self) -> bool:
        return self._count > 0

    @overload
    def __getitem__(self, index: int) -> Cell: ...
    @overload
    def __getitem__(self, index: slice) -> list[Cell]: ...
    def __getitem__(self, index: Any) -> Cell | list[Cell]:
        if isinstance(index, slice):
            positions = range(self._count)[index]
            if positions and positions.step == 1:
                return list(self._between(positions.start, positions.stop))
            return [self[position] for position in positions]
        index = checked_integer(index, "the index")
        if not -self._count <= index < self._count:
            raise IndexOutOfRangeError(
                f"the index is {quote_for_message(index)}, but the number of cells is "
                f"{count_text(self._count)}, and indices count from 0"
            )
        index %= self._count
        return next(self._between(index, index + 1))

    def __iter__(self) -> Iterator[Cell]:
        for start in range(0, self._count, _CELLS_IN_BATCH):
            yield from self._between(start, min(start + _CELLS_IN_BATCH, self._count))

    def __repr__(self) -> str:
        return f"<{count_text(self._count)} cells>"

    def _between(self, start: int, stop: int) -> Iterator[Cell]:
        system = self._members.system
        with_separable = self._members.with_separable
        found = self._members.census.exact_findings.cells
        if found is None:
            yield Cell(PairedCellMembers(system, with_separable=with_separable))
            return
        answers = found.descender.cells(start, stop)
        subgroups = [
            howell_form(found.combined(rows), system.modulus) for rows in answers.subgroups
        ]
        offsets = found.members(answers.members.T)
        for offset, number in zip(offsets, answers.subgroup_of_member, strict=True):
            yield Cell(
                CellMembers(system, offset, subgroups[number], with_separable=with_separable)
            )


def set_around(space: SolutionSpace, budget: int | None) -> ExtensionSet:
    """Return all extensions of a space's code and field, and share the work of solving with it."""
    whole = ExtensionSet.__new__(ExtensionSet)
    _set_up(whole, space, budget)
    return whole


def census_of(whole: ExtensionSet) -> Census:
    """Return what counts the extensions, for the rest of the package."""
    return whole._members.census  # noqa: SLF001


def paired_space(whole: ExtensionSet) -> SolutionSpace:
    """Return the solution space of the pairing that a set keeps beside its cells."""
    return whole._space  # noqa: SLF001


def _set_up(whole: ExtensionSet, space: SolutionSpace, budget: int | None) -> None:
    budget = limits.CELL_BUDGET if budget is None else checked_integer(budget, "budget", least=1)
    members = AllMembers(Census(system_of(space), budget), with_separable=True)
    set_attributes(whole, code=space.code, m=space.m, q=space.q, _space=space, _members=members)
