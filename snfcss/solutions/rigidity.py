"""Whether a code is rigid: whether every extension only rescales its rows and columns.

Over one field, a code is rigid if it has a single class. The Smith form of A over the integers
answers for all fields at once. Each free variable beyond those of the separable solutions gives
2^m − 1 classes, and each invariant factor d gives gcd(d, 2^m − 1).
"""

from collections import Counter
from math import gcd, lcm, prod

from snfcss._util import limits
from snfcss.algebra.residues import part_prime_to
from snfcss.solutions.extension_set import ExtensionSet
from snfcss.solutions.space import SolutionSpace


def is_rigid(space: SolutionSpace | ExtensionSet) -> bool | None:
    """Whether the code is rigid over this field.

    The answer is None if there is no member, or a space has one class but may miss others.
    """
    if space.classes.size != 1:
        return False if space else None
    if isinstance(space, ExtensionSet) or space.is_complete:
        return True
    return None


def is_always_rigid(space: SolutionSpace) -> bool:
    """Whether the code is proved rigid at every m."""
    # Only a power of 2 is coprime to every 2^m − 1.
    has_odd_torsion = any(factor.bit_count() > 1 for factor in space.smith().torsion)
    has_wide_overlaps = any(width > 2 for width in space.overlaps)
    return not has_odd_torsion and not has_wide_overlaps and free_class_rank(space) == 0


def smallest_m_with_classes(space: SolutionSpace) -> int | None:
    """Return the least m, within our limit, at which the congruences have a second class."""
    if free_class_rank(space) > 0:
        return 2
    return min(extra_classes(space), default=None)


def extra_classes(space: SolutionSpace) -> dict[int, int]:
    """Return by how much the torsion multiplies the classes, whenever each *period* divides m.

    A prime power divides 2^m − 1 exactly when the order of 2 modulo it divides m. So the periods
    are those orders, up to our limit on m. They are found in turn, without factoring.
    """
    counts = Counter(space.smith().torsion)
    # Every invariant factor divides the largest, and 2^m − 1 is odd.
    odd_part = part_prime_to(max(counts, default=1), 2)
    factor_of_period: dict[int, int] = {}
    seen_part = 1
    for m in range(2, limits.LARGEST_M + 1):
        if seen_part == odd_part:
            break
        shared = gcd(odd_part, 2**m - 1)
        if seen_part % shared:
            seen_part = lcm(seen_part, shared)
            total = prod(gcd(factor, shared) ** count for factor, count in counts.items())
            earlier = (factor for period, factor in factor_of_period.items() if m % period == 0)
            factor_of_period[m] = total // prod(earlier)
    return factor_of_period


def free_class_rank(space: SolutionSpace) -> int:
    """Return the rank of the classes over the integers."""
    variable_count = space.matrix.shape[1]
    nullity = variable_count - space.smith().rank
    return nullity - space.separable_rank
