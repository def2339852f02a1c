import itertools
import pickle

import galois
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
    NotOrthogonalError,
    extend,
    load_code,
)
from snfcss.testing import css_codes
from tests.oracles import flint_elements, flint_matrices, flint_rank, is_orthogonal

PAIR = CSSCode([[1, 1]], [[1, 1]])


def random_extension(code, m, seed):
    """Skips the search for a pairing. These small codes have classes about as often without it."""
    return extend(code, m, seed=seed, pairing="adjacent")


@pytest.mark.parametrize("m", [1, 2, 6, 8, 31, 63, 64, 93, 127])
@pytest.mark.parametrize("name", ["paper", "steane", "toric:3", "gross", "qc136"])
def test_extensions_are_orthogonal_on_the_same_support_by_flint(name, m):
    assert is_orthogonal(*flint_matrices(extend(load_code(name), m, seed=m)))


@pytest.mark.parametrize(("m", "polynomial"), [(2, None), (8, None), (6, 0x43)])
def test_galois_finds_the_same_elements_product_and_k(m, polynomial):
    extension = extend(load_code("toric:3"), m, seed=1, polynomial=polynomial)
    field = galois.GF(2**m, irreducible_poly=polynomial, compile="python-calculate")
    gamma = field(extension.gamma.toarray())
    delta = field(extension.delta.toarray())
    assert np.array_equal(field(2) ** extension.exponents, extension.values)
    assert np.array_equal(gamma != 0, extension.code.hx.toarray())
    assert not np.any(gamma @ delta.T)
    assert extension.k == 18 - np.linalg.matrix_rank(gamma) - np.linalg.matrix_rank(delta)


@given(css_codes(), st.sampled_from([1, 2, 3, 20, 64, 70]), st.integers(0, 99))
def test_k_is_that_of_plain_elimination(code, m, seed):
    extension = random_extension(code, m, seed)
    gamma, delta = flint_matrices(extension)
    assert is_orthogonal(gamma, delta)
    assert extension.k == code.n - flint_rank(gamma) - flint_rank(delta)


@given(css_codes(), st.sampled_from([1, 2, 5, 64, 65]), st.integers(0, 99))
def test_the_binary_image_is_a_css_code_with_m_times_the_parameters(code, m, seed):
    extension = random_extension(code, m, seed)
    image = extension.binary_image()
    assert not ((image.hx @ image.hz.T).data % 2).any()
    assert (image.n, image.k) == (m * code.n, m * extension.k)


@pytest.mark.parametrize("m", [3, 64, 70])
def test_column_t_of_a_block_holds_the_bits_of_gamma_times_alpha_to_the_t(m):
    extension = extend(PAIR, m, seed=0)
    image = extension.binary_image()
    polynomial = extension.field.polynomial
    alpha, gamma, _, delta, _ = flint_elements(polynomial, [2, *extension.values])
    gamma_block = image.hx.toarray()[:, :m]
    delta_block = image.hz.toarray()[:, :m].T
    for element, block in ((gamma, gamma_block), (delta, delta_block)):
        assert block.T.tolist() == [(element * alpha**t).to_list() for t in range(m)]


def test_the_constructor_accepts_exactly_the_orthogonal_exponents():
    code = CSSCode([[1, 1, 1, 1]], [[1, 1, 1, 1]])
    field = Field(3)
    [alpha] = flint_elements(11, [2])
    accepted = []
    for first_three in itertools.product(range(7), repeat=3):
        exponents = [*first_three, 0, 0, 0, 0, 0]
        if sum(alpha**exponent for exponent in first_three) == 1:
            accepted.append(Extension(code, field, exponents))
        else:
            with pytest.raises(NotOrthogonalError):
                Extension(code, field, exponents)
    not_separable = [extension for extension in accepted if not extension.is_separable]
    assert len(not_separable) == 42  # Of 7² − 6 solutions, one is all ones.


@pytest.mark.parametrize("m", [8, 64, 127])
def test_one_changed_exponent_fails_exactly_the_checks_through_its_column(m):
    good = extend(load_code("gross"), m, seed=0)
    exponents = good.exponents.copy()
    exponents[0] = (exponents[0] + 1) % (2**m - 1)
    with pytest.raises(NotOrthogonalError) as caught:
        Extension(good.code, good.field, exponents)
    z_checks = np.flatnonzero(good.code.hz.toarray()[:, good.code.hx.indices[0]])
    assert pickle.loads(pickle.dumps(caught.value)).pairs == tuple((0, z) for z in z_checks)


@pytest.mark.parametrize(
    ("exponents", "message"),
    [
        ([0, 0, 0], "must be 4 integers"),
        (
            [0, 0, 0, 3],
            "Z check 0, column 1: the exponent is 3, but those of GF.4. run from 0 to 2",
        ),
        ([-1, 0, 0, 0], "X check 0, column 0: the exponent is -1"),
        ([0, 0.5, 0, 0], "position 1: 0.5 is not an integer"),
    ],
)
def test_bad_exponents_are_refused_with_their_place(exponents, message):
    with pytest.raises(InputError, match=message):
        Extension(PAIR, Field(2), exponents)


def test_matrices_hold_64_bits_and_refuse_more():
    extension = extend(load_code("steane"), 64, seed=0)
    assert [*extension.gamma.data.tolist(), *extension.delta.data.tolist()] == [*extension.values]
    with pytest.raises(LimitError, match="use `values`"):
        _ = extend(PAIR, 65, seed=0).gamma


@pytest.mark.parametrize("m", [8, 100])
def test_an_extension_is_immutable_hashable_and_picklable(m):
    extension = extend(load_code("steane"), m, seed=0)
    k = extension.k
    copy = pickle.loads(pickle.dumps(extension))
    assert (copy, hash(copy), copy.k) == (extension, hash(extension), k)
    assert copy != extend(extension.code, m, seed=1)
    copy.provenance.clear()
    assert copy.provenance["seed"] == 0
    with pytest.raises(ValueError, match="read-only"):
        copy.exponents[0] = 0
    with pytest.raises(ValueError, match="WRITEABLE"):
        extension.exponents.setflags(write=True)
