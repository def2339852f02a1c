import numpy as np
import pytest

from snfcss import load_code, symmetries
from snfcss._runtime.clock import Clock
from snfcss.codes.extension import as_extension
from snfcss.design.distance import binary_words
from snfcss.design.distance.binary_words import light_word, tagged_code
from snfcss.design.distance.folding import folded
from snfcss.design.distance.information_sets import ORDERS
from snfcss.design.distance.problems import problem_of
from snfcss.design.distance.upper_bounds import Guess, guess_operator
from snfcss.design.distance.witness import checked_witness
from tests import oracles
from tests.symmetric_codes import FAMILIES, as_given, symmetric_code


def is_logical(code, pauli, support):
    return oracles.is_logical(as_extension(code), "XZ"[pauli], support.tolist(), [1] * support.size)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", range(4))
def test_a_word_of_the_code_or_of_a_folded_one_is_a_logical_operator(family, seed):
    code = symmetric_code(family, as_given, seed)
    rng = np.random.default_rng(seed)
    pauli = seed % 2
    tagged = tagged_code(problem_of(as_extension(code)).sector(pauli), rng)
    for order in ORDERS:
        assert is_logical(code, pauli, light_word(tagged, order, rng))
        for generator in symmetries(code).generators:
            smaller = folded(tagged, generator[None])
            support = smaller.lift(light_word(smaller.code, order, rng))
            assert support.size == 0 or is_logical(code, pauli, support)
            assert set(generator[support]) == set(support)


@pytest.mark.parametrize("size", [9, 30])
def test_a_ball_shows_the_shortest_loop_of_a_toric_code(size):
    rng = np.random.default_rng(0)
    tagged = tagged_code(problem_of(as_extension(load_code(f"toric:{size}"))).sector(0), rng)
    assert light_word(tagged, ORDERS[0], rng).size == size


def test_a_code_with_too_many_checks_gives_only_a_neighbourhood(monkeypatch):
    monkeypatch.setattr(binary_words, "_MOST_CHECKS", 40)
    rng = np.random.default_rng(0)
    tagged = tagged_code(problem_of(as_extension(load_code("toric:20"))).sector(0), rng)
    assert [light_word(tagged, order, rng).size for order in ORDERS] == [0, 0, 0]


def test_folding_shows_a_light_word_of_a_large_code():
    code = load_code("apm9216")
    problem = problem_of(as_extension(code))
    rng = np.random.default_rng(0)
    tagged = tagged_code(problem.sector(0), rng)
    shift_of_order_4 = np.arange(code.n) // 768 * 768 + (np.arange(code.n) + 192) % 768
    smaller = folded(tagged, shift_of_order_4[None])
    assert smaller.code.checks.shape == (576, 2304)
    assert min(smaller.lift(light_word(smaller.code, order, rng)).size for order in ORDERS) <= 32


def test_a_guess_gives_a_true_witness_of_a_large_code():
    code = load_code("apm9216")
    problem = problem_of(as_extension(code))
    guess = Guess(pauli=1, lower=1, upper=code.n, effort=4_000_000, seed=0, turn=0)
    generators = np.array(symmetries(code).generators)
    operator = guess_operator(problem, None, generators, guess, Clock(None))
    assert len(checked_witness(problem, operator).support) <= 48
