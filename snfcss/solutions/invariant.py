"""The members of a solution space that a group of symmetries leaves fixed.

Such a member has one exponent for each orbit of the variables. So it solves the *quotient* system,
in which the columns of A are summed over each orbit. The rows of A fall into orbits as well, and
the rows of one orbit then become equal. What is solved is therefore as small as the quotient.
"""

from functools import cached_property

import numpy as np

from snfcss._util.caches import is_cached
from snfcss._util.display import MOST_ENTRIES_SOLVED_FOR_DISPLAY
from snfcss._util.frozen import set_attributes
from snfcss._util.sizes import size_and_group_text
from snfcss._util.types import Array, Seed
from snfcss.algebra.coset import Coset
from snfcss.algebra.kernel import howell_form_of
from snfcss.codes.css import code_label, entry_count
from snfcss.errors import InputError, NoExtensionError
from snfcss.solutions.members import GroupMembers
from snfcss.solutions.module import Module
from snfcss.solutions.numbering import BaseNumbering
from snfcss.solutions.system import CongruenceSystem


class Invariant(Module):
    """The members of a solution space whose exponents are constant on the orbits of a group.

    Get it from `space.invariant`. Its constructor is internal. These members can be counted,
    sampled, indexed, iterated and tallied just as the space can. Over an odd field there may be
    none, even if the space has members.

    Some of them are rescalings of each other, and every class that occurs does so equally often.
    `space.classes.representative` gives the class of one.

    Attributes:
        orders: The orders of the group's cyclic factors.
        size: The number of members.

    Examples:
        >>> import snfcss
        >>> code = snfcss.load_code("toric:3")
        >>> space = snfcss.SolutionSpace(code, m=2)
        >>> space.invariant(snfcss.symmetries(code).generators)
        <Invariant members over GF(4) of <CSSCode 'toric:3': 18 qubits, 9 X checks, 9 Z checks>>
    """

    def __init__(self, system: CongruenceSystem, orbit_of_variable: Array) -> None:
        set_attributes(self, _members=InvariantMembers(system, orbit_of_variable))

    def __repr__(self) -> str:
        system = self._members.system
        return f"<Invariant members over {system.size} of {system.code!r}>"

    def _facts(self) -> tuple[str, dict[str, str]]:
        system = self._members.system
        facts = {"code": code_label(system.code), "members": "not yet solved; ask for `orders`"}
        is_quick = entry_count(system.code) <= MOST_ENTRIES_SOLVED_FOR_DISPLAY
        if is_quick or is_cached(self._members, "orders"):
            facts["members"] = size_and_group_text(self.orders) if self else "none"
        return f"Invariant members over {system.size}", facts


class InvariantMembers(GroupMembers):
    """The solutions that are constant on orbits, which are numbered by their first variables."""

    def __init__(self, system: CongruenceSystem, orbit_of_variable: Array) -> None:
        super().__init__(system, with_separable=True)
        self._orbit_of_variable = orbit_of_variable
        _, self._first_variables = np.unique(orbit_of_variable, return_index=True)

    @cached_property
    def orders(self) -> tuple[int, ...]:
        self.require_member()
        return self._solutions.kernel.orders

    @property
    def is_empty(self) -> bool:
        return self.system.size.is_odd and not self._solutions

    def require_member(self) -> None:
        if self.is_empty:
            self.system.require_solutions()
            raise NoExtensionError(
                f"these symmetries leave no member over {self.system.size} fixed; try fewer of them"
            )

    @cached_property
    def numbering(self) -> BaseNumbering:
        return _InvariantNumbering(self._solutions, self._orbit_of_variable, self._first_variables)

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        return self._solutions.sample(count, seed=rng).T[self._orbit_of_variable]

    def provenance(self, method: str, seed: Seed = None) -> dict[str, object]:
        return super().provenance(method, seed) | {"invariant": True}

    def checked_exponents(self, member: object) -> Array:
        exponents = super().checked_exponents(member)
        leaders = self._first_variables[self._orbit_of_variable]
        differing = np.flatnonzero(exponents != exponents[leaders])
        if differing.size:
            graph = self.system.graph
            first, second = map(graph.place_of, (leaders[differing[0]], differing[0]))
            raise InputError(
                f"not invariant: {first} and {second} are in one orbit, but their exponents differ"
            )
        return exponents

    def _check_indexable(self) -> None:
        """The quotient's basis is refused when it is built, if it is too large."""

    def _advice_on_long_job(self, most_members: int) -> str:
        return "take a stretch with start and limit"

    @cached_property
    def _solutions(self) -> Coset:
        return self.system.congruences.invariant_solutions(self._orbit_of_variable)


class _InvariantNumbering(BaseNumbering):
    """Two members first differ at the first variable of an orbit, so the quotient orders them."""

    def __init__(self, solutions: Coset, orbit_of_variable: Array, first_variables: Array) -> None:
        assert solutions.offset is not None
        self._offset = solutions.offset
        self._basis = howell_form_of(solutions.kernel)
        self._orbit_of_variable = orbit_of_variable
        pivot_columns = first_variables[self._basis.columns]
        super().__init__(
            pivot_columns, self._basis.pivots, solutions.modulus, orbit_of_variable.size
        )

    def members_from_digits(self, digits: Array, *, in_group: bool = False) -> Array:
        offset = np.zeros_like(self._offset) if in_group else self._offset
        offsets = offset[:, None].repeat(digits.shape[1], axis=1)
        return self._basis.add_member_for_digits(offsets, digits)[self._orbit_of_variable].T
