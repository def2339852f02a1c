"""Whether a code is rigid: whether every extension only rescales its rows and columns."""

from math import gcd

from snfcss._util import limits
from snfcss.solutions.space import SolutionSpace


def is_rigid(space: SolutionSpace) -> bool | None:
    """Whether the code is rigid over this field. None if the space is too narrow to tell."""
    if space.classes.orders:
        return False
    return True if space.is_complete else None


def is_always_rigid(space: SolutionSpace) -> bool:
    """Whether the code is proved rigid at every m. Powers of 2 are prime to each 2^m − 1."""
    no_odd_torsion = all(factor.bit_count() == 1 for factor in space.smith().torsion)
    return set(space.overlaps) <= {2} and no_odd_torsion and not _free_class_rank(space)


def smallest_m_with_classes(space: SolutionSpace) -> int | None:
    """Return the least m, within our limit, at which the congruences have a second class."""
    if _free_class_rank(space):
        return 2
    largest = max(space.smith().torsion, default=1)
    return next((m for m in range(2, limits.LARGEST_M + 1) if gcd(largest, 2**m - 1) > 1), None)


def _free_class_rank(space: SolutionSpace) -> int:
    return space.matrix.shape[1] - space.smith().rank - space.separable_rank
