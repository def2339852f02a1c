"""Column scales under which the checks of a class are light, and some of its operators heavy.

Both checks and logical operators are *words* here: vectors over the field, of type X or Z. Scaling
a column by α^c multiplies the X-type words there by α^c, and divides the Z-type words. Each
multiple of a word has a weight in qubits. A check's *penalty* is by how much its m lightest
independent multiples are too heavy, and an operator's is by how much its multiples are too light.
We want scales with no penalty at all.

The columns of one orbit share a scale, which keeps the symmetry. Few scales are listed in order, so
that none is missed. Among many, we anneal.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from snfcss._runtime.compiling import compiled, inlined
from snfcss._util import limits
from snfcss._util.types import Array
from snfcss.algebra.arrays import indptr_from_lengths
from snfcss.codes.light_rows import choose_lightest_basis, qubit_table
from snfcss.design.distance.paulis import PAULIS, X, Z
from snfcss.field.field import Field

# Annealing cools from the first temperature to the second, in units of one qubit of penalty.
_TEMPERATURES = 0.6, 0.15
_MOVES_FOR_EACH_CHOICE = 200
_MOST_WORK = 100_000_000
"""How many weights one annealing may update."""
_WORK_PER_NODE = 25


class Word(NamedTuple):
    """A check or a logical operator in symbols, before any scaling."""

    pauli: int
    columns: Array
    exponents: Array


class Demands(NamedTuple):
    """What the scales must achieve."""

    checks: Sequence[Word]
    max_weight: int
    operators: Sequence[Word]
    distance: int


class Choice(NamedTuple):
    """The exponent of each orbit's scale, whether those meet the demands, and what that cost."""

    scales: Array
    meets_demands: bool
    effort: int


class _Scaling(NamedTuple):
    """The words under the present scales. The checks come first."""

    check_count: int
    max_weight: int
    distance: int
    paulis: Array
    entry_starts: Array
    """The entries of orbit i are those from `entry_starts[i]` up to `entry_starts[i + 1]`."""
    entry_words: Array
    entry_exponents: Array
    weight_tables: Array
    """For each type, `QubitTable.weights`."""
    powers: Array
    scales: Array
    weights: Array
    """For each word, the weight of its multiple by each power of α."""
    penalties: Array
    is_spanned: Array
    basis: Array


def is_always_light(operator: Word, distance: int, field: Field) -> bool:
    """Whether the mean weight of an operator's multiples, which no scale changes, is too small."""
    total_weight = operator.columns.size * field.m * field.order // 2
    return total_weight < distance * (field.order - 1)


def next_in_list(demands: Demands, field: Field, orbit_of_column: Array, scales: Array) -> Choice:
    """Return the first scales from these on that meet the demands, if there are any.

    The first orbit keeps its scale, since scaling all columns alike changes nothing.
    """
    scaling = _scaling(demands, field, orbit_of_column, scales)
    penalty, moves = compiled(_count_on)(scaling)
    return Choice(scaling.scales, penalty == 0, moves * _work_of_move(scaling) // _WORK_PER_NODE)


def annealed(
    demands: Demands, field: Field, orbit_of_column: Array, scales: Array, rng: np.random.Generator
) -> Choice:
    """Change one scale at a time, until the demands are met or the moves are used up."""
    scaling = _scaling(demands, field, orbit_of_column, scales)
    modulus = field.order - 1
    work_of_move = _work_of_move(scaling)
    move_count = min(_MOVES_FOR_EACH_CHOICE * scales.size * modulus, _MOST_WORK // work_of_move)
    orbits = rng.integers(scales.size, size=move_count)
    changes = rng.integers(1, modulus, size=move_count)
    tolerances = np.geomspace(*_TEMPERATURES, move_count) * rng.exponential(size=move_count)
    penalty, moves = compiled(_anneal)(scaling, orbits, changes, tolerances)
    return Choice(scaling.scales, penalty == 0, moves * work_of_move // _WORK_PER_NODE)


def _scaling(demands: Demands, field: Field, orbit_of_column: Array, scales: Array) -> _Scaling:
    words = [*demands.checks, *demands.operators]
    limits.DENSE_ENTRIES.check(len(words) * field.order, "the table of the checks' multiples")
    no_entries = np.zeros(0, dtype=np.int64)
    orbits = orbit_of_column[np.concatenate([no_entries, *(word.columns for word in words)])]
    exponents = np.concatenate([no_entries, *(word.exponents for word in words)])
    word_of_entry = np.arange(len(words)).repeat([word.columns.size for word in words])
    by_orbit = np.argsort(orbits, kind="stable")
    tables = [qubit_table(field, transposed=pauli == Z) for pauli in PAULIS]
    return _Scaling(
        check_count=len(demands.checks),
        max_weight=demands.max_weight,
        distance=demands.distance,
        paulis=np.array([word.pauli for word in words], dtype=np.int64),
        entry_starts=indptr_from_lengths(np.bincount(orbits, minlength=scales.size)),
        entry_words=word_of_entry[by_orbit],
        entry_exponents=exponents[by_orbit],
        weight_tables=np.stack([table.weights for table in tables]),
        powers=tables[X].powers,
        scales=scales.copy(),
        weights=np.zeros((len(words), field.order - 1), dtype=np.int32),
        penalties=np.zeros(len(words), dtype=np.int64),
        is_spanned=np.empty(field.order, dtype=np.bool_),
        basis=np.empty(field.m, dtype=np.int64),
    )


def _work_of_move(scaling: _Scaling) -> int:
    entries_of_orbit = 1 + scaling.entry_words.size // scaling.scales.size
    return int(entries_of_orbit * scaling.is_spanned.size * scaling.basis.size)


def _count_on(scaling: _Scaling) -> tuple[int, int]:
    """Count through the scales as an odometer does. Return the last penalty, and the moves."""
    modulus = scaling.powers.size
    penalty = _weigh_all(scaling)
    moves = 0
    orbit = 1
    while penalty > 0 and orbit < scaling.scales.size:
        scale = (scaling.scales[orbit] + 1) % modulus
        change = _rescale(scaling, orbit, scale)
        moves += 1
        while scale == 0 and orbit + 1 < scaling.scales.size:  # This wheel carries to the next.
            orbit += 1
            scale = (scaling.scales[orbit] + 1) % modulus
            change += _rescale(scaling, orbit, scale)
        if scale == 0:  # The last wheel has come round too.
            break
        penalty += change
        orbit = 1
    return penalty, moves


def _anneal(scaling: _Scaling, orbits: Array, changes: Array, tolerances: Array) -> tuple[int, int]:
    """Keep each move whose rise in penalty is tolerated. Return the last penalty, and the moves."""
    penalty = _weigh_all(scaling)
    for move in range(orbits.size):
        if penalty == 0:
            return 0, move
        orbit = orbits[move]
        old_scale = scaling.scales[orbit]
        rise = _rescale(scaling, orbit, (old_scale + changes[move]) % scaling.powers.size)
        if rise <= tolerances[move]:
            penalty += rise
        else:
            _rescale(scaling, orbit, old_scale)
    return penalty, orbits.size


@inlined
def _weigh_all(scaling: _Scaling) -> int:
    """Fill in the weights and the penalties, and return the sum of those."""
    for orbit in range(scaling.scales.size):
        _add_weights(scaling, orbit, 1)
    total = 0
    for word in range(scaling.penalties.size):
        total += _update_penalty(scaling, word)
    return total


@inlined
def _rescale(scaling: _Scaling, orbit: int, scale: int) -> int:
    """Give an orbit another scale, and return the rise in penalty."""
    _add_weights(scaling, orbit, -1)
    scaling.scales[orbit] = scale
    _add_weights(scaling, orbit, 1)
    rise = 0
    for entry in range(scaling.entry_starts[orbit], scaling.entry_starts[orbit + 1]):
        rise += _update_penalty(scaling, scaling.entry_words[entry])
    return rise


@inlined
def _add_weights(scaling: _Scaling, orbit: int, sign: int) -> None:
    """Add what an orbit's entries weigh to the multiples of their words, or subtract it."""
    modulus = scaling.powers.size
    scale = scaling.scales[orbit]
    for entry in range(scaling.entry_starts[orbit], scaling.entry_starts[orbit + 1]):
        word = scaling.entry_words[entry]
        pauli = scaling.paulis[word]
        exponent = scaling.entry_exponents[entry] + (scale if pauli == X else modulus - scale)
        exponent -= modulus if exponent >= modulus else 0
        for factor in range(modulus):
            scaling.weights[word, factor] += sign * scaling.weight_tables[pauli, exponent + factor]


@inlined
def _update_penalty(scaling: _Scaling, word: int) -> int:
    """Work out a word's penalty from its weights, and return by how much it has risen."""
    weights = scaling.weights[word]
    penalty = 0
    if word < scaling.check_count:
        choose_lightest_basis(weights, scaling.powers, scaling.is_spanned, scaling.basis)
        for factor in scaling.basis:
            penalty += max(0, weights[factor] - scaling.max_weight)
    else:
        for weight in weights:
            penalty += max(0, scaling.distance - weight)
    rise = penalty - scaling.penalties[word]
    scaling.penalties[word] = penalty
    return int(rise)
