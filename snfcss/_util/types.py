"""Type aliases shared by every layer."""

from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

if TYPE_CHECKING:
    Sparse: TypeAlias = csr_array[Any, tuple[int, int]]
else:
    Sparse = csr_array  # Older SciPy cannot subscript it.

Array: TypeAlias = NDArray[Any]
"""A NumPy array of any dtype. Integers too large for int64 are held as objects."""

Seed: TypeAlias = int | np.random.Generator | None
"""A source of randomness: an integer, a generator to draw from, or None for fresh entropy."""
