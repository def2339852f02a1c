"""The methods of arXiv:2510.25583, and what it claims for them. docs/theory.md has the verdicts."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from snfcss import (
    CSSCode,
    InputError,
    SeparableAssignment,
    SolutionSpace,
    StalledError,
    extend,
    load_code,
)
from snfcss.algebra.cores import solve_by_gauss_jordan, solve_by_unit_pivots
from snfcss.algebra.kernel import Kernel
from snfcss.solutions.methods import METHODS, extension_sampler
from snfcss.testing import css_codes, field_degrees, torsion_codes
from tests import oracles
from tests.solutions.oracles import flint_nullity

STEANE = load_code("steane")
STEANE_SPACES = {m: SolutionSpace(STEANE, m) for m in (2, 7, 89)}


@pytest.mark.parametrize("m", STEANE_SPACES)
@pytest.mark.parametrize("method", METHODS)
def test_each_method_gives_a_member_and_its_seed_gives_it_again(method, m):
    extension = extend(STEANE, m, method=method)
    assert extension in STEANE_SPACES[m]
    assert extension.provenance["method"] == method
    assert extend(STEANE, m, method=method, seed=extension.provenance["seed"]) == extension


@pytest.mark.parametrize("method", ["smith", "gauss", "unit"])
def test_the_eliminating_methods_are_uniform(method):
    code = CSSCode([[1, 1]], [[1, 1]])
    draw = extension_sampler(SolutionSpace(code, 2), method)
    samples = np.array([draw(seed).exponents for seed in range(600)])
    assert oracles.chi_squared_is_plausible(samples, oracles.all_extensions(code, 2))


def test_separable_is_uniform_on_the_separable_solutions_alone():
    code = CSSCode([[1, 1], [1, 1]], [])
    draw = extension_sampler(SolutionSpace(code, 2), "separable")
    rank_one = [v for v in oracles.all_extensions(code, 2) if (v[0] + v[3] - v[1] - v[2]) % 3 == 0]
    samples = np.array([draw(seed).exponents for seed in range(600)])
    assert oracles.chi_squared_is_plausible(samples, rank_one)


@given(css_codes(max_columns=6), field_degrees(max_m=65), st.integers(0, 99))
def test_separable_always_works_and_keeps_every_codeword(code, m, seed):
    assignment = SeparableAssignment(code, m, seed=seed)
    extension = assignment.extension
    words = np.array(list(itertools.product((0, 1), repeat=code.n)))
    matrices = oracles.flint_matrices(extension)
    assert oracles.is_orthogonal(*matrices)
    assert (extension.is_separable, extension.k) == (True, code.k)
    for checks, h, rows in zip("xz", (code.hx, code.hz), matrices, strict=True):
        syndromes = h @ words.T % 2
        for word in words[~syndromes.any(axis=0)].tolist():
            lifted = assignment.lift(word, checks=checks)
            entries = oracles.flint_elements(extension.field.polynomial, lifted)
            assert (lifted != 0).tolist() == word
            assert oracles.is_orthogonal(rows, [{j: e for j, e in enumerate(entries) if e != 0}])


def test_given_scales_enter_as_the_paper_defines_them():
    a = [1, 20, -300]
    b = [4, 50, 10**30]
    c = list(range(0, 700, 100))
    assignment = SeparableAssignment(STEANE, 8, a=a, b=b, c=c)
    expected = [
        b[i] - c[j] if side else a[i] + c[j] for side, i, j in oracles.variable_positions(STEANE)
    ]
    assert assignment.extension.exponents.tolist() == [e % 255 for e in expected]
    assert assignment.a.tolist() == [1, 20, 210]
    assert "seed" not in SeparableAssignment(STEANE, a=a, seed=0).extension.provenance


@pytest.mark.parametrize("m", [2, 3, 5, 13, 31])
@pytest.mark.parametrize("name", ["qc136", "gross"])
def test_gauss_finds_the_whole_nullspace_for_mersenne_primes(name, m):
    space = SolutionSpace(load_code(name), m)
    nullity = flint_nullity(space.matrix, 2**m - 1)
    assert (
        Kernel(space.matrix, space.modulus, solve_by_gauss_jordan).orders == (2**m - 1,) * nullity
    )
    assert extend(space.code, m, method="gauss", seed=0) in space


@given(css_codes() | torsion_codes(), field_degrees())
def test_unit_finds_the_whole_space_or_stalls_and_torsion_always_stalls_it(code, m):
    space = SolutionSpace(code, m)
    if set(space.orders) - {space.modulus}:
        with pytest.raises(StalledError, match="not free"):
            extend(code, m, method="unit")
        return
    try:
        assert Kernel(space.matrix, space.modulus, solve_by_unit_pivots).orders == space.orders
    except StalledError:
        with pytest.raises(StalledError, match="the module is free"):
            extend(code, m, method="unit")


@pytest.mark.parametrize(
    ("name", "cause"), [("qc136", "not free: it has the factor Z/17"), ("gross", "module is free")]
)
def test_unit_stalls_on_published_codes_and_says_why(name, cause):
    with pytest.raises(StalledError, match=rf"stalled on \d+ congruences .*{cause}"):
        extend(load_code(name), 8, method="unit")


def test_iterative_converges_on_the_toric_code_and_stalls_at_its_limit():
    code = load_code("toric:8")
    found = extend(code, method="iterative", seed=0, max_steps=20_000)
    assert found == extend(code, method="iterative", seed=0)
    assert not found.is_separable
    with pytest.raises(StalledError, match=r"after 5 steps, \d+ of 256 congruences still fail"):
        extend(code, method="iterative", seed=0, max_steps=5)


@pytest.mark.parametrize("method", METHODS)
def test_no_method_escapes_the_separable_family_on_the_papers_example(method):
    code = load_code("paper")
    space = SolutionSpace(code, 7)
    # No torsion, and as many free variables as the separable solutions have: so at every m.
    assert oracles.sympy_diagonal(space.matrix.toarray()) == [1] * (40 - space.separable_rank)
    assert extend(code, 7, method=method, seed=0).is_separable


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: extend(STEANE, method="Smith"), "method must be one of"),
        (lambda: extend(STEANE, 11, method="gauss"), "at m = 11 it is not"),
        (lambda: extend(STEANE, max_steps=5), "for the method iterative"),
        (lambda: extend(STEANE, method="iterative", max_steps=-1), "at least 0"),
        (lambda: SeparableAssignment(STEANE, c=[0]), "each column, must be 7 integers"),
        (lambda: SeparableAssignment(STEANE).lift([1] + [0] * 6), "fails X check"),
        (lambda: SeparableAssignment(STEANE).lift([2] + [0] * 6), "2 is not 0 or 1"),
        (lambda: SeparableAssignment(STEANE).lift([0] * 7, checks="y"), "'x' or 'z'"),
    ],
)
def test_bad_arguments_are_refused(action, message):
    with pytest.raises(InputError, match=message):
        action()
