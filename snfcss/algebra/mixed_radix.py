"""Numbers of any size as digits in a mixed radix, the most significant first."""

import numpy as np
from flint import fmpz

from snfcss._util.types import Array


class MixedRadix:
    """Converts by halves, along a tree of products, so that a million digits take a second.

    >>> radix = MixedRadix(np.array([24, 60, 60]))
    >>> radix.digits(3599, 2).T.tolist(), radix.number(np.array([1, 0, 1]))
    ([[0, 59, 59], [1, 0, 0]], 3601)
    """

    def __init__(self, radices: Array) -> None:
        self.radices = radices
        self._padding = (1 << max(0, radices.size - 1).bit_length()) - radices.size
        level = np.array([*map(fmpz, [1] * self._padding + radices.tolist())], dtype=object)
        self._place_values = []
        while level.size > 1:
            self._place_values.append(level[1::2])
            level = level[::2] * level[1::2]

    def number(self, digits: Array) -> int:
        """Return the number with these digits."""
        parts = np.array([0] * self._padding + digits.tolist(), dtype=object)
        for place_values in self._place_values:
            parts = parts[::2] * place_values + parts[1::2]
        return int(parts[0])

    def digits(self, start: int, count: int) -> Array:
        """Return the digits of `count` numbers from `start` on, one number in each column."""
        parts = [fmpz(start)]
        for place_values in reversed(self._place_values):
            parts = [half for pair in map(divmod, parts, place_values) for half in pair]
        first = np.array([*map(int, parts[self._padding :])], dtype=self.radices.dtype)
        digits = np.repeat(first[:, None], count, axis=1)
        carry, place = np.arange(count), first.size
        while carry.any():
            place -= 1
            total = digits[place] + carry
            carry, digits[place] = total // self.radices[place], total % self.radices[place]
        return digits
