"""Reading the polynomials in x and y, over GF(2), that define a bivariate bicycle code."""

import re
from collections import Counter
from typing import NamedTuple

from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError

# A factor is x or y, with or without a power. Eighteen digits are ample, and always fit int64.
_FACTOR = r"([xy])(?:\^(-?[0-9]{1,18}))?"
_PRODUCT_OF_FACTORS = rf"{_FACTOR}(?:\*?{_FACTOR})*"
_TERM = rf"1|{_PRODUCT_OF_FACTORS}"


class Monomial(NamedTuple):
    """The term x^x_power·y^y_power."""

    x_power: int
    y_power: int


def parse_monomials(text: str, name: str, x_order: int, y_order: int) -> list[Monomial]:
    """Return the terms of a polynomial, with their powers reduced modulo the orders of x and y.

    Equal terms cancel in pairs, as the coefficients are in GF(2). Errors call the text `name`.

    >>> parse_monomials("x^-1*y + x + x**4", "a", 3, 2)
    [Monomial(x_power=2, y_power=1)]
    """
    without_spaces = "".join(str(text).split())
    counts: Counter[Monomial] = Counter()
    for term in without_spaces.replace("**", "^").split("+"):
        if not re.fullmatch(_TERM, term):
            raise InputError(
                f"{name}: cannot read the term {quote_for_message(term)}; "
                "write a polynomial like '1 + x^2*y'"
            )
        powers = {"x": 0, "y": 0}
        for letter, power in re.findall(_FACTOR, term):
            powers[letter] += int(power) if power else 1
        counts[Monomial(powers["x"] % x_order, powers["y"] % y_order)] += 1
    return [monomial for monomial, count in counts.items() if count % 2 == 1]
