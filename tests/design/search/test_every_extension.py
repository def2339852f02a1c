"""A search of an `ExtensionSet` makes its claims of all extensions."""

import numpy as np
import pytest
from hypothesis import assume, given

import snfcss
from snfcss import Extension, ExtensionSet, Field, SolutionSpace
from snfcss._runtime.clock import Clock
from snfcss.codes.symmetry.groups import SymmetryFinder
from snfcss.design.search.cell_candidates import sources_of_all_classes
from snfcss.design.search.scope import WholeScope
from snfcss.design.search.symmetric_candidates import InvariantClasses
from snfcss.solutions.extension_set import census_of, paired_space, set_around
from snfcss.testing import css_codes
from tests import oracles
from tests.design.codes import fewer_examples, from_rows
from tests.solutions.wide_codes import CODE_6_2_2, CODE_54_6_9, one_overlap

STEANE = snfcss.load_code("steane")


def scope_of(whole):
    return WholeScope(paired_space(whole), census_of(whole), Clock(None))


@given(css_codes(overlaps="wide", max_columns=7, max_checks=3))
@fewer_examples(25)
def test_an_optimal_distance_is_the_best_of_all_classes_by_brute_force(code):
    classes = oracles.all_classes(code, 7)
    assume(classes is not None and len(classes) < 100)
    found = [oracles.parameters(Extension(code, Field(2), row)) for row in classes]
    distances = [distance for k, distance in found if k >= 1]
    result = snfcss.search(ExtensionSet(code, 2), min_k=1, seed=0, jobs=1)
    assert result.distance.lower == max(distances, default=None)
    assert result.is_optimal == bool(distances)
    assert (result.reason == "rigid") == (len(classes) == 1)


def test_it_finds_a_distance_that_a_pairing_cannot():
    space = SolutionSpace(CODE_54_6_9, 2, pairing="adjacent")
    assert not snfcss.search(space, distance=10, seed=0).meets_target
    result = snfcss.search(set_around(space, None), distance=10, seed=0)
    assert (result.reason, result.distance.lower) == ("target", 10)
    assert "pairs" not in result.extension.provenance


@pytest.mark.parametrize(
    ("reason", "code"),
    [
        ("rigid", from_rows("11010100 01110111 00000110", "01010000 01000111 01101110")),
        ("forced", CODE_6_2_2),
    ],
)
def test_what_holds_for_a_pairing_is_not_claimed_of_every_extension(reason, code):
    space = SolutionSpace(code, 2, pairing="adjacent")
    assert snfcss.search(space, min_k=1, seed=0).reason == reason
    for budget in (None, 1):
        result = snfcss.search(set_around(space, budget), min_k=1, seed=0, time_limit=0.3)
        assert result.reason != reason


@pytest.mark.parametrize("qubits", [False, True])
def test_covering_the_pairing_proves_nothing_if_the_count_has_stopped(qubits):
    space = SolutionSpace(CODE_6_2_2, 2, pairing="adjacent")
    assert snfcss.search(space, qubits=qubits, min_k=1, seed=0).is_optimal
    result = snfcss.search(set_around(space, 1), qubits=qubits, min_k=1, time_limit=0.5, seed=0)
    assert (result.reason, result.is_optimal) == ("budget", False)
    assert result.extension.provenance["all_cells"] is False


def test_after_a_stopped_count_the_cells_that_were_found_still_give_candidates():
    whole = ExtensionSet(STEANE, 16, budget=1_000_000)
    in_cells, paired = sources_of_all_classes(scope_of(whole), np.random.default_rng(0))
    rows = np.vstack([in_cells.take(20) for _ in range(6)])
    assert all(row in whole for row in rows)
    assert not all(row in paired_space(whole) for row in rows)
    assert not in_cells.is_listed
    assert not paired.has_whole_scope


def test_symmetric_candidates_come_from_beyond_the_pairing_too():
    whole = ExtensionSet(STEANE, 3)
    generators = np.array([[0, 3, 4, 1, 2, 5, 6]], dtype=np.int32)
    rng = np.random.default_rng(0)
    source = InvariantClasses(scope_of(whole), SymmetryFinder(STEANE), [generators], set(), rng)
    rows = source.take(60)
    assert all(row in whole for row in rows)
    assert not all(row in paired_space(whole) for row in rows)


def test_in_qubits_all_classes_are_covered():
    result = snfcss.search(ExtensionSet(one_overlap(4), 2), qubits=True, seed=0, jobs=1)
    assert (result.reason, result.candidate_count) == ("exhausted", 1 + 7)


def test_a_count_that_runs_out_of_its_share_of_the_time_still_leaves_cells(monkeypatch):
    monkeypatch.setattr("snfcss.solutions.census._MOST_SHARE_OF_TIME", 0)
    findings = census_of(ExtensionSet(STEANE, 3)).findings_in_time(10**6, Clock(1000))
    assert findings.obstacle is not None
    assert findings.cells.member_count > SolutionSpace(STEANE, 3).classes.size
