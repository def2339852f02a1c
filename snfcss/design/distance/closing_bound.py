"""Fractions for the bound on how many more columns it takes to close all open checks.

Let c_i be the most open checks that a usable column of the open check i closes. Let a column that
closes c checks pay 1/c to each, and so 1 in all. Then the check i receives at least 1/c_i, so
closing them all takes at least Σ 1/c_i columns. A larger c_i only weakens the bound.

In particular, open checks that share no usable column each need a column of their own.
"""

import math

import numpy as np

from snfcss._util.types import Array

DENOMINATOR = math.lcm(*range(1, 17)) << 10
"""Fractions are integers over this. So 1/c is exact up to c = 16, and the shift keeps it close for
a larger c. It is rounded down, which only prunes less."""


def reciprocals(largest: int) -> Array:
    """Return 1/c for each c up to `largest`. For c = 0 it is 1, as such a check needs a column."""
    return np.asarray(DENOMINATOR // np.maximum(1, np.arange(largest + 1)))
