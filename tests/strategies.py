"""Hypothesis strategies for matrices and codes."""

import itertools

import numpy as np
from hypothesis import strategies as st

from snfcss import CSSCode


@st.composite
def integer_matrices(draw, side=5, bounds=(1, 3, 30, 2**31, 2**62, 2**70)):
    """Matrices of every shape, empty ones too, as arrays of Python ints."""
    height, width = draw(st.integers(0, side)), draw(st.integers(0, side))
    bound = draw(st.sampled_from(bounds))
    entry = st.sampled_from([0, 0, 1, -1, bound, -bound]) | st.integers(-bound, bound)
    entries = draw(st.lists(entry, min_size=height * width, max_size=height * width))
    return np.array(entries, dtype=object).reshape(height, width)


@st.composite
def css_codes(draw, columns=6, rows=3):
    """Any small code: wide overlaps, and empty or repeated rows, columns and sides."""
    n = draw(st.integers(1, columns))
    words = np.array(list(itertools.product((0, 1), repeat=n)))
    hx = words[draw(st.lists(st.integers(0, len(words) - 1), max_size=rows))]
    allowed = words[~(words @ hx.T % 2).any(axis=1)]
    return CSSCode(hx, allowed[draw(st.lists(st.integers(0, len(allowed) - 1), max_size=rows))])
