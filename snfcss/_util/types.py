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
Seed: TypeAlias = int | np.random.Generator | None
