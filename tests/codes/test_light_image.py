import numpy as np
import pytest
from hypothesis import given

from snfcss import CSSCode, LimitError, extend, load_code
from snfcss.codes import light_rows
from snfcss.codes.binary_image import weights_of
from snfcss.testing import css_codes, extensions, field_degrees
from tests.oracles.qubits import binary_rank, rows_by_check, weights_of_all_bases


def both_images(extension):
    m = extension.field.m
    images = extension.binary_image(), extension.binary_image(light=True)
    return zip(*(rows_by_check(image, m) for image in images), strict=True)


@given(extensions(css_codes(), field_degrees(max_m=9)))
def test_the_light_and_the_plain_image_have_the_same_stabiliser_group(extension):
    for plain, light in both_images(extension):
        assert binary_rank(plain) == binary_rank(light) == binary_rank(np.vstack([plain, light]))


@given(extensions(css_codes(), field_degrees(max_m=4)))
def test_no_other_rows_are_lighter_than_the_light_ones_in_any_position(extension):
    for plain, light in both_images(extension):
        assert light.sum(axis=1).tolist() == weights_of_all_bases(plain).min(axis=0).tolist()


@pytest.mark.parametrize("polynomial", [0b1011, 0b1101, 0b11001])
def test_so_it_is_where_the_lightest_multiples_are_dependent(polynomial):
    m = polynomial.bit_length() - 1
    extension = extend(load_code("qc136"), m=m, seed=0, polynomial=polynomial)
    for plain, light in both_images(extension):
        assert binary_rank(light) == m
        assert light.sum(axis=1).tolist() == weights_of_all_bases(plain).min(axis=0).tolist()


def test_batches_of_rows_give_the_same_image(monkeypatch):
    extension = extend(load_code("qc136"), m=3, seed=0)
    whole = extension.binary_image(light=True)
    monkeypatch.setattr(light_rows, "_MULTIPLES_IN_BATCH", 7 * 8)
    assert extension.binary_image(light=True) == whole


def test_the_light_image_is_refused_only_above_m_16():
    code = load_code("steane")
    assert extend(code, m=16, seed=0).binary_image(light=True).k == 16
    with pytest.raises(LimitError, match="m ≤ 16, not m = 17; the plain image"):
        extend(code, m=17, seed=0).binary_image(light=True)


def test_the_degree_of_a_qubit_counts_checks_of_both_types():
    assert weights_of(CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0], [1, 0, 1, 0]])) == (4, 3)
    assert weights_of(CSSCode(np.zeros((0, 2), int), np.zeros((0, 2), int))) == (0, 0)
