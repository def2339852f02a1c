"""What the strategies have in common: seeds, and arguments that may themselves be strategies."""

from collections.abc import Callable
from typing import TypeVar

from hypothesis import strategies as st

_Value = TypeVar("_Value")
_Checked = TypeVar("_Checked")

SEEDS = st.integers(0, 2**64)
"""One draw that stands for many random choices. It shrinks towards 0."""


def as_strategy(
    argument: _Value | st.SearchStrategy[_Value], check: Callable[[_Value], _Checked]
) -> st.SearchStrategy[_Checked]:
    """Return a strategy of checked values. A plain value is checked at once, others when drawn."""
    if isinstance(argument, st.SearchStrategy):
        return argument.map(check)
    return st.just(check(argument))
