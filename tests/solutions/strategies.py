"""Hypothesis strategies for pairings."""

import numpy as np
from hypothesis import strategies as st


@st.composite
def pairings(draw, code):
    """Any pairing of a code's wide overlaps, in the order of the equations. It needs no search."""
    hx = code.hx.toarray()
    hz = code.hz.toarray()
    pairs = []
    for x_check, z_check in np.argwhere(hx @ hz.T > 2).tolist():
        shared = np.flatnonzero(hx[x_check] & hz[z_check]).tolist()
        columns = draw(st.permutations(shared))
        for start in range(0, len(columns), 2):
            pairs.append((x_check, z_check, *sorted(columns[start : start + 2])))
    return tuple(sorted(pairs))
