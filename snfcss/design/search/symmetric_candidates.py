"""Candidates that some of the code's symmetries leave fixed.

They keep those symmetries, so their distances are far quicker to prove. Their light operators also
come in whole orbits, so there are fewer independent accidents to avoid. But a large group may fix
only poor members, and so subgroups of each size are a source of their own.
"""

import numpy as np

from snfcss._util.types import Array, Sparse
from snfcss.algebra.coset import Coset
from snfcss.algebra.permutations import orbit_count, orbit_leaders, random_element
from snfcss.algebra.residues import residue_dtype
from snfcss.codes.conjugates import least_conjugates
from snfcss.codes.symmetry.groups import SymmetryFinder
from snfcss.codes.symmetry.variable_orbits import variable_orbits
from snfcss.design.distance.bounds import Bounds
from snfcss.design.search.candidates import CandidateSource, subgroup_orders
from snfcss.design.search.cell_candidates import EFFORT_OF_CELL_STEP, draw_from_cells
from snfcss.design.search.scope import STEPS_FOR_INVARIANT_CELLS, Scope
from snfcss.field.field import Field
from snfcss.field.isomorphisms import subfield
from snfcss.solutions.cells.finder import FoundCells
from snfcss.solutions.congruences import solve_congruences
from snfcss.solutions.sequence import system_of

_SUBGROUPS_DRAWN = 40
_MOST_SIZES = 6
_MOST_ORBITS_PER_COLUMN = 0.75
"""A group that moves few columns shortens no proof, and its source would only take turns away."""
_CHANCE_OF_FEWER_UNITS = 0.25
_MOST_WASTED_DRAWS = 16


def subgroups_by_size(generators: Array, rng: np.random.Generator) -> list[list[Array]]:
    """Return the generators of some random subgroups, in lists of one size, the largest first."""
    if len(generators) == 0:
        return []
    subgroups = [generators]
    for number in range(_SUBGROUPS_DRAWN):
        subgroups.append(np.array([random_element(generators, rng) for _ in range(1 + number % 2)]))

    # Subgroups are told apart by their orbits, and a larger one has fewer of those.
    by_orbit_count: dict[int, dict[bytes, Array]] = {}
    for subgroup in subgroups:
        with_same_count = by_orbit_count.setdefault(orbit_count(subgroup), {})
        with_same_count[orbit_leaders(subgroup).tobytes()] = subgroup
    most_orbits = _MOST_ORBITS_PER_COLUMN * generators.shape[1]
    orbit_counts = sorted(count for count in by_orbit_count if count <= most_orbits)
    spread = np.linspace(0, len(orbit_counts) - 1, min(_MOST_SIZES, len(orbit_counts)), dtype=int)
    return [list(by_orbit_count[orbit_counts[i]].values()) for i in spread]


class InvariantClasses(CandidateSource):
    """Members that any one of some subgroups leaves fixed, each from a new class.

    Now and then their entries lie in a subgroup of the units, which keeps k more often.

    `seen` holds the hashes of the classes that such sources have given. If two hashes should
    collide, the search merely loses a candidate. With `skips_conjugates`, a class is not new if one
    of its Frobenius conjugates has been given. A subgroup is given up once its new classes
    have taken more than `draws_worth_a_class` draws each.
    """

    def __init__(
        self,
        scope: Scope,
        finder: SymmetryFinder,
        subgroups: list[Array],
        seen: set[int],
        rng: np.random.Generator,
        *,
        skips_conjugates: bool = True,
        draws_worth_a_class: int = 3,
    ) -> None:
        space = scope.space
        self._scope = scope
        self._draws_worth_a_class = draws_worth_a_class
        self._skips_conjugates = skips_conjugates
        self._space = space
        self._finder = finder
        self._subgroups = subgroups
        self._rng = rng
        self._orbits: dict[int, Array] = {}
        self._quotients: dict[int, Sparse] = {}
        self._cosets: dict[tuple[int, int], Coset] = {}
        self._found_cells: dict[tuple[int, int], FoundCells | None] = {}
        self._seen = seen
        self._wasted_draws = [0] * len(subgroups)
        """For each subgroup, its draws less those that its new classes have made up for."""

    @property
    def is_spent(self) -> bool:
        return not self._unspent

    def take(self, count: int, best: Bounds | None = None) -> Array:
        modulus = self._space.modulus
        subgroup = self._unspent[self._rng.integers(len(self._unspent))]
        order = self._order_of_units()
        members = self._samples(subgroup, order, count)
        classes = system_of(self._space).graph.representative(members.T, modulus).T
        new_members = members[self._mark_as_seen(classes)]
        if order == modulus:
            self._wasted_draws[subgroup] += count - self._draws_worth_a_class * len(new_members)
        return np.asarray(new_members)

    def start_again(self) -> None:
        """Take all classes to be new once more."""
        self._seen.clear()
        self._wasted_draws = [0] * len(self._subgroups)

    @property
    def _unspent(self) -> list[int]:
        """The subgroups whose draws are still new often enough."""
        return [
            number for number, waste in enumerate(self._wasted_draws) if waste < _MOST_WASTED_DRAWS
        ]

    def _order_of_units(self) -> int:
        """Draw the order of the subgroup of the units in which the entries lie."""
        smaller_orders = subgroup_orders(self._space.field)
        if smaller_orders and self._rng.random() < _CHANCE_OF_FEWER_UNITS:
            return smaller_orders[self._rng.integers(len(smaller_orders))]
        return self._space.modulus

    def _samples(self, subgroup: int, order: int, count: int) -> Array:
        modulus = self._space.modulus
        solutions = self._solutions(subgroup, order)
        if (cells := self._cells(subgroup, order)) is not None:
            members, effort = draw_from_cells(cells, self._rng, count)
            self.effort += effort
            members = members.astype(residue_dtype(modulus))
            return np.asarray(members * (modulus // order))
        if not solutions:
            return np.zeros((0, self._orbits[subgroup].size), dtype=residue_dtype(modulus))
        samples = solutions.sample(count, seed=self._rng).astype(residue_dtype(modulus))
        return np.asarray(samples[:, self._orbits[subgroup]] * (modulus // order))

    def _cells(self, subgroup: int, order: int) -> FoundCells | None:
        """Return cells whose entries are in the units of this order, if those are a field's."""
        if (subgroup, order) not in self._found_cells:
            cells = None
            field = self._field_of_units(order)
            if field is not None and not self._scope.is_only_the_space:
                cells = self._scope.invariant_cells(self._orbits[subgroup], field)
                self.effort += EFFORT_OF_CELL_STEP * STEPS_FOR_INVARIANT_CELLS
            self._found_cells[subgroup, order] = cells
        return self._found_cells[subgroup, order]

    def _field_of_units(self, order: int) -> Field | None:
        """An odd field has no binary code to keep k, and so also pays for cells in subfields."""
        field = self._space.field
        if order == self._space.modulus:
            return field
        return None if field.characteristic == 2 else subfield(field, order + 1)

    def _solutions(self, subgroup: int, order: int) -> Coset:
        if subgroup not in self._orbits:
            generators = self._subgroups[subgroup]
            self._orbits[subgroup] = variable_orbits(self._space.code, self._finder, generators)
            congruences = system_of(self._space).congruences
            self._quotients[subgroup] = congruences.quotient_matrix(self._orbits[subgroup])
        if (subgroup, order) not in self._cosets:
            self._cosets[subgroup, order] = solve_congruences(self._quotients[subgroup], order)
        return self._cosets[subgroup, order]

    def _mark_as_seen(self, classes: Array) -> Array:
        """Return which are new. Where the binary code is a member, the search began with it."""
        field = self._space.field
        is_new = np.asarray((classes != 0).any(axis=1) | (field.characteristic != 2))
        if self._skips_conjugates:
            classes = least_conjugates(classes, self._space.modulus, field)
        for number, row in enumerate(classes):
            key = hash(tuple(row.tolist()))
            is_new[number] &= key not in self._seen
            self._seen.add(key)
        return is_new
