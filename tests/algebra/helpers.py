"""Moduli, patches and assertions that several of these test files share."""

from contextlib import contextmanager
from itertools import pairwise

import numpy as np
import pytest
from scipy.sparse import issparse

from snfcss import smith_normal_form
from snfcss.algebra import cores
from tests.oracles import domain_matrix

MODULI = [1, 2, 7, 36, 63, 255, 360, 4095, 2**31 - 1, 2**60, 2**61 - 1, 2**63 - 1, 2**64 - 1, 6**90]
on_both_routes = pytest.mark.parametrize("route", ["integer", "modular"])


@contextmanager
def cores_solved_by(route):
    """Send every core, whatever its size, over the integers or modulo n."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cores, "is_small", lambda core: route == "integer")
        yield


def assert_smith_form(matrix, diagonal):
    """Check that U·A·V = D, that U and V are unimodular, and that D has this diagonal."""
    form = smith_normal_form(matrix)
    dense = np.array(matrix.toarray() if issparse(matrix) else matrix, dtype=object)
    rank = len(diagonal)
    expected = np.zeros(dense.shape, dtype=object)
    expected[range(rank), range(rank)] = diagonal
    assert np.array_equal(form.d, expected)
    assert np.array_equal(form.u @ dense @ form.v, expected)
    assert abs(domain_matrix(form.u).det()) == 1
    assert abs(domain_matrix(form.v).det()) == 1
    assert all(larger % smaller == 0 for smaller, larger in pairwise(form.torsion))
    assert form.rank == rank
    assert form.torsion == tuple(factor for factor in diagonal if factor > 1)
