import pickle
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from snfcss import (
    CSSCode,
    Extension,
    Field,
    InputError,
    LimitError,
    SolutionSpace,
    distance,
    extend,
    load_code,
    logical_operators,
    search,
)
from snfcss.codes.binary_image import weights_of
from snfcss.codes.light_rows import qubit_table
from snfcss.design.distance.problems import LogicalOperator
from snfcss.design.search.qubits import lane, scales, sources
from snfcss.design.search.qubits.turns import Ending, Outcome, ScaledClass, Setting
from tests import oracles
from tests.design import codes
from tests.oracles import qubits

SMALL_SPACES = {
    "steane": (load_code("steane"), 2),
    "two values of k": (codes.CODE_6_1_2, 2),
    "4-2-2 over GF(8)": (codes.from_rows("1111", "1111"), 3),
    "4-1-2 over GF(8)": (codes.from_rows("1111", "1100 0011"), 3),
    "3-1-1 over GF(16)": (codes.from_rows("111", "110"), 4),
    "binary": (load_code("steane"), 1),
}


def searched(code, m, **options):
    space = SolutionSpace(code, m)
    result = search(space, qubits=True, **{"time_limit": None, "seed": 0} | options)
    for point in result.frontier:
        image = point.extension.binary_image()
        assert point.extension in space
        assert point.distance.k == m * point.extension.k
        witness = point.distance.witness
        checks = image.hz if witness.type == "X" else image.hx
        assert not (checks[:, list(witness.support)].sum(axis=1) % 2).any()
        assert image.n > 500 or oracles.is_witness(qubits.over_gf2(image), witness)
    return result


def weight_of(extension):
    return weights_of(extension.binary_image(light=True)).max_weight


@cache
def all_codes(name):
    """The weight, k and d of each class under all column scales."""
    classes = SolutionSpace(*SMALL_SPACES[name]).classes
    return {
        (qubits.least_check_weight(scaled), *qubits.qubit_parameters(scaled))
        for member in classes
        for scaled in qubits.all_column_scalings(member)
    }


@pytest.mark.parametrize("name", SMALL_SPACES)
def test_the_frontier_in_qubits_equals_brute_force_at_each_weight(name):
    every = all_codes(name)
    for max_weight in [None, *sorted({weight for weight, _, _ in every})[:2]]:
        result = searched(*SMALL_SPACES[name], max_weight=max_weight)
        light_enough = [(k, d) for weight, k, d in every if weight <= (max_weight or weight)]
        found = [(point.distance.k, point.distance.lower) for point in result.frontier]
        assert found == qubits.unbeaten(light_enough)
        assert (result.reason, result.is_optimal, result.meets_target) == ("exhausted", True, True)
        for point in result.frontier:
            assert qubits.qubit_parameters(point.extension) == (
                point.distance.k,
                point.distance.upper,
            )
            assert weight_of(point.extension) <= (max_weight or 99)


def test_an_exhausted_search_has_given_a_turn_to_every_class_and_its_conjugates(monkeypatch):
    members = set()
    take_turn = lane.take_turn

    def recording(setting, turn, clock):
        members.add(tuple(turn.scaled_class.exponents))
        return take_turn(setting, turn, clock)

    monkeypatch.setattr(lane, "take_turn", recording)
    code, m = SMALL_SPACES["4-2-2 over GF(8)"]
    assert searched(code, m).reason == "exhausted"
    assert len(members) == SolutionSpace(code, m).classes.size == 7


def test_a_class_that_annealing_has_not_ruled_out_is_given_again(monkeypatch):
    monkeypatch.setattr(sources, "_FEW_CANDIDATES", 0)
    monkeypatch.setattr(sources, "_MOST_SCALES_LISTED", 0)
    monkeypatch.setattr(sources, "subgroups_by_size", lambda *_: [])
    monkeypatch.setattr(lane, "_MOST_STUCK_CLASSES", 0)
    members = []

    def stuck_once(setting, turn, clock):
        members.append(tuple(turn.scaled_class.exponents))
        ending = Ending.STUCK if members.count(members[-1]) == 1 else Ending.RULED_OUT
        return Outcome(turn.scaled_class, ending, image_count=0, effort=1)

    monkeypatch.setattr(lane, "take_turn", stuck_once)
    assert searched(*SMALL_SPACES["4-2-2 over GF(8)"], jobs=1).reason == "exhausted"
    assert len(set(members)) == 7
    assert min(map(members.count, members)) >= 2


@pytest.mark.parametrize("qubits", [False, True])
@pytest.mark.parametrize("hx", [[[1, 1, 0]], np.zeros((0, 3), int)])
def test_a_code_may_have_fewer_nonzeros_than_columns(hx, qubits):
    space = SolutionSpace(CSSCode(hx, np.zeros((0, 3), int)), 2)
    result = search(space, qubits=qubits, time_limit=None, seed=0)
    assert (result.distance.lower, result.is_optimal) == (1, True)


@st.composite
def demands_on_scales(draw):
    field = Field(draw(st.integers(2, 4)))

    def words(most):
        exponents = st.lists(st.integers(0, field.order - 2), min_size=1, max_size=5)
        drawn = draw(st.lists(st.tuples(st.integers(0, 1), exponents), max_size=most))
        return [scales.Word(pauli, np.arange(len(row)), np.array(row)) for pauli, row in drawn]

    return field, scales.Demands(
        words(2), draw(st.integers(4, 8)), words(3), draw(st.integers(1, 6))
    )


def meets(demands, field, scale_of_column):
    def rows(word):
        exponents = word.exponents + (-1) ** word.pauli * scale_of_column[word.columns]
        multiples = np.add.outer(np.arange(field.order - 1), exponents) % (field.order - 1)
        table = qubit_table(field, transposed=bool(word.pauli))
        return table.qubits[multiples].reshape(field.order - 1, -1)

    def spans_in_light_rows(check):
        light = rows(check)[rows(check).sum(axis=1) <= demands.max_weight]
        return qubits.binary_rank(light) == field.m

    is_heavy = all(rows(word).sum(axis=1).min() >= demands.distance for word in demands.operators)
    return is_heavy and all(map(spans_in_light_rows, demands.checks))


@given(demands_on_scales())
def test_the_list_of_scales_misses_none_and_annealing_claims_only_what_is_true(drawn):
    field, demands = drawn
    orbit_of_column = np.array([0, 1, 2, 1, 0])
    modulus = field.order - 1
    in_order = [np.array([0, low, high]) for high in range(modulus) for low in range(modulus)]
    good = [row for row in in_order if meets(demands, field, row[orbit_of_column])]
    choice = scales.next_in_list(demands, field, orbit_of_column, in_order[0])
    assert choice.meets_demands == bool(good)
    assert not good or choice.scales.tolist() == good[0].tolist()
    if any(scales.is_always_light(word, demands.distance, field) for word in demands.operators):
        assert not good

    choice = scales.annealed(demands, field, orbit_of_column, in_order[0], np.random.default_rng(0))
    assert choice.meets_demands == meets(demands, field, choice.scales[orbit_of_column])


def test_an_operator_whose_mean_weight_is_just_enough_is_not_always_light():
    field = Field(2)
    word = scales.Word(0, np.arange(3), np.arange(3))
    assert meets(scales.Demands([], 0, [word], 4), field, np.zeros(3, int))
    assert [scales.is_always_light(word, d, field) for d in (4, 5)] == [False, True]


@pytest.mark.parametrize("pauli", [0, 1])
@pytest.mark.parametrize("m", [2, 3, 5])
def test_an_operator_that_is_kept_belongs_to_the_class_before_scaling(m, pauli):
    member = extend(load_code("steane"), m=m, seed=1)
    setting = Setting(member.code, member.field, None, np.arange(7), [], are_scales_listed=False)
    scaled = ScaledClass(member.exponents, m, np.arange(7) ** 2 % (2**m - 1))
    image = Extension(member.code, member.field, scaled.scaled_exponents(setting)).binary_image()
    for row in logical_operators(image)[pauli]:
        operator = LogicalOperator(pauli, np.flatnonzero(row), row[row != 0])
        [word] = scaled.with_operator(operator, setting).operators
        values = qubit_table(member.field, transposed=False).powers[word.exponents].tolist()
        assert oracles.is_logical(member, "XZ"[pauli], word.columns.tolist(), values)


def test_the_published_code_of_okada_and_kasai_is_matched():
    result = searched(load_code("pp160"), 2, max_weight=10, distance=14)
    image = result.extension.binary_image(light=True)
    assert (image.n, image.k, weights_of(image).max_weight) == (320, 80, 10)
    assert (result.distance.lower, result.is_better, result.binary_distance.upper) == (14, True, 6)


@pytest.mark.parametrize(("m", "max_weight"), [(2, 10), (3, 11), (4, 14), (8, 28), (17, None)])
def test_annealed_scales_give_light_checks_and_a_true_distance(m, max_weight, monkeypatch):
    monkeypatch.setattr(sources, "_MOST_SCALES_LISTED", 0)
    result = searched(load_code("qc136"), m, max_weight=max_weight, distance=9)
    assert result.is_better
    assert max_weight is None or weight_of(result.extension) <= max_weight
    # The binary code has d = 8, so each operator of 8 symbols or fewer must have 9 qubits.
    assert m > 2 or distance(result.extension.binary_image(), time_limit=None).lower >= 9


def test_a_seed_gives_one_result_whatever_the_number_of_workers():
    first, second = (
        searched(load_code("qc136"), 2, max_weight=10, distance=11, jobs=jobs) for jobs in (1, 3)
    )
    assert first == second == pickle.loads(pickle.dumps(first))


def test_a_weight_below_the_binary_codes_is_missed_and_the_lightest_is_named():
    result = searched(load_code("qc136"), 2, max_weight=7)
    assert (result.reason, result.meets_target, result.is_optimal) == ("weight", False, False)
    assert "check weight is 8" in result.explanation
    assert (weight_of(result.extension), result.distance.lower) == (8, 8)


def test_if_only_the_binary_class_is_light_enough_the_next_weight_is_named():
    code, m = SMALL_SPACES["steane"]
    others = [*SolutionSpace(code, m).classes][1:]
    scalings = (scaled for member in others for scaled in qubits.all_column_scalings(member))
    lightest = min(map(qubits.least_check_weight, scalings))
    result = searched(code, m, max_weight=4)
    assert result.explanation.endswith(f"the lightest had check weight {lightest}")


def test_min_k_counts_qubits():
    assert searched(codes.CODE_6_1_2, 2).extension.provenance["min_k"] == 2
    assert searched(codes.CODE_6_1_2, 2, min_k=3).distance.k == 4


def test_with_no_time_the_binary_code_comes_back_unscaled():
    result = searched(load_code("qc136"), 2, max_weight=8, time_limit=0)
    assert (result.reason, result.extension.exponents.any()) == ("time", False)


@pytest.mark.parametrize(
    ("m", "options", "error", "cause"),
    [
        (2, {"max_weight": 9}, InputError, "needs qubits=True"),
        (2, {"max_weight": 0, "qubits": True}, InputError, "max_weight must be at least 1"),
        (2, {"min_k": 15, "qubits": True}, InputError, "min_k must be at most 14"),
        (17, {"max_weight": 99, "qubits": True}, LimitError, "m ≤ 16"),
    ],
)
def test_bad_arguments_are_named(m, options, error, cause):
    with pytest.raises(error, match=cause):
        search(SolutionSpace(load_code("steane"), m), **options)
