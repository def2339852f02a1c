import itertools
import math
import pickle

import numpy as np
import pytest
from flint import fmpz_mat, nmod_mat
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st
from scipy.sparse import block_diag

from snfcss import CSSCode, Extension, InputError, LimitError, SolutionSpace, extend, load_code
from snfcss._util import limits
from snfcss.solutions.rigidity import (
    extra_classes,
    free_class_rank,
    is_always_rigid,
    is_rigid,
    smallest_m_with_classes,
)
from snfcss.testing import css_codes, torsion_codes
from tests import oracles
from tests.design.codes import side_by_side
from tests.oracles import variable_positions
from tests.solutions.oracles import distinct_rows
from tests.solutions.strategies import pairings
from tests.strategies import TINY_CODES

HUGE = SolutionSpace(load_code("toric:3"), 2)  # A sequence that NumPy must not walk through.


def separable_solutions_over_gf4(code):
    """Every separable solution, one in each row, for up to two checks of each kind."""
    scales = np.array(list(itertools.product(range(3), repeat=4 + code.n)))
    a, b, c = np.hsplit(scales, [2, 4])
    variables = variable_positions(code)
    exponents = np.zeros((len(scales), len(variables)), dtype=int)
    for variable, (side, i, j) in enumerate(variables):
        exponents[:, variable] = a[:, i] + c[:, j] if side == 0 else b[:, i] - c[:, j]
    return distinct_rows(exponents % 3, 3)


@given(TINY_CODES)
def test_the_space_is_every_extension_over_gf4(code):
    # In GF(4), nonzero terms can cancel in other pairs than the adjacent ones.
    space = SolutionSpace(code, 2)
    extensions = set(oracles.all_extensions(code, 2))
    samples = space.sample_exponents(20 * space.size, seed=0)
    members = set(map(tuple, distinct_rows(samples, 3).tolist()))
    assert members == oracles.brute_force_kernel(space.matrix.toarray(), 3)
    assert len(members) == space.size
    if space.is_complete:
        assert members == extensions
    else:
        assert members < extensions


@given(css_codes(), st.sampled_from([1, 2, 6, 7, 12, 64, 1000]), st.data())
def test_the_structure_follows_from_sympys_smith_form_of_the_whole_matrix(code, m, data):
    space = SolutionSpace(code, m, pairing=data.draw(pairings(code)))
    diagonal = oracles.sympy_diagonal(space.matrix.toarray())
    form = space.smith()
    assert (form.rank, form.torsion) == (len(diagonal), tuple(d for d in diagonal if d > 1))
    assert space.orders == oracles.kernel_orders(diagonal, len(variable_positions(code)), 2**m - 1)
    assert space.size == space.classes.size * (2**m - 1) ** space.separable_rank


@given(TINY_CODES)
def test_separable_means_rescaled_and_each_class_gives_its_smallest_member(code):
    space = SolutionSpace(code, 2)
    rescalings = separable_solutions_over_gf4(code)
    assert len(rescalings) == 3**space.separable_rank
    for seed in range(3):
        member = space.sample(seed=seed)
        smallest = min(((member.exponents + rescalings) % 3).tolist())
        assert member.is_separable == (not any(smallest))
        assert smallest in space.classes
        assert (member in space.classes) == (member.exponents.tolist() == smallest)


def test_samples_are_uniform_over_the_whole_space():
    code = CSSCode([[1, 1, 0], [1, 1, 1]], [[1, 1, 0]])
    samples = SolutionSpace(code, 2).sample_exponents(30_000, seed=0)
    assert oracles.chi_squared_is_plausible(samples, set(oracles.all_extensions(code, 2)))


def test_samples_are_uniform_on_the_torsion_of_qc136():
    # Its classes over GF(16) are (Z/15)^6. Over GF(256), 15 times them is (Z/17)^7, not (Z/17)^6.
    space = SolutionSpace(load_code("qc136"), 8)
    samples = space.classes.sample_exponents(20_000, seed=0) % 17
    echelon, rank = nmod_mat(samples[:40].tolist(), 17).rref()
    assert rank == 7
    pivots = [next(j for j, entry in enumerate(row) if int(entry)) for row in echelon.tolist()[:7]]
    outcomes = set(itertools.product(range(17), repeat=2))
    for pair in itertools.combinations(pivots, 2):
        assert oracles.chi_squared_is_plausible(samples[:, pair], outcomes)


@pytest.mark.parametrize("m", [2, 6, 8, 61, 64, 1000])
def test_the_classes_of_qc136_follow_from_its_invariant_factors(m):
    space = SolutionSpace(load_code("qc136"), m)
    assert space.smith().torsion == (2,) * 7 + (34,)
    torsion = (17,) if m % 8 == 0 else ()
    assert space.classes.orders == torsion + (2**m - 1,) * 6
    assert not (space.matrix.toarray() @ space.sample_exponents(1, seed=0)[0] % (2**m - 1)).any()


def test_the_transforms_diagonalise_the_matrix_of_the_gross_code():
    space = SolutionSpace(load_code("gross"))
    form = space.smith()
    u = fmpz_mat(form.u.tolist())
    a = fmpz_mat(space.matrix.toarray().tolist())
    v = fmpz_mat(form.v.tolist())
    assert u * a * v == fmpz_mat(form.d.tolist())
    assert (len(space.orders), space.separable_rank, form.torsion) == (295, 287, (2,))


def test_the_classes_of_a_disconnected_code_are_those_of_its_parts():
    parts = [load_code(name) for name in ("toric:3", "qc136", "paper")]
    whole = CSSCode(block_diag([p.hx for p in parts]), block_diag([p.hz for p in parts]))
    orders = sorted(order for part in parts for order in SolutionSpace(part).classes.orders)
    assert list(SolutionSpace(whole).classes.orders) == orders


@pytest.mark.parametrize(
    ("hx", "hz", "k"),
    [
        ([[1, 1, 0], [0, 0, 0]], [[1, 1, 0]], 1),
        ([[1, 1]], [[1, 1], [1, 1]], 0),
        ([], [[1, 1, 1]], 2),
        ([[0, 0]], [], 2),
    ],
)
def test_degenerate_codes_extend(hx, hz, k):
    extension = extend(CSSCode(hx, hz), seed=0)
    assert (extension.code.k, extension.k, extension.is_separable) == (k, k, True)


def test_wide_overlaps_miss_extensions_and_say_so():
    space = SolutionSpace(CSSCode([[1] * 4], [[1] * 4]), 2, pairing="adjacent")
    assert (space.overlaps, space.is_complete) == ({4: 1}, False)
    assert Extension(space.code, space.field, [0, 1, 0, 1, 0, 0, 0, 0]) not in space


@given(css_codes())
def test_rigidity_agrees_with_the_classes_at_each_m(code):
    spaces = [SolutionSpace(code, m, pairing="adjacent") for m in range(1, 7)]
    flexible = [space.m for space in spaces if space.classes.size > 1]
    assert smallest_m_with_classes(spaces[0]) == min(flexible, default=None)
    assert is_always_rigid(spaces[0]) == all(is_rigid(space) for space in spaces)


@settings(max_examples=1)
@given(st.data())
def test_the_smith_form_tells_the_number_of_classes_at_each_m(data):
    torsion = [data.draw(torsion_codes(order)) for order in (3, 9, 14, 5)]
    code = side_by_side(load_code("toric:2"), *torsion)
    space = SolutionSpace(code)
    factor_of_period = extra_classes(space)
    assert factor_of_period == {2: 9, 3: 7, 4: 5, 6: 3}
    for m in range(1, 13):
        factors = [factor for period, factor in factor_of_period.items() if m % period == 0]
        expected = (2**m - 1) ** free_class_rank(space) * math.prod(factors)
        assert SolutionSpace(code, m).classes.size == expected


@pytest.mark.parametrize("orders", [[2], [3], [4], [5], [2, 6]])
@settings(max_examples=1)
@given(st.data())
def test_a_code_is_rigid_at_every_m_only_if_its_torsion_is_a_power_of_two(orders, data):
    code = side_by_side(*(data.draw(torsion_codes(order)) for order in orders))
    flexible = [m for m in range(1, 5) if any(math.gcd(order, 2**m - 1) > 1 for order in orders)]
    space = SolutionSpace(code, 3)
    assert smallest_m_with_classes(space) == min(flexible, default=None)
    assert is_always_rigid(space) == (not flexible)


@pytest.mark.parametrize(("largest_m", "expected"), [(3, None), (4, 4)])
def test_classes_are_looked_for_up_to_the_largest_m(largest_m, expected, monkeypatch):
    without_shrinking = settings(phases=[Phase.generate])
    space = SolutionSpace(find(torsion_codes(5), bool, settings=without_shrinking), 2)
    monkeypatch.setattr(limits, "LARGEST_M", largest_m)
    assert smallest_m_with_classes(space) == expected


def test_one_class_of_a_pairing_does_not_make_a_code_rigid():
    rows = [[1, 1, 1, 1], [0, 1, 1, 0]]
    code = CSSCode(rows, rows)
    space = SolutionSpace(code, 2, pairing="adjacent")
    other = Extension(code, space.field, [0] * 6 + [1, 0, 0, 1, 0, 0])
    assert oracles.is_orthogonal(*oracles.flint_matrices(other))
    assert (space.classes.size, other.is_separable) == (1, False)
    assert (is_rigid(space), is_always_rigid(space)) == (None, False)


def test_the_recorded_seed_gives_the_extension_again_also_after_pickling():
    space = SolutionSpace(load_code("gross"))
    drawn = space.sample()
    copy = pickle.loads(pickle.dumps(space))
    assert copy.sample(seed=drawn.provenance["seed"]) == drawn != space.sample()


@pytest.mark.parametrize(
    "stranger", [None, "text", [0], HUGE, [HUGE] * 24, extend(load_code("steane"), 3, seed=0)]
)
def test_other_things_are_not_members(stranger):
    assert stranger not in SolutionSpace(load_code("steane"), 2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"m": 0}, "m must be at least 1"),
        ({"m": 10**12}, "the limit is 10,000"),
        ({"m": 1000}, "no built-in polynomial"),
        ({"seed": -1}, "seed must be at least 0"),
        ({"seed": 0.5}, "seed must be an integer"),
        ({"pairing": "best"}, "pairing must be"),
        ({"code": "steane"}, "code must be a CSSCode"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        extend(**{"code": load_code("steane"), **arguments})


def test_a_limit_that_leaves_membership_undecided_is_raised_and_not_taken_for_no(monkeypatch):
    def refuse(*arguments, **keywords):
        raise LimitError("too large")

    space = SolutionSpace(load_code("steane"), 2)
    with monkeypatch.context() as patch:
        patch.setattr("snfcss.solutions.reduction.Coset", refuse)
        with pytest.raises(LimitError, match="too large"):
            _ = [0] * 24 in space
    assert [0] * 24 in space
