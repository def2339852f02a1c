"""The canonical basis, against FLINT's Hermite form, and the numbering that it gives."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from snfcss import kernel_mod
from snfcss.algebra import howell
from snfcss.algebra.kernel import howell_form_of
from snfcss.algebra.mixed_radix import MixedRadix
from snfcss.algebra.residues import reduce_mod
from tests import oracles
from tests.algebra.helpers import MODULI, cores_solved_by, on_both_routes
from tests.strategies import integer_matrices


@given(integer_matrices(), st.sampled_from(MODULI), st.sampled_from([1, 2, 512]))
def test_the_howell_form_is_flints_hermite_form(matrix, modulus, panel_columns):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(howell, "_PANEL_COLUMNS", panel_columns)
        form = howell.howell_form(reduce_mod(matrix, modulus), modulus)
    assert form.rows.tolist() == oracles.hermite_basis(matrix, modulus)


@on_both_routes
@given(integer_matrices(), st.sampled_from(MODULI))
def test_the_basis_of_a_kernel_is_the_hermite_form_of_its_lattice(route, matrix, modulus):
    with cores_solved_by(route):
        basis = kernel_mod(matrix, modulus).basis()
    assert basis.tolist() == oracles.hermite_kernel_basis(matrix, modulus)


@given(integer_matrices(side=3, bounds=(3, 12)), st.sampled_from([4, 8, 9, 12, 18]))
def test_digits_count_through_a_module_in_lexicographic_order(matrix, modulus):
    form = howell_form_of(kernel_mod(matrix, modulus))
    expected = oracles.brute_force_kernel(matrix, modulus)
    digits = MixedRadix(modulus // form.pivots).digits(0, len(expected))
    zeros = np.zeros((matrix.shape[1], len(expected)), dtype=int)
    members = form.add_member_for_digits(zeros, digits)
    assert list(map(tuple, members.T.tolist())) == sorted(expected)


@given(st.lists(st.integers(2, 5), max_size=5), st.data())
def test_mixed_radix_digits_are_those_of_a_cartesian_product(radices, data):
    radix = MixedRadix(np.array(radices, dtype=int))
    start = data.draw(st.integers(0, 5**5)) % math.prod(radices)
    expected = list(itertools.product(*map(range, radices)))[start:]
    digits = radix.digits(start, len(expected)).T
    assert list(map(tuple, digits.tolist())) == expected
    assert radix.number(digits[0]) == start
