"""Supports that matter over odd fields, and the check of a certificate."""

import numpy as np

from snfcss import CSSCode
from snfcss.families import bivariate_bicycle


def from_supports(x_checks, z_checks, n):
    sides = [[[int(j in row) for j in range(n)] for row in rows] for rows in (x_checks, z_checks)]
    return CSSCode(*sides)


# All its overlaps have two columns, and it extends to no odd field.
NO_EXTENSION = from_supports(
    [{1, 3, 4, 5}, {0, 4, 5, 6}, {0, 2, 3, 5}], [{2, 4, 5}, {0, 1, 5}, {0, 3, 4}, {3, 5, 6}], 7
)
# It has extensions over GF(3), but none with the adjacent pairing.
NEEDS_OTHER_PAIRS = from_supports(
    [{0, 1, 2, 3}, {1, 2, 5}, {0, 2, 4}], [{0, 1, 2, 3}, {1, 2, 4}, {0, 2, 5}], 6
)
# The pairs that auto prefers have no solution over GF(3), nor have the adjacent ones. Others have.
NEEDS_PAIRS_FOR_SIGNS = from_supports(
    [{4, 5, 7, 8}, {1, 2, 4, 5, 6, 7}, {0, 2}, {0, 3, 5, 7}, {0, 2, 7}],
    [{0, 2, 3, 6}, {0, 2, 4, 5, 6}, {0, 2, 3, 4, 8}, {3, 4, 5}, {0, 2, 5, 8}],
    9,
)
# Its two-column congruences have solutions over GF(3), but its wide overlaps rule out all of them.
RULED_OUT_BY_WIDE_OVERLAPS = from_supports(
    [{4, 6}, {0, 1, 6}, {1, 2, 4, 5, 6}, {1, 3, 4, 6, 7}, {3, 5, 6}],
    [
        *({2, 3, 5, 7}, {0, 2, 4, 5, 6}, {0, 3, 4, 6, 7}, {1, 2, 3, 4, 6}),
        *({0, 1, 3, 5}, {1, 4, 5, 6, 7}, {0, 1, 2, 7}),
    ],
    8,
)
# All its overlaps have two columns. It needs a square root of −1.
NEEDS_FOURTH_ROOTS = from_supports(
    [{0, 1, 3, 6, 7}, {0, 3, 4, 6, 8}, {0, 2, 3, 5, 9}, {0, 1, 2, 3, 10}, {1, 2, 4, 5, 6}],
    [{0, 1, 5, 8}, {0, 1, 4, 9}, {2, 3, 4, 7}, {0, 2, 6}, {3, 5, 6, 10}],
    11,
)

# The supports of the qudit codes of Spencer et al., arXiv:2510.06495.
BICYCLE_24 = bivariate_bicycle(4, 3, "x + x^2", "x^3 + y + y^2")
BICYCLE_28 = bivariate_bicycle(7, 2, "x^6 + x^2 + x^3", "x^5 + x + 1")
BICYCLE_30 = bivariate_bicycle(5, 3, "1 + y + x^2*y^2", "1 + x")
BICYCLE_48 = bivariate_bicycle(8, 3, "1 + x", "1 + y + x^3*y^2")


def assert_refutes(certificate, space):
    """Check a certificate from the code's supports alone, and again on the space's matrix."""
    modulus = space.q - 1
    hx = space.code.hx.toarray()
    hz = space.code.hz.toarray()
    x_sums = np.zeros(hx.shape, dtype=object)
    z_sums = np.zeros(hz.shape, dtype=object)
    widths = set()
    for multiplier, pair in zip(certificate.multipliers, certificate.pairs, strict=True):
        x_check, z_check, *columns = pair
        overlap = np.flatnonzero(hx[x_check] & hz[z_check]).tolist()
        assert columns == overlap or pair in space.pairing
        widths.add(len(overlap))
        signed = np.array([multiplier, -multiplier], dtype=object)
        x_sums[x_check, columns] += signed
        z_sums[z_check, columns] += signed
    assert not (x_sums % modulus).any()
    assert not (z_sums % modulus).any()
    assert sum(certificate.multipliers) * (modulus // 2) % modulus != 0
    assert certificate.holds_for_every_pairing == (widths == {2})
    rows = space.matrix[list(certificate.rows)].toarray().astype(object)
    assert not (np.array(certificate.multipliers, dtype=object) @ rows % modulus).any()
