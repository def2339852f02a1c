"""Odd fields, against galois's polynomials and against matrices over the prime field."""

import itertools
import pickle
from dataclasses import asdict, astuple, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array, random_array

from snfcss import CSSCode, Extension, Field, InputError, LimitError, extend, load_code
from snfcss.field import compiled_arithmetic, row_spaces
from snfcss.field.arithmetic import arithmetic
from snfcss.field.rank import rank, ranks
from snfcss.field.sizes import size_of_order
from tests import oracles

ORDERS = [3, 5, 7, 9, 25, 27, 243, 257, 3**10, 65521, 65537]


def test_the_default_polynomials_are_those_of_galois():
    import galois

    for q in [*filter(galois.is_prime_power, range(3, 400, 2)), 3**12, 7**7, 1021**2, 1048573]:
        field = Field(q=q)
        if field.m == 1:
            assert -field.polynomial % q == galois.primitive_root(q)
        else:
            degrees, coefficients = galois._databases.ConwayPolyDatabase().fetch(*size_of_order(q))
            terms = zip(degrees, coefficients, strict=True)
            assert field.polynomial == sum(c * field.characteristic**d for d, c in terms)


@pytest.mark.parametrize("q", ORDERS)
def test_both_kinds_of_arithmetic_are_that_of_the_digits(q):
    field = Field(q=q)
    prime = field.characteristic
    place_values = prime ** np.arange(field.m)
    exponents = sorted({*range(min(q - 1, 26)), (q - 1) // 2, q - 2})
    matrices = [oracles.matrix_of_power(field.polynomial, prime, e) for e in exponents]
    matrices.append(0 * matrices[0])
    operations = arithmetic(field)
    elements = np.append(operations.alpha_power(np.array(exponents)), operations.zero)
    loops = compiled_arithmetic.compiled_field(field)

    def integer(matrix):
        return int(matrix[:, 0] % prime @ place_values)

    assert elements.tolist() == [*map(integer, matrices)]
    assert operations.negative(elements).tolist() == [integer(-matrix) for matrix in matrices]
    sums = operations.add(elements[:, None], elements)
    products = operations.multiply(elements[:, None], elements)
    for (i, left), (j, right) in itertools.product(enumerate(matrices), repeat=2):
        assert (sums[i, j], products[i, j]) == (integer(left + right), integer(left @ right))
        difference = compiled_arithmetic.subtract(integer(left), integer(right), loops)
        assert difference == integer(left - right)
    long_run = operations.sums_of_runs(elements.repeat(1000), np.array([0, 1]))
    assert long_run.tolist() == [1, integer(1000 * sum(matrices) - matrices[0])]


@given(st.sampled_from(ORDERS), st.integers(0, 2**32), st.sampled_from([2, 3, 12]), st.booleans())
def test_every_route_to_the_rank_agrees_with_flint(q, seed, column_weight, has_few_values):
    rng = np.random.default_rng(seed)
    field = Field(q=q)
    if column_weight == 2:  # A graph, which is contracted.
        support = np.eye(40, 40, dtype=int) + np.roll(np.eye(40, 40, dtype=int), 1, axis=0)
    else:
        support = random_array((30, 32), density=column_weight / 30, rng=rng).toarray() > 0
    code = CSSCode(support, [])
    step = (q - 1) // 2 if has_few_values else 1
    extension = Extension(code, field, step * rng.integers((q - 1) // step, size=code.hx.nnz))
    expected = oracles.block_rank(oracles.blocks_of(extension)[0], field.characteristic)
    operations = arithmetic(field)
    elements = operations.alpha_power(extension.exponents)
    assert rank(code.hx, elements, operations) == expected
    assert ranks(code.hx, elements[None], operations).tolist() == [expected]
    for dense_area in (0, 10**6):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(row_spaces, "_LARGEST_DENSE_AREA", dense_area)
            form = row_spaces.row_space(csr_array(code.hx), elements, operations)
        assert form.pivots.size == expected


@pytest.mark.parametrize(("q", "polynomial"), [(7, "x+2"), (9, 14), (27, "x^3 - x^2 + 1")])
def test_a_change_of_polynomial_keeps_an_extension_and_can_be_undone(q, polynomial):
    extension = extend(load_code("steane"), q=q, seed=0)
    changed = extension.with_polynomial(polynomial)
    assert changed.field == Field(q=q, polynomial=polynomial) != extension.field
    assert oracles.has_zero_product(changed)
    assert changed.with_polynomial() == extension
    if q == 7:
        assert changed.values.tolist() == extension.values.tolist()


def test_a_field_is_known_by_its_order_and_polynomial():
    assert Field(q=256) == Field(8)
    assert Field(q=5).polynomial == 8 != Field(q=7).polynomial
    assert Field(q=5, polynomial=7) != Field(2, polynomial=7)
    assert pickle.loads(pickle.dumps(Field(q=9))) == Field(q=9, polynomial="x**2 + 2*x + 2")
    for field in (Field(3), Field(q=9)):
        assert Field(**asdict(field)) == Field(*astuple(field)) == replace(field) == field
    assert [str(Field(q=q)) for q in (9, 3**11, 65537)] == ["GF(9)", "GF(3^11)", "GF(65537)"]


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        *(({"q": q}, InputError, f"no field has {q} elements") for q in (-3, 0, 1, 6, 15, 225)),
        ({"q": 9.0}, InputError, "q must be an integer"),
        ({"q": 9, "m": 2}, InputError, "not both"),
        ({"m": 2, "characteristic": 9}, InputError, "must be prime"),
        ({}, InputError, "needs m"),
        ({"q": 3**13}, LimitError, r"below 2\^20, not 3\^13"),
        ({"q": 3**400}, LimitError, r"an odd q must be below 2\^512"),
        ({"q": 9, "polynomial": "x^2 + 1"}, InputError, "x has order 4, not 8"),
        ({"q": 9, "polynomial": "x^2 + 2"}, InputError, "it is reducible"),
        ({"q": 9, "polynomial": "2x^2 + x + 1"}, InputError, "leading coefficient is not 1"),
        ({"q": 9, "polynomial": "x^2 + 3"}, InputError, "each factor below 3"),
        ({"q": 9, "polynomial": "x + 1"}, InputError, r"GF\(9\) needs degree 2"),
        ({"q": 7, "polynomial": "x - 2"}, InputError, "x has order 3, not 6"),
    ],
)
def test_a_bad_field_is_refused_with_the_cause(options, error, message):
    with pytest.raises(error, match=message):
        Field(**options)
