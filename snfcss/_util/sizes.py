"""The sizes of groups and codes as text. Most groups are far too large to write out."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence

_LONGEST_EXACT = 10**18


def multiplicities(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """Return (number, count) pairs in ascending order."""
    return sorted(Counter(numbers).items())


def order_text(order: int) -> str:
    """Write an order, as 2^m − 1 where that is shorter."""
    is_mersenne = order.bit_length() > 16 and order.bit_count() == order.bit_length()
    return f"(2^{order.bit_length()} − 1)" if is_mersenne else str(order)


def size_text(orders: Iterable[int]) -> str:
    """Write the size of a group as a product of powers, and in full too if it is short.

    >>> size_text([3, 15, 15]), size_text([255] * 300), size_text([])
    ('3 · 15^2 = 675', '255^300', '1')
    """
    counts = multiplicities(orders)
    text = " · ".join(order_text(d) + (f"^{count}" if count > 1 else "") for d, count in counts)
    bits = sum((d.bit_length() - 1) * count for d, count in counts)
    if sum(count for _, count in counts) > 1 and bits < _LONGEST_EXACT.bit_length():
        size = math.prod(d**count for d, count in counts)
        text += f" = {size:,}" if size < _LONGEST_EXACT else ""
    return text or "1"


def group_text(orders: Iterable[int]) -> str:
    """Write a group as a product of cyclic groups.

    >>> group_text([17, 255, 255])
    'Z/17 × (Z/255)^2'
    """
    factors = ((f"Z/{order_text(d)}", count) for d, count in multiplicities(orders))
    return " × ".join(f"({group})^{count}" if count > 1 else group for group, count in factors)


def size_and_group_text(orders: Sequence[int]) -> str:
    """Write the size of a group and, unless that is 1, its structure."""
    return size_text(orders) + (f", as {group_text(orders)}" if orders else "")


def parameters_text(n: int, k: int | None, lower: int | None = None, upper: int | None = 0) -> str:
    """Write [[n,k]] or [[n,k,d]]. A k that is not known, or a d that is a bound, shows as such.

    >>> parameters_text(7, None), parameters_text(7, 1, 3, 3), parameters_text(7, 1, 2, 3)
    ('[[7,?]]', '[[7,1,3]]', '[[7,1,≥2]]')
    """
    distance = "" if lower is None else f",{'' if lower == upper else '≥'}{lower}"
    return f"[[{n},{'?' if k is None else k}{distance}]]"
