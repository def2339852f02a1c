import pytest

from snfcss import Extension, Field, LimitError, NotOrthogonalError, extend, load_code
from tests.oracles import flint_matrices, is_orthogonal
from tests.strategies import unpaired_extension


def reciprocal(polynomial):
    """The polynomial with its coefficients reversed. It is primitive if the first one is."""
    return int(f"{polynomial:b}"[::-1], 2)


@pytest.mark.parametrize("m", [3, 5, 8, 16, 17, 32, 48, 64, 72])
def test_a_change_of_polynomial_stays_orthogonal_and_is_undone(m):
    other = reciprocal(Field(m).polynomial)
    extension = unpaired_extension(other)
    changed = extension.with_polynomial()
    assert changed.field == Field(m)
    assert is_orthogonal(*flint_matrices(changed))
    assert changed.with_polynomial(other) == extension


def test_keeping_the_exponents_would_be_wrong():
    extension = unpaired_extension(0x43)
    with pytest.raises(NotOrthogonalError):
        Extension(extension.code, Field(6), extension.exponents)


def test_changes_compose_and_keep_k_and_the_record():
    extension = extend(load_code("qc136"), 6, seed=0)
    changed = extension.with_polynomial("x^6+x+1").with_polynomial(0x6D)
    assert changed == extension.with_polynomial(0x6D) != extension
    assert changed.k == extension.k
    assert changed.provenance == extension.provenance | {"first_polynomial": 0x5B}


def test_a_change_that_needs_a_hard_logarithm_is_refused():
    extension = extend(load_code("steane"), 61, seed=0)
    assert extension.with_polynomial() is extension
    with pytest.raises(LimitError, match="discrete logarithm"):
        extension.with_polynomial(reciprocal(extension.field.polynomial))
