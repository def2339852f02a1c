"""The budget that stops a count which would take too long.

Work is counted in steps and not in seconds, so a count ends in the same way on every machine.
Each piece of work is paid for before it is done, which also bounds the memory.
"""

from math import isqrt

from snfcss._runtime.clock import Clock
from snfcss._runtime.progress import Advance
from snfcss.errors import LimitError
from snfcss.field.field import Field, size_of
from snfcss.field.primitive import primes_of_group_order

# Prices are in ticks, each about the time of a few operations on one entry of an array.
_TICKS_IN_STEP = 32
_TICKS_OF_CALLS = 20_000
"""What NumPy's overheads add up to, in one piece of work."""
_TICKS_OF_EDGE = 64
_TICKS_OF_GENERATOR = 1_000
_PASSES_OVER_BASIS = 6
_MULTIPLICATIONS_IN_TICK = 100
_TICKS_OF_LONG_INTEGER = 12
"""An entry takes so much longer if products of two do not fit a machine word."""
_LARGEST_SHORT_M = 24
_TICKS_OF_LOGARITHM_PER_BIT = 5_000
_MOST_GIANT_STEPS = 1 << 17
"""A logarithm that needs more is refused, whatever the budget."""


class Budget:
    """The steps that one count may still take. Each payment raises `LimitError` past them.

    It also ends once a clock is up, if it is given one.
    """

    def __init__(
        self, steps: int, field: Field, advance: Advance, clock: Clock | None = None
    ) -> None:
        self._ticks_left = steps * _TICKS_IN_STEP
        self._field = field
        self._advance = advance
        self._clock = clock
        self._ticks_of_entry = 1 if field.m <= _LARGEST_SHORT_M else _TICKS_OF_LONG_INTEGER

    def pay_for_edges(self, count: int, term_count: int) -> None:
        """Pay for moving offsets of this many terms into smaller cosets, and for keeping them."""
        self._pay(_TICKS_OF_CALLS + count * (_TICKS_OF_EDGE + term_count * self._ticks_of_entry))

    def pay_for_group(self, rank: int, term_count: int) -> None:
        """Pay for the linear algebra on a group with so many generators and terms."""
        self._pay(_ticks_of_group(rank, term_count * self._ticks_of_entry))

    def pay_for_basis(self, rank: int, variable_count: int) -> None:
        """Pay for the canonical basis of some classes, which takes products of matrices."""
        entries = rank * variable_count
        self._pay(entries * (1 + rank // _MULTIPLICATIONS_IN_TICK) * self._ticks_of_entry)

    def pay_for_long_keys(self, digit_count: int) -> None:
        """Pay for keys that do not fit a machine word, by the digits in all of them."""
        self._pay(digit_count * _TICKS_OF_LONG_INTEGER)

    def pay_for_logarithms(self, count: int) -> None:
        """Pay for logarithms in a field that has no table of them."""
        if count:
            giant_steps = isqrt(max(primes_of_group_order(size_of(self._field))))
            ticks_per_bit = _TICKS_OF_LOGARITHM_PER_BIT + min(giant_steps, _MOST_GIANT_STEPS)
            self._pay(count * self._field.m * ticks_per_bit)

    def check_clock(self) -> None:
        """End the count if its clock is up."""
        if self._clock is not None and self._clock.is_up:
            raise BudgetSpentError

    def _pay(self, ticks: int) -> None:
        self.check_clock()
        if ticks > self._ticks_left:
            raise BudgetSpentError
        self._ticks_left -= ticks
        self._advance(ticks // _TICKS_IN_STEP)


def steps_for_edges(count: int, term_count: int) -> int:
    """Return about what so many edges take."""
    return count * (_TICKS_OF_EDGE + term_count) // _TICKS_IN_STEP


def steps_for_visit(rank: int, term_count: int) -> int:
    """Return about what it takes to split a group again, and to part its subgroup."""
    return 2 * _ticks_of_group(rank, term_count) // _TICKS_IN_STEP


def _ticks_of_group(rank: int, ticks_of_row: int) -> int:
    return _TICKS_OF_CALLS + rank * (_TICKS_OF_GENERATOR + _PASSES_OVER_BASIS * ticks_of_row)


class BudgetSpentError(LimitError):
    """Raised when the next piece of work would exceed the budget. It never reaches a user."""
