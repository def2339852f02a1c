import math

import numpy as np
import pytest
from hypothesis import given

from snfcss import SolutionSpace, distance, extend, families, load_code
from snfcss._runtime.clock import Clock
from snfcss._runtime.workers import Workers
from snfcss.design.distance.bounds import Bounds
from snfcss.design.distance.certify import certified_distance, distances_by_type
from snfcss.design.distance.planner import Planner
from snfcss.design.distance.problems import problem_of
from snfcss.design.distance.qubit_bounds import QubitBounds
from snfcss.testing import css_codes, extensions, field_degrees
from tests import oracles
from tests.design import codes
from tests.oracles.qubits import over_gf2, qubit_parameters


def is_witness_in_image(extension, witness):
    return oracles.is_witness(over_gf2(extension.binary_image()), witness)


def check_against_brute_force(extension):
    k, d = qubit_parameters(extension)
    found = distance(extension, qubits=True, time_limit=None, jobs=1)
    assert (found.k, found.lower, found.upper) == (k, d, d)
    assert k == 0 or is_witness_in_image(extension, found.witness)
    return d


@given(extensions(css_codes(max_columns=7), field_degrees(max_m=3)))
def test_the_distance_in_qubits_is_that_of_the_image(extension):
    check_against_brute_force(extension)


@pytest.mark.parametrize("route", ["either", "image first", "symbols first"])
def test_so_it_is_where_it_exceeds_the_distance_in_symbols(route, monkeypatch):
    if route == "image first":
        monkeypatch.setattr(QubitBounds, "_effort_in_symbols", math.inf)
    if route == "symbols first":
        monkeypatch.setattr(QubitBounds, "_effort_in_image", lambda *_: 10**18)
    gains = set()
    for code, m in [(load_code("steane"), 4), (codes.CODE_14_2_3, 2), (codes.CODE_6_1_2, 5)]:
        for seed in range(6):
            extension = extend(code, m=m, seed=seed)
            if extension.k:
                gains.add(check_against_brute_force(extension) - distance(extension).lower)
    assert {0, 1} <= gains


@pytest.mark.parametrize("seed", range(6))
def test_no_step_takes_the_lower_bound_past_the_distance(seed):
    extension = extend(load_code("steane"), m=2 + seed % 2, seed=seed)
    _, d = qubit_parameters(extension)
    problem = problem_of(extension)
    bounds = QubitBounds(problem, Planner(problem.code_patterns))
    while not bounds.is_exact:
        bounds.step_towards(d, Workers(Clock(None)))
        assert bounds.lower <= d <= bounds.upper


@pytest.mark.parametrize("m", [8, 16, 17, 62, 64, 70])
def test_in_a_large_field_the_bound_in_symbols_needs_no_image(m, monkeypatch):
    monkeypatch.setattr(QubitBounds, "_effort_in_image", lambda *_: 10**18)
    extension = extend(load_code("steane"), m=m, seed=0)
    problem = problem_of(extension)
    bounds = QubitBounds(problem, Planner(problem.code_patterns))
    while bounds.lower < 3:
        bounds.step_towards(3, Workers(Clock(None)))
    found = certified_distance(bounds)
    assert bounds._image is None
    assert (found.k, found.lower) == (m, 3)
    assert is_witness_in_image(extension, found.witness)


def test_the_binary_code_has_its_own_distance_in_any_image():
    found = distance(SolutionSpace(codes.BB72, 8)[0], qubits=True, time_limit=None)
    assert (found.k, found.lower, found.upper) == (96, 6, 6)


@pytest.mark.parametrize("lengths", [(3, 5), (5, 3), (4, 4)])
def test_each_type_has_a_distance_of_its_own_even_with_a_duality(lengths, monkeypatch):
    monkeypatch.setattr("snfcss.design.distance.bounds._effort_of_symmetry", lambda _: 0)
    monkeypatch.setattr(Bounds, "guess_upper_bound", lambda *_: None)
    chains = [np.eye(n - 1, n, dtype=int) + np.eye(n - 1, n, 1, dtype=int) for n in lengths]
    surface = families.hypergraph_product(*chains)
    by_type = distances_by_type(surface, time_limit=None)
    assert sorted(found.lower for found in by_type) == sorted(lengths)
    for found, type in zip(by_type, "XZ", strict=True):
        lightest = oracles.lightest_supports(over_gf2(surface), type, 5)
        assert (found.witness.type, found.is_exact) == (type, True)
        assert frozenset(found.witness.support) in lightest
