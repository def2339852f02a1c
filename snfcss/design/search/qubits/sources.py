"""Which lanes a search in qubits has.

There is one for each of some subgroups of the symmetries, and one without symmetry. Under a larger
group, light scales are likelier, light operators come in fewer orbits, and proofs are quicker. So a
lane's price is its number of orbits.
"""

from functools import partial

import numpy as np

from snfcss._runtime.workers import Workers
from snfcss._util.types import Array
from snfcss.algebra.automorphisms import no_generators
from snfcss.algebra.permutations import orbit_count
from snfcss.codes.binary_image import has_light_image
from snfcss.design.distance.planner import Planner
from snfcss.design.search.candidates import ClassesInSubgroup, subgroup_orders
from snfcss.design.search.cell_candidates import sources_of_all_classes
from snfcss.design.search.frontier import Frontier
from snfcss.design.search.qubits.lane import QubitLane
from snfcss.design.search.scope import Scope
from snfcss.design.search.symmetric_candidates import InvariantClasses, subgroups_by_size
from snfcss.solutions.space import SolutionSpace

_MOST_SCALES_LISTED = 20_000
"""Annealing is quicker than listing more scales for one class."""
_FEW_CANDIDATES = 1_000_000
"""If all classes together have so few scales, one lane lists them all, and so comes to an end."""
_MOST_SUBGROUPS_OF_ONE_SIZE = 4
_DRAWS_WORTH_A_CLASS = 12
"""A class brings all its scales, so even the last few of a subgroup are worth waiting for."""


def qubit_lanes(
    scope: Scope,
    max_weight: int | None,
    planner: Planner,
    frontier: Frontier,
    rng: np.random.Generator,
    workers: Workers,
) -> list[QubitLane]:
    """Return the lanes, in the order of their first turns."""
    lane = partial(
        QubitLane,
        max_weight=max_weight,
        planner=planner,
        frontier=frontier,
        rng=rng,
        workers=workers,
    )
    space = scope.space
    n = space.code.n
    no_symmetry = no_generators(n)
    # Squaring every entry changes which elements are light, so conjugates are different codes.
    all_classes = sources_of_all_classes(scope, rng, skips_conjugates=False)
    if _has_at_most(_FEW_CANDIDATES // scope.findings.class_count, no_symmetry, space):
        return [
            lane(source, no_symmetry, are_scales_listed=True, price=1) for source in all_classes
        ]

    lanes = []
    for all_of_size in subgroups_by_size(planner.symmetries.of_given_checks.generators, rng):
        subgroups = all_of_size[:_MOST_SUBGROUPS_OF_ONE_SIZE]
        for subgroup in subgroups:
            # Over GF(4), other scales make up for squaring.
            source = InvariantClasses(
                scope,
                planner.symmetries,
                [subgroup],
                set(),
                rng,
                skips_conjugates=space.m == 2,
                draws_worth_a_class=_DRAWS_WORTH_A_CLASS,
            )
            is_listed = _has_at_most(_MOST_SCALES_LISTED, subgroup, space)
            price = len(subgroups) * orbit_count(subgroup)
            lanes.append(lane(source, subgroup, are_scales_listed=is_listed, price=price))

    in_subfields = [ClassesInSubgroup(space, order, rng) for order in subgroup_orders(space.field)]
    sources = [*all_classes, *in_subfields]
    is_listed = _has_at_most(_MOST_SCALES_LISTED, no_symmetry, space)
    price = len(sources) * n
    return lanes + [
        lane(source, no_symmetry, are_scales_listed=is_listed, price=price) for source in sources
    ]


def _has_at_most(count: int, generators: Array, space: SolutionSpace) -> bool:
    """Whether a class has so few scales that are constant on the orbits, up to a common factor."""
    # Capping the exponent keeps the power small, and cannot bring it down to the count.
    free_orbits = min(orbit_count(generators) - 1, count.bit_length())
    return has_light_image(space.field) and bool(space.modulus**free_orbits <= count)
