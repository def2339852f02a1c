import hashlib
import itertools
import json
from functools import cache

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from snfcss import CSSCode, InputError, SolutionSpace, families, load_code
from snfcss._util import limits
from snfcss.testing import css_codes, field_degrees
from tests import oracles
from tests.solutions.strategies import pairings

WIDE = css_codes(overlaps="wide")
HAMMING = (np.arange(1, 16) >> np.arange(4)[:, None]) & 1
EXAMPLES = {
    "steane": load_code("steane"),
    "hamming": CSSCode(HAMMING, HAMMING),
    "bicycle": families.bivariate_bicycle(7, 1, "1 + x + x^3", "1 + x^2 + x^3"),
    "squares": families.bivariate_bicycle(6, 3, "1 + x + y + x*y", "1 + x + x^2*y^2"),
}


def digest_of(pairing):
    return hashlib.sha256(json.dumps(pairing).encode()).hexdigest()[:12]


def shuffled(code, seed):
    columns = np.random.default_rng(seed).permutation(code.n)
    return CSSCode(code.hx[:, columns], code.hz[:, columns])


@cache
def auto_space(name):
    """The space of an example with its columns shuffled, so that it is searched only once."""
    return SolutionSpace(shuffled(EXAMPLES[name], 0), pairing="auto")


def assert_pairing_can_be_passed_back(space):
    saved = json.loads(json.dumps(space.pairing))
    backwards = [[x, z, second, first] for x, z, first, second in reversed(saved)]
    recorded = space.sample(seed=0).provenance["pairs"]
    for pairing in (backwards, np.array(backwards), recorded):
        again = SolutionSpace(space.code, space.m, pairing=pairing)
        assert again.pairing == space.pairing
        assert again[-1] == space[-1]


@given(WIDE, field_degrees(max_m=64))
def test_auto_is_never_worse_than_adjacent_and_its_samples_are_orthogonal(code, m):
    auto = SolutionSpace(code, m, pairing="auto")
    adjacent = SolutionSpace(code, m, pairing="adjacent")
    assert auto.size >= adjacent.size
    assert auto.orders.count(auto.modulus) >= adjacent.orders.count(auto.modulus)
    assert oracles.is_orthogonal(*oracles.flint_matrices(auto.sample(seed=0)))


@pytest.mark.parametrize("seed", range(3))
def test_auto_finds_the_best_of_all_pairings_of_the_steane_code(seed):
    code = shuffled(load_code("steane"), seed)
    supports = [np.flatnonzero(row).tolist() for row in code.hx.toarray()]
    choices = [[(i, i, first, j) for j in rest] for i, (first, *rest) in enumerate(supports)]
    best = max(SolutionSpace(code, pairing=pairs).size for pairs in itertools.product(*choices))
    assert SolutionSpace(code).size == best


@pytest.mark.parametrize(
    ("name", "auto_rank", "adjacent_rank", "digest"),
    [
        ("steane", 1, 0, "61c6f597016f"),
        ("hamming", 9, 4, "44d75f69e7a7"),
        ("bicycle", 4, 2, "cecd0a92edea"),
        ("squares", 8, 2, "af2484f6c828"),
    ],
)
def test_what_auto_chooses_never_changes(name, auto_rank, adjacent_rank, digest):
    """Users' indices depend on these pairs. Do not update the digests."""
    auto = auto_space(name)
    adjacent = SolutionSpace(auto.code, pairing="adjacent")
    assert digest_of(auto.pairing) == digest
    assert len(auto.classes.orders) == auto_rank
    assert len(adjacent.classes.orders) == adjacent_rank


@pytest.mark.parametrize("name", EXAMPLES)
def test_what_auto_chooses_can_be_saved_and_passed_back(name):
    assert_pairing_can_be_passed_back(auto_space(name))


@given(WIDE, st.sampled_from([2, 8]), st.data())
def test_a_pairing_can_be_saved_and_passed_back_in_any_order(code, m, data):
    pairing = data.draw(pairings(code))
    space = SolutionSpace(code, m, pairing=pairing)
    assert space.pairing == pairing
    assert_pairing_can_be_passed_back(space)


def test_the_equations_follow_the_given_pairs_and_the_rest_are_adjacent():
    space = SolutionSpace(CSSCode([[1] * 6], [[1] * 6]), pairing=[(0, 0, 4, 1)])
    assert space.pairing == ((0, 0, 0, 2), (0, 0, 1, 4), (0, 0, 3, 5))
    assert space.matrix.toarray()[1].tolist() == [0, 1, 0, 0, -1, 0] * 2


def test_a_wide_overlap_is_complete_where_the_narrow_ones_force_its_pairs():
    rows = [[1, 1, 1, 1], [1, 0, 1, 0], [0, 1, 0, 1]]
    space = SolutionSpace(CSSCode(rows, rows))
    assert (space.pairing, space.is_complete) == (((0, 0, 0, 2), (0, 0, 1, 3)), True)
    assert not SolutionSpace(space.code, pairing="adjacent").is_complete


@given(css_codes(overlaps="wide", max_columns=5, max_checks=3))
def test_a_small_space_is_complete_exactly_if_brute_force_finds_no_more(code):
    space = SolutionSpace(code, 2)
    classes = oracles.all_classes(code, space.field.polynomial)
    assume(classes is not None)
    assert space.is_complete == (len(classes) == space.classes.size)


def test_auto_is_adjacent_past_its_limit(monkeypatch):
    code = auto_space("hamming").code
    adjacent = SolutionSpace(code, pairing="adjacent").pairing
    assert auto_space("hamming").pairing != adjacent
    monkeypatch.setattr(limits, "AUTO_PAIRING_ENTRIES", 10)
    assert SolutionSpace(code).pairing == adjacent


@pytest.mark.parametrize(
    ("pairing", "message"),
    [
        (None, "pairing must be 'auto', 'adjacent' or a list"),
        ([(0, 0, 1)], r"pair 0: \(0, 0, 1\) is not"),
        ([(0, 0, 0, 1.5)], "must be an integer"),
        ([(0, 0, 0, 4)], "do not share column 4"),
        ([(0, -1, 0, 1)], "Z check -1 do not share"),
        ([(0, 0, 0, 1), (0, 0, 2, 1)], "pair 1: .* column 1 paired twice"),
    ],
)
def test_a_wrong_pairing_is_refused_with_its_place(pairing, message):
    with pytest.raises(InputError, match=message):
        SolutionSpace(CSSCode([[1, 1, 1, 1, 0]], [[1] * 5]), pairing=pairing)
