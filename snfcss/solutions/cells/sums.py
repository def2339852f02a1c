"""Sums of powers of α, as powers of α. This is all that the cells need of the field."""

import numpy as np

from snfcss._util.types import Array
from snfcss.field.arithmetic import TableArithmetic, arithmetic
from snfcss.field.field import Field
from snfcss.field.logarithms import logarithms
from snfcss.solutions.cells.budget import Budget

CANCELLED = -1
"""Stands for the exponent of a sum that is zero."""


class SumsOfPowers:
    """Adds up terms in one field. Without a table of logarithms, each new one is paid for."""

    def __init__(self, field: Field) -> None:
        self._field = field
        self._exponent_of_pattern = {0: CANCELLED, 1: 0}

    def exponents(self, summands: Array, starts: Array, budget: Budget | None) -> Array:
        """Sum each run of rows that begins at one of `starts`, given and returned as exponents."""
        field = arithmetic(self._field)
        sums = field.sums_of_runs(field.alpha_power(summands), starts)
        if isinstance(field, TableArithmetic):
            return np.where(sums == 0, CANCELLED, field.log_table.take(sums))

        patterns = field.to_integers(sums.ravel()).tolist()
        known = self._exponent_of_pattern
        new_patterns = list(set(patterns) - known.keys())
        if budget is not None:
            budget.pay_for_logarithms(len(new_patterns))
        new_exponents = logarithms(self._field, np.array(new_patterns, dtype=object))
        known.update(zip(new_patterns, new_exponents.tolist(), strict=True))
        exponents = np.array([known[pattern] for pattern in patterns], dtype=summands.dtype)
        return exponents.reshape(sums.shape)
