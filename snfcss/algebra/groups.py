"""The structure of a finite abelian group, found without factoring."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import chain, combinations, repeat

from flint import fmpz


def invariant_factors(counts: Mapping[int, int]) -> tuple[int, ...]:
    """Return the orders d₁ | d₂ | …, all above 1, of a product of cyclic groups.

    `counts` says how many factors there are of each order. Z/a × Z/b is Z/gcd × Z/lcm, and that
    exchange is repeated until the orders form a chain.

    >>> invariant_factors({4: 1, 6: 2, 1: 5})
    (2, 6, 12)
    """
    left = +Counter(counts)
    while pair := next(((a, b) for a, b in combinations(sorted(left), 2) if b % a), None):
        times = min(left[order] for order in pair)
        left.subtract(dict.fromkeys(pair, times))
        left.update(dict.fromkeys((math.gcd(*pair), math.lcm(*pair)), times))
        left = +left
    del left[1]
    return tuple(chain.from_iterable(repeat(order, left[order]) for order in sorted(left)))


def group_size(orders: Iterable[int]) -> int:
    """Return the product of the orders."""
    powers = (fmpz(order) ** count for order, count in Counter(orders).items())
    return int(math.prod(powers, start=fmpz(1)))
