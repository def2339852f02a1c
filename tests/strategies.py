"""Hypothesis strategies for matrices, and for codes small enough for brute force."""

import numpy as np
from hypothesis import strategies as st

from snfcss import CSSCode, Extension, Field
from snfcss.testing import css_codes

TINY = css_codes(max_columns=4, max_checks=2).filter(lambda code: code.hx.nnz + code.hz.nnz <= 9)


@st.composite
def integer_matrices(draw, side=5, bounds=(1, 3, 30, 2**31, 2**62, 2**70)):
    """Matrices of every shape, empty ones too, as arrays of Python ints."""
    height, width = draw(st.integers(0, side)), draw(st.integers(0, side))
    bound = draw(st.sampled_from(bounds))
    entry = st.sampled_from([0, 0, 1, -1, bound, -bound]) | st.integers(-bound, bound)
    entries = draw(st.lists(entry, min_size=height * width, max_size=height * width))
    return np.array(entries, dtype=object).reshape(height, width)


def unpaired(polynomial):
    """An extension whose one overlap sums the polynomial's own terms, so that no two cancel."""
    m = polynomial.bit_length() - 1
    powers = [t for t in range(m + 1) if polynomial >> t & 1]
    powers += [m + 1 + t for t in powers]  # An overlap must be even.
    ones = [[1] * len(powers)]
    exponents = [power % (2**m - 1) for power in powers] + [0] * len(powers)
    return Extension(CSSCode(ones, ones), Field(m, polynomial), exponents)
