"""The sizes of groups and the parameters of codes, as text.

A finite abelian group is given by the `orders` of its cyclic factors. Most are far too large for
their size to be written out, so it is written as a product of powers.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence

# A size is also written out in full if it is below this.
_FULL_SIZE_BOUND = 10**18
# So is a count that is no product of powers, if it is below this.
_FULL_COUNT_BOUND = 10**60
_LEADING_DIGITS = 7
# Readers know the numbers 2^m − 1 up to 65535 by sight.
_LARGEST_M_WRITTEN_IN_FULL = 16


def multiplicities(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """Return (number, count) pairs in ascending order."""
    return sorted(Counter(numbers).items())


def order_text(order: int) -> str:
    """Write an order, as 2^m − 1 if it has that form and is long.

    >>> order_text(255), order_text(2**20 - 1)
    ('255', '(2^20 − 1)')
    """
    m = order.bit_length()
    is_all_ones = order.bit_count() == m
    if is_all_ones and m > _LARGEST_M_WRITTEN_IN_FULL:
        return f"(2^{m} − 1)"
    return str(order)


def size_text(orders: Iterable[int]) -> str:
    """Write the size of a group as a product of powers, and in full too if it is short.

    >>> size_text([3, 15, 15]), size_text([255] * 300), size_text([])
    ('3 · 15^2 = 675', '255^300', '1')
    """
    powers = multiplicities(orders)
    if not powers:
        return "1"
    product_text = powers_text(powers)
    factor_count = sum(count for _, count in powers)
    size = _product_if_short(powers)
    if factor_count == 1 or size is None:
        return product_text
    return f"{product_text} = {size:,}"


def powers_text(powers: Iterable[tuple[int, int]]) -> str:
    """Write a product of (order, exponent) pairs, without multiplying it out."""
    return " · ".join(
        order_text(order) if count == 1 else f"{order_text(order)}^{count}"
        for order, count in powers
    )


def _product_if_short(powers: list[tuple[int, int]]) -> int | None:
    """Multiply out (base, exponent) pairs, or return None if the product is too long to write."""
    # A lower bound on the logarithm saves computing a product of millions of digits.
    least_log2 = sum((base.bit_length() - 1) * exponent for base, exponent in powers)
    if least_log2 >= _FULL_SIZE_BOUND.bit_length():
        return None
    product: int = math.prod(base**exponent for base, exponent in powers)
    return product if product < _FULL_SIZE_BOUND else None


def count_text(count: int) -> str:
    """Write a count in full or, if it is very long, by its first digits.

    >>> count_text(16387573), count_text(3**200)
    ('16,387,573', '2.656139… · 10^95')
    """
    if count < _FULL_COUNT_BOUND:
        return f"{count:,}"
    digits = count_digits(count)
    return f"{digits[0]}.{digits[1:_LEADING_DIGITS]}… · 10^{len(digits) - 1}"


def count_digits(count: int) -> str:
    """Write a count in decimal, also past the 4,300 digits that Python agrees to write."""
    from flint import fmpz

    return str(fmpz(count))


def group_text(orders: Iterable[int]) -> str:
    """Write a group as a product of cyclic groups.

    >>> group_text([17, 255, 255])
    'Z/17 × (Z/255)^2'
    """
    factors = []
    for order, count in multiplicities(orders):
        cyclic_group = f"Z/{order_text(order)}"
        factors.append(cyclic_group if count == 1 else f"({cyclic_group})^{count}")
    return " × ".join(factors)


def size_and_group_text(orders: Sequence[int]) -> str:
    """Write the size of a group and, unless that is 1, its structure.

    >>> size_and_group_text([3, 3])
    '3^2 = 9, as (Z/3)^2'
    """
    if not orders:
        return size_text(orders)
    return f"{size_text(orders)}, as {group_text(orders)}"


def group_order_text(order: int, *, is_exact: bool) -> str:
    """Write the order of a group of permutations, or a lower bound on it.

    >>> group_order_text(80000, is_exact=True), group_order_text(2 * 10**30, is_exact=False)
    ('80,000', 'at least 10^30')
    """
    if order >= _FULL_SIZE_BOUND:
        return f"at least 10^{len(str(order)) - 1}"
    return f"{order:,}" if is_exact else f"at least {order:,}"


def parameters_text(n: int, k: int | None, lower: int | None = None, upper: int | None = 0) -> str:
    """Write [[n,k]] or, given bounds on the distance, [[n,k,d]].

    A k that is not known shows as "?". Unless the two bounds meet, d shows as the lower one.

    >>> parameters_text(7, None), parameters_text(7, 1, 3, 3), parameters_text(7, 1, 2, 3)
    ('[[7,?]]', '[[7,1,3]]', '[[7,1,≥2]]')
    """
    k_text = "?" if k is None else str(k)
    if lower is None:
        return f"[[{n},{k_text}]]"
    distance_text = str(lower) if lower == upper else f"≥{lower}"
    return f"[[{n},{k_text},{distance_text}]]"
