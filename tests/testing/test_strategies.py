"""The strategies keep their promises, vary enough to be useful, and shrink well."""

import importlib
import math
import sys
from collections import Counter
from random import Random

import numpy as np
import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

from snfcss import CSSCode, InputError, SolutionSpace, load_code
from snfcss.codes.extension import as_extension
from snfcss.testing import (
    css_codes,
    distance_codes,
    extensions,
    field_degrees,
    field_orders,
    torsion_codes,
    unpaired_extensions,
)
from tests import oracles
from tests.odd_codes import NO_EXTENSION
from tests.oracles.small_fields import field_tables


def smallest_example(strategy, condition, random=None):
    """Find and shrink. The phase that explains an example would take most of the time."""
    phases = [Phase.generate, Phase.shrink]
    search_settings = settings(max_examples=2000, phases=phases)
    return find(strategy, condition, settings=search_settings, random=random)


def widest_overlap(code):
    return (code.hx @ code.hz.T).toarray().max(initial=0)


@given(st.sampled_from(["narrow", "wide"]), st.integers(4, 70), st.integers(1, 9), st.data())
def test_codes_keep_to_the_size_and_overlaps_asked_for(overlaps, columns, checks, data):
    code = data.draw(css_codes(max_columns=columns, max_checks=checks, overlaps=overlaps))
    assert code.n <= columns
    assert max(code.hx.shape[0], code.hz.shape[0]) <= checks
    assert (widest_overlap(code) > 2) == (overlaps == "wide")


@pytest.mark.parametrize("columns", [8, 40])
def test_narrow_codes_often_have_several_overlaps(columns):
    counts = []

    @settings(max_examples=400)
    @given(css_codes(max_columns=columns, overlaps="narrow"))
    def count(code):
        counts.append((code.hx @ code.hz.T).nnz)

    count()
    assert sum(count >= 2 for count in counts) > len(counts) / 5


@given(st.integers(2, 9), st.data())
def test_torsion_codes_have_the_torsion_asked_for_by_sympys_smith_form(order, data):
    code = data.draw(torsion_codes(order).filter(lambda code: code.n < 30))
    space = SolutionSpace(code, 12)
    torsion = [d for d in oracles.sympy_diagonal(space.matrix.toarray()) if d > 1]
    assert (set(torsion), widest_overlap(code)) == ({order}, 2)
    assert space.classes.size == math.gcd(order, 4095) ** len(torsion)


@pytest.mark.parametrize("distance", [2, 3, 4, 5])
@settings(max_examples=8)
@given(st.data())
def test_distance_codes_are_small_and_have_the_distance_asked_for(distance, data):
    code = data.draw(distance_codes(min_distance=distance, max_distance=distance))
    assert oracles.distance_by_elimination(as_extension(code)) == distance
    assert code.n <= distance**2 + 7


def distance_and_types(code):
    """Return the distance, if it is at most 5, and whether both X and Z operators reach it."""
    extension = as_extension(code)
    x_answers = oracles.has_operator_by_weight(extension, "X")
    z_answers = oracles.has_operator_by_weight(extension, "Z")
    # The dearest weight need not be tried.
    for weight, has_x, has_z in zip(range(1, 5), x_answers, z_answers, strict=False):
        if has_x or has_z:
            return weight, has_x and has_z
    return 5, True


def test_distance_codes_vary():
    drawn = set()

    @settings(max_examples=60)
    @given(distance_codes())
    def collect(code):
        drawn.add(code)

    collect()
    distances = Counter()
    traits = set()
    for code in drawn:
        distance, has_both_types = distance_and_types(code)
        distances[distance] += 1
        lightest_check = min(h.sum(axis=1).min() for h in (code.hx, code.hz))
        facts = {
            "equal X and Z distances": has_both_types,
            "degenerate": 0 < lightest_check < distance,
            "wide": widest_overlap(code) > 2,
            "dependent checks": code.k > code.n - code.hx.shape[0] - code.hz.shape[0],
            "several qubits": code.k > 1,
            "classes": SolutionSpace(code, 2, pairing="adjacent").classes.size > 1,
        }
        traits |= facts.items()
    assert len(drawn) >= 50
    assert sorted(distances) == [3, 4, 5]
    assert min(distances.values()) >= 5
    assert traits == {(name, holds) for name in facts for holds in (True, False)}


@given(field_degrees(min_m=60, max_m=64))
def test_degrees_stay_in_range(m):
    assert 60 <= m <= 64


def test_a_wide_code_shrinks_to_one_overlap_of_four():
    code = smallest_example(css_codes(), lambda code: widest_overlap(code) > 2)
    assert code.hx.toarray().tolist() == code.hz.toarray().tolist() == [[1, 1, 1, 1]]


@pytest.mark.parametrize("seed", range(5))
def test_torsion_shrinks_to_the_smallest_order_that_fails(seed):
    def has_classes(code):
        return SolutionSpace(code, 2).classes.size > 1

    code = smallest_example(torsion_codes(), has_classes, Random(seed))
    assert SolutionSpace(code).smith().torsion == (3,)


def test_an_extension_shrinks_to_a_tiny_code_and_the_smallest_of_its_class():
    extension = smallest_example(extensions(), lambda extension: not extension.is_separable)
    assert extension.code.n <= 4
    assert extension.field.m == 2
    assert extension in SolutionSpace(extension.code, 2).classes


def test_extensions_of_a_given_code_vary_and_shrink_to_the_binary_code():
    strategy = extensions(load_code("toric:3"), m=8)
    assert not smallest_example(strategy, lambda extension: True).exponents.any()
    assert smallest_example(strategy, lambda extension: extension.k == 0).k == 0


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: css_codes(overlaps="some"), "overlaps must be one of"),
        (lambda: css_codes(overlaps="wide", max_columns=3), "max_columns must be at least 4"),
        (lambda: distance_codes(min_distance=1), "min_distance must be at least 2"),
        (lambda: distance_codes(min_distance=6), "min_distance must be at most 5"),
        (lambda: distance_codes(max_distance=2), "max_distance must be at least 3"),
        (lambda: distance_codes(max_distance=6), "max_distance must be at most 5"),
        (lambda: distance_codes(max_distance=4.0), "max_distance must be an integer"),
        (lambda: torsion_codes(1), "at least 2"),
        (lambda: field_degrees(min_m=20), "max_m must be at least 20"),
        (lambda: extensions("gross"), "must be a CSSCode"),
    ],
)
def test_bad_arguments_are_refused_at_once(action, message):
    with pytest.raises(InputError, match=message):
        action()


def test_without_hypothesis_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "hypothesis", None)
    monkeypatch.delitem(sys.modules, "snfcss.testing")
    with pytest.raises(ImportError, match=r"snfcss\[testing\]"):
        importlib.import_module("snfcss.testing")


@given(unpaired_extensions())
def test_an_unpaired_extension_has_an_overlap_with_a_term_that_has_no_equal_partner(extension):
    products, _ = field_tables(extension.field.polynomial)
    terms = products[extension.gamma.toarray()[:, None], extension.delta.toarray()]
    overlaps = terms.reshape(-1, extension.code.n)
    assert any((np.bincount(overlap)[1:] % 2).any() for overlap in overlaps)


def test_there_are_no_unpaired_extensions_below_the_third_degree():
    with pytest.raises(InputError, match="m must be at least 3"):
        unpaired_extensions(m=2)


@given(extensions(css_codes() | st.just(NO_EXTENSION), q=field_orders(odd=True)))
def test_extensions_over_odd_fields_are_orthogonal_and_skip_a_code_that_has_none(extension):
    assert extension.field.order % 2 == 1
    assert extension.code != NO_EXTENSION
    assert oracles.has_zero_product(extension)


def test_every_order_up_to_the_largest_can_be_drawn():
    drawn = set()
    settings(max_examples=200)(given(field_orders(max_q=16))(lambda q: drawn.add(q)))()
    assert drawn == {2, 3, 4, 5, 7, 8, 9, 11, 13, 16}


@settings(max_examples=10)
@given(unpaired_extensions(CSSCode([[1] * 4], [[1] * 4]), q=st.sampled_from([5, 9])))
def test_an_unpaired_extension_over_an_odd_field_is_in_no_space(extension):
    assert oracles.has_zero_product(extension)
    for column in (1, 2, 3):
        pairs = [(0, 0, 0, column)]
        assert extension not in SolutionSpace(
            extension.code, q=extension.field.order, pairing=pairs
        )
