import numpy as np
import pytest

from snfcss import Extension, SolutionSpace, load_code, search, symmetries
from snfcss.codes.symmetry.groups import SymmetryFinder
from snfcss.design.search.scope import Scope
from snfcss.design.search.symmetric_candidates import InvariantClasses, subgroups_by_size
from tests import oracles
from tests.symmetric_codes import as_given, bicycle, symmetric_code


@pytest.mark.parametrize("m", [2, 4])
def test_a_symmetric_source_gives_new_members_that_keep_its_subgroups_until_it_is_spent(m):
    space = SolutionSpace(load_code("toric:4"), m)
    finder = SymmetryFinder(space.code)
    rng = np.random.default_rng(0)
    sizes = subgroups_by_size(finder.of_given_checks.generators, rng)
    source = InvariantClasses(Scope(space), finder, sizes[-1], set(), rng)
    rows = []
    while not source.is_spent:
        rows += list(source.take(8, best=None))
    indices = [space.classes.index(space.classes.representative(row)) for row in rows]
    assert 0 < len(indices) == len(set(indices) - {0})
    assert all(symmetries(Extension(space.code, space.field, row)).order > 1 for row in rows[:20])


def test_a_symmetric_member_is_found_and_certified_where_random_ones_are_slow():
    result = search(SolutionSpace(load_code("qc136"), 8), distance=13, min_k=34, seed=0)
    assert (result.reason, result.distance.lower) == ("target", 13)
    assert symmetries(result.extension).order >= 17


@pytest.mark.parametrize("seed", range(12))
def test_a_search_with_symmetric_sources_ends_at_the_optimum(seed, monkeypatch):
    monkeypatch.setattr("snfcss.design.search.sources._FEW_CLASSES", 0)
    monkeypatch.setattr("snfcss.design.distance.bounds._effort_of_symmetry", lambda problem: 0)
    space = SolutionSpace(symmetric_code(bicycle, as_given, seed), 2)
    if space.classes.size > 300:
        space = SolutionSpace(load_code(f"toric:{2 + seed % 2}"), 2 + seed % 3)
    best = max((d, k) for k, d in map(oracles.parameters, space.classes) if k)
    result = search(space, min_k=1, time_limit=None, seed=seed)
    assert result.is_optimal
    assert result.distance.lower == result.distance.upper == best[0]
    assert oracles.parameters(result.extension) == (result.distance.k, best[0])
