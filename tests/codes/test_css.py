import itertools
import pickle

import numpy as np
import pytest
from hypothesis import given
from scipy import sparse

from snfcss import CSSCode, InputError, LimitError, SnfcssError, families
from snfcss.testing import css_codes

HAMMING = families.steane().hx.toarray()


def span_size(matrix):
    choices = np.array(list(itertools.product((0, 1), repeat=len(matrix))), dtype=int)
    return len({tuple(row) for row in choices @ matrix % 2})


@given(css_codes(max_checks=5))
def test_k_is_that_of_counting_stabilisers(code):
    assert 2**code.k * span_size(code.hx.toarray()) * span_size(code.hz.toarray()) == 2**code.n


@pytest.mark.parametrize("dtype", [bool, np.uint8, np.int8, np.uint64, np.float32, complex])
@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "lil", "dok", "bsr", "dia", None])
def test_every_layout_and_dtype_gives_the_same_code(layout, dtype):
    h = HAMMING.astype(dtype)
    h = h if layout is None else sparse.csr_matrix(h).asformat(layout)
    assert CSSCode(h, h) == CSSCode(HAMMING.tolist(), HAMMING.tolist())


def test_stored_zeros_and_unsorted_indices_are_tidied_on_a_copy():
    h = sparse.csr_array(([1, 0, 1], [2, 1, 0], [0, 3]), shape=(1, 3))
    assert CSSCode(h, h).hx.indices.tolist() == [0, 2]
    assert (h.data.tolist(), h.indices.tolist()) == ([1, 0, 1], [2, 1, 0])


@pytest.mark.parametrize("dtype", [bool, np.uint8])
def test_overlaps_are_counted_beyond_the_range_of_the_dtype(dtype):
    assert CSSCode(*np.ones((2, 1, 256), dtype=dtype)).k == 254
    with pytest.raises(InputError, match="share 257 columns"):
        CSSCode(*np.ones((2, 1, 257), dtype=dtype))


@pytest.mark.parametrize(
    ("hx", "hz", "message"),
    [
        (
            [[1, 1, 1]],
            [[1, 1, 0], [1, 1, 1]],
            r"X check 0 and Z check 1 share 3 columns \(0, 1, 2\)",
        ),
        ([[1, 1]], [[1, 1, 0]], "H_X has 2 columns, but H_Z has 3"),
        ([[1, 1]], [[1, 2]], "H_Z, row 0, column 1: 2 is not 0 or 1"),
        ([[1, -1]], [[1, 1]], "H_X, row 0, column 1: -1 is not 0 or 1"),
        ([[1, 0.5]], [[1, 1]], "column 1: 0.5 is not 0 or 1"),
        ([[1, 2**64]], [[1, 1]], "column 1: 18446744073709551616 is not 0 or 1"),
        ([["1", "1"]], [[1, 1]], "column 0: '1' is not 0 or 1"),
        (sparse.coo_array(([True, True], ([0, 0], [1, 1]))), [], "column 1: 2 is not 0 or 1"),
        ([sparse.csr_array([[1, 1]])] * 2, [], "join them with scipy.sparse.vstack"),
        ([np.zeros((2, 2)), np.zeros((2, 3))], [], "row 0, column 0: .* is not 0 or 1"),
        ([], [], "no columns"),
        (None, [[1]], "H_X must be a matrix"),
    ],
)
def test_bad_matrices_are_refused_with_the_place_and_cause(hx, hz, message):
    with pytest.raises(ValueError, match=message) as caught:
        CSSCode(hx, hz)
    assert isinstance(caught.value, SnfcssError)


def test_a_huge_shape_is_refused_before_allocating():
    with pytest.raises(LimitError, match="1,000,000,000,000 columns"):
        CSSCode(sparse.coo_array((1, 10**12)), [])


def test_a_code_is_immutable_hashable_and_picklable():
    code = families.steane()
    copy = pickle.loads(pickle.dumps(code))
    assert {code, copy, families.toric(2)} == {code, families.toric(2)}
    with pytest.raises(ValueError, match="read-only"):
        copy.hx.data[0] = 0
    with pytest.raises(AttributeError, match="immutable"):
        copy.name = "other"
