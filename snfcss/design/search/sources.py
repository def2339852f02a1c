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
from snfcss.design.search.cell_candidates import sources_of_all_classes
from snfcss.design.search.component_candidates import CopiedComponents, component_of_variables
from snfcss.design.search.objectives import Objective
from snfcss.design.search.repaired_candidates import RepairedClasses
from snfcss.design.search.scope import Scope
from snfcss.design.search.symmetric_candidates import InvariantClasses, subgroups_by_size

_FEW_CLASSES = 100
"""So few classes are all tried before the symmetric ones could be picked out."""


def candidate_sources(
    scope: Scope,
    objective: Objective,
    planner: Planner,
    rng: np.random.Generator,
    workers: Workers,
) -> list[CandidateSource]:
    """Return the sources of a search, in the order of their first turns."""
    space = scope.space
    sizes = []
    if scope.findings.class_count > _FEW_CLASSES or scope.was_cut_short:
        sizes = subgroups_by_size(planner.symmetries.of_given_checks.generators, rng)
    seen: set[int] = set()
    sources: list[CandidateSource] = [
        InvariantClasses(scope, planner.symmetries, subgroups, seen, rng) for subgroups in sizes
    ]
    all_classes = sources_of_all_classes(scope, rng)
    sources += all_classes
    if space and not all_classes[-1].is_listed:
        for generators in [*(subgroups[0] for subgroups in sizes), no_generators(space.code.n)]:
            sources.append(RepairedClasses(space, generators, objective, planner, rng, workers))
        components = component_of_variables(space.code)
        if sizes and np.unique(components).size > 1:
            sources.append(CopiedComponents(space, planner.symmetries, components, rng))
    sources += [ClassesInSubgroup(space, order, rng) for order in subgroup_orders(space.field)]
    return sources
