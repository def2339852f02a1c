"""Which sources of candidates a search has. docs/theory.md says why they find good codes."""

import numpy as np

from snfcss._runtime.workers import Workers
from snfcss.algebra.automorphisms import no_generators
from snfcss.design.distance.planner import Planner
from snfcss.design.search.candidates import (
    CandidateSource,
    ClassesInSubgroup,
    subgroup_orders,
)
from snfcss.design.search.component_candidates import CopiedComponents, component_of_variables
from snfcss.design.search.objectives import Objective
from snfcss.design.search.repaired_candidates import RepairedClasses
from snfcss.design.search.symmetric_candidates import InvariantClasses, subgroups_by_size
from snfcss.solutions.space import SolutionSpace

_FEW_CLASSES = 100
"""So few classes are all tried before the symmetric ones could be picked out."""


def candidate_sources(
    space: SolutionSpace,
    objective: Objective,
    planner: Planner,
    rng: np.random.Generator,
    workers: Workers,
) -> list[CandidateSource]:
    """Return the sources of a search, in the order of their first turns."""
    sizes = []
    if space.classes.size > _FEW_CLASSES:
        sizes = subgroups_by_size(planner.symmetries.of_given_checks.generators, rng)
    seen: set[int] = set()
    sources: list[CandidateSource] = [
        InvariantClasses(space, planner.symmetries, subgroups, seen, rng) for subgroups in sizes
    ]
    all_classes = ClassesInSubgroup(space, space.modulus, rng)
    sources.append(all_classes)
    if not all_classes.is_listed:
        for generators in [*(subgroups[0] for subgroups in sizes), no_generators(space.code.n)]:
            sources.append(RepairedClasses(space, generators, objective, planner, rng, workers))
        components = component_of_variables(space.code)
        if sizes and np.unique(components).size > 1:
            sources.append(CopiedComponents(space, planner.symmetries, components, rng))
    sources += [ClassesInSubgroup(space, order, rng) for order in subgroup_orders(space.m)]
    return sources
