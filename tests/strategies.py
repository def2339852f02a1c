"""Inputs that several tests share: integer matrices, tiny codes, and an unpaired extension."""

from functools import cache

import numpy as np
from hypothesis import strategies as st

from snfcss import CSSCode, Extension, Field
from snfcss.testing import css_codes

# Brute force tries each of the q − 1 exponents for every variable.
_MAX_TINY_VARIABLES = 9
# Small entries, and entries about where products and sums leave a machine word.
_ENTRY_BOUNDS = (1, 3, 30, 2**31, 2**62, 2**70)

TINY_CODES = css_codes(max_columns=4, max_checks=2).filter(
    lambda code: code.hx.nnz + code.hz.nnz <= _MAX_TINY_VARIABLES
)
"""Codes that are small enough to list all their extensions by brute force."""


def integer_matrices(side=5, bounds=_ENTRY_BOUNDS):
    """Generate matrices of Python ints with up to `side` rows and columns, empty ones too.

    Each matrix takes one of the `bounds` for the magnitude of its entries.
    """
    lengths = st.integers(0, side)
    return _matrices(lengths, st.sampled_from(bounds))


@st.composite
def _matrices(draw, lengths, bounds):
    height = draw(lengths)
    width = draw(lengths)
    entries = draw(_entry_lists(height * width, draw(bounds)))
    return np.array(entries, dtype=object).reshape(height, width)


@cache  # Building a strategy costs more than a draw from it.
def _entry_lists(length, bound):
    notable_entries = st.sampled_from([0, 0, 1, -1, bound, -bound])
    entries = notable_entries | st.integers(-bound, bound)
    return st.lists(entries, min_size=length, max_size=length)


def unpaired_extension(polynomial):
    """Return an extension that is orthogonal although no two terms of its one overlap cancel.

    The terms are those of the field's polynomial at α, which sum to zero.
    """
    m = polynomial.bit_length() - 1
    powers = [power for power in range(m + 1) if (polynomial >> power) & 1]
    powers += [m + 1 + power for power in powers]  # An overlap must be even.
    ones = [[1] * len(powers)]
    x_exponents = [power % (2**m - 1) for power in powers]
    z_exponents = [0] * len(powers)
    return Extension(CSSCode(ones, ones), Field(m, polynomial), x_exponents + z_exponents)
