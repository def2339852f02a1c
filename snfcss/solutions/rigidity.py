"""Whether a code is rigid: whether every extension only rescales its rows and columns.

Over one field, a code is rigid if it has a single class. The Smith form of A over the integers
answers for all fields at once. Each free variable beyond those of the separable solutions gives
2^m − 1 classes, and each invariant factor d gives gcd(d, 2^m − 1).
"""

from math import gcd

from snfcss._util import limits
from snfcss.solutions.extension_set import ExtensionSet
from snfcss.solutions.space import SolutionSpace


def is_rigid(space: SolutionSpace | ExtensionSet) -> bool | None:
    """Whether the code is rigid over this field.

    The answer is None if a space has a single class, but its pairing may miss others.
    """
    if space.classes.size > 1:
        return False
    if isinstance(space, ExtensionSet) or space.is_complete:
        return True
    return None


def is_always_rigid(space: SolutionSpace) -> bool:
    """Whether the code is proved rigid at every m."""
    # Only a power of 2 is coprime to every 2^m − 1.
    has_odd_torsion = any(factor.bit_count() > 1 for factor in space.smith().torsion)
    has_wide_overlaps = any(width > 2 for width in space.overlaps)
    return not has_odd_torsion and not has_wide_overlaps and _free_class_rank(space) == 0


def smallest_m_with_classes(space: SolutionSpace) -> int | None:
    """Return the least m, within our limit, at which the congruences have a second class."""
    if _free_class_rank(space) > 0:
        return 2
    # Every invariant factor divides the largest, so no other needs to be tried.
    largest_factor = max(space.smith().torsion, default=1)
    for m in range(2, limits.LARGEST_M + 1):
        if gcd(largest_factor, 2**m - 1) > 1:
            return m
    return None


def _free_class_rank(space: SolutionSpace) -> int:
    """Return the rank of the classes over the integers."""
    variable_count = space.matrix.shape[1]
    nullity = variable_count - space.smith().rank
    return nullity - space.separable_rank
