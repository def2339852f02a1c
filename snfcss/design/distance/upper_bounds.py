"""Upper bounds: quick ways to find light logical operators, which prove nothing if they fail.

Effort is counted as in the exhaustive search, in supports visited.
"""

from itertools import cycle, islice, product

import numpy as np

from snfcss._runtime.clock import Clock
from snfcss.design.distance import information_sets
from snfcss.design.distance.exhaustive import Query, first_word
from snfcss.design.distance.logicals import paired_rows
from snfcss.design.distance.problems import Sides
from snfcss.design.distance.rank_test import Word, first_logical
from snfcss.field.compiled_arithmetic import compiled_field

_BASIS_ROWS, _BASIS_ENTRIES = 64, 1 << 22
_LEAST_EFFORT, _NODES_PER_CALL, _STEPS_PER_NODE = 50_000, 2_000, 1_000
_DIVE_MARGIN = 4


def basis_word(sides: Sides) -> Word:
    """Return the lightest of some basis operators. This never fails, if k > 0."""
    count = min(sides.k, _BASIS_ROWS, 1 + _BASIS_ENTRIES // sides.layout.code.n)
    bases = enumerate(paired_rows(sides, count))
    words = (Word(kind, np.flatnonzero(r), r[r != 0]) for kind, rows in bases for r in rows)
    return min(words, key=lambda word: word.support.size)


def effort(sides: Sides) -> int:
    """Return about how much one guess takes."""
    return 2 * max(_LEAST_EFFORT, len(information_sets.ORDERS) * _cost(sides))


def guess(
    sides: Sides, kind: int, known: Query, upper: int, seed: list[int], clock: Clock
) -> Word | None:
    """Look for an operator lighter than `upper`. `known` is the search at the lower bound.

    Information sets come from the extension, and from the binary code, whose light supports
    often stay. Then a short search at a higher weight follows, for operators that are common.
    """
    side, rng, best = sides[kind], np.random.default_rng(seed), None
    binary = np.ones(side.values.size, dtype=np.int64), compiled_field(0b11)
    sources = [binary] if known.by_parity else [(side.values, side.field), binary]
    ways = list(product(information_sets.ORDERS, sources))
    for how, (values, field) in islice(cycle(ways), max(len(ways), _LEAST_EFFORT // _cost(sides))):
        if upper == known.lightest or clock.is_up:
            return best
        supports = information_sets.light_supports(side.checks, values, field, how, upper, rng)
        best = first_logical(kind, side, supports) or best
        upper = upper if best is None else best.support.size
    if upper <= known.weight + 1:
        return best
    dive = known._replace(
        weight=int(rng.integers(known.weight + 1, min(upper, known.weight + 1 + _DIVE_MARGIN))),
        most_nodes=_LEAST_EFFORT // sides.loops.relative_cost,
        first_root=int(rng.integers(1 + sides.layout.code.n // 2)),
    )
    return first_word(kind, side, dive, clock)[0] or best


def _cost(sides: Sides) -> int:
    steps = max(information_sets.steps(checks, sides.loops) for checks in sides.layout.patterns)
    return _NODES_PER_CALL + steps // _STEPS_PER_NODE
