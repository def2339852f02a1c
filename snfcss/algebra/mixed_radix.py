"""Numbers of any size as digits in a mixed radix, the most significant first.

Taking off one digit at a time would be quadratic. So the digits are the leaves of a binary tree,
in which each node stands for the number that its own digits spell. One product joins two
siblings, and one division splits them. A million digits then take a second.
"""

import numpy as np
from flint import fmpz

from snfcss._util.types import Array


class MixedRadix:
    """A system of numerals in which each place has its own radix.

    Attributes:
        radices: How many values the digit in each place can take.

    Examples:
        >>> hours_minutes_seconds = MixedRadix(np.array([24, 60, 60]))
        >>> hours_minutes_seconds.number(np.array([1, 0, 1]))
        3601
        >>> hours_minutes_seconds.digits(3599, 2).T.tolist()
        [[0, 59, 59], [1, 0, 0]]
    """

    def __init__(self, radices: Array) -> None:
        self.radices = radices
        # Leading places of radix 1 bring the number of leaves to a power of two.
        depth = max(0, radices.size - 1).bit_length()
        self._padding = 2**depth - radices.size
        padded_radices = [1] * self._padding + radices.tolist()
        level = np.array([fmpz(radix) for radix in padded_radices], dtype=object)

        # For each level from the leaves up, what a 1 in each left node is worth in its parent.
        self._place_values = []
        while level.size > 1:
            self._place_values.append(level[1::2])
            level = level[::2] * level[1::2]

    def number(self, digits: Array) -> int:
        """Return the number with these digits."""
        level = np.array([0] * self._padding + digits.tolist(), dtype=object)
        for place_values in self._place_values:
            level = level[::2] * place_values + level[1::2]
        return int(level[0])

    def digits(self, start: int, count: int) -> Array:
        """Return the digits of `count` numbers from `start` on, one number in each column."""
        digits = np.repeat(self._digits_of(start)[:, None], count, axis=1)
        # Add 0, 1, 2, … to the copies of `start`, from the last place until nothing is carried.
        carries = np.arange(count)
        place = self.radices.size
        while carries.any():
            place -= 1
            totals = digits[place] + carries
            digits[place] = totals % self.radices[place]
            carries = totals // self.radices[place]
        return digits

    def _digits_of(self, number: int) -> Array:
        """Split one number, from the root of the tree down to its leaves."""
        level = [fmpz(number)]
        for place_values in reversed(self._place_values):
            siblings = map(divmod, level, place_values)
            level = [node for pair in siblings for node in pair]
        digits = [int(digit) for digit in level[self._padding :]]
        return np.array(digits, dtype=self.radices.dtype)
