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
    factors = Counter({order: count for order, count in counts.items() if count > 0})
    while pair := _first_non_dividing_pair(factors):
        smaller, larger = pair
        exchanges = min(factors[smaller], factors[larger])
        factors[math.gcd(smaller, larger)] += exchanges
        factors[math.lcm(smaller, larger)] += exchanges
        # Subtracting a Counter also drops the orders that are used up.
        factors -= Counter({smaller: exchanges, larger: exchanges})
    orders = sorted(order for order in factors if order != 1)
    return tuple(chain.from_iterable(repeat(order, factors[order]) for order in orders))


def group_size(orders: Iterable[int]) -> int:
    """Return the product of the orders. It may have millions of digits, so FLINT takes it."""
    powers = (fmpz(order) ** count for order, count in Counter(orders).items())
    return int(math.prod(powers, start=fmpz(1)))


def _first_non_dividing_pair(orders: Iterable[int]) -> tuple[int, int] | None:
    """Return two orders of which the smaller does not divide the larger, if there are any."""
    for smaller, larger in combinations(sorted(orders), 2):
        if larger % smaller:
            return smaller, larger
    return None
