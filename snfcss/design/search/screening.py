"""The quick test that rules out most candidates of a search."""

from typing import NamedTuple

from snfcss._runtime.clock import Clock
from snfcss._util.types import Array
from snfcss.design.distance.exhaustive import Query, first_word
from snfcss.design.distance.problems import Layout, Sides
from snfcss.design.distance.rank_test import Word, first_logical
from snfcss.field.field import Field

_QUICK_NODES = 20_000


class Standard(NamedTuple):
    """What a candidate must beat, and the operators that have ruled out others."""

    min_k: int
    best_k: int
    best_upper: int
    refuters: list[Word]

    def bar(self, k: int) -> int:
        """Return the weight up to which a candidate with this k must have no operator."""
        return self.best_upper - (k > self.best_k) if self.best_k >= self.min_k else 0

    def known_refuter(self, sides: Sides) -> Word | None:
        """Return an operator that is too light, on the support of an earlier one."""
        light = (word for word in self.refuters if word.support.size <= self.bar(sides.k))
        found = (first_logical(word.kind, sides[word.kind], [word.support]) for word in light)
        return next(filter(None, found), None)


def screened(
    shared: tuple[Layout, Field], job: tuple[Standard, Array], clock: Clock
) -> list[Sides | Word | None]:
    """Return each candidate, or an operator that rules it out, or None if k is too small."""
    standard, rows = job
    return [_verdict(Sides(*shared, row), standard, clock) for row in rows if not clock.is_up]


def _verdict(sides: Sides, standard: Standard, clock: Clock) -> Sides | Word | None:
    if sides.k < standard.min_k:
        return None
    word, bar = standard.known_refuter(sides), standard.bar(sides.k)
    for kind in (0, 1):
        if bar and not word:
            word, _ = first_word(kind, sides[kind], Query(bar, most_nodes=_QUICK_NODES), clock)
    return word or sides
