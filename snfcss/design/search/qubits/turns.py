"""A class's turn in a search in qubits: scales are chosen, and their images put to a quick test.

A logical operator under one choice of scales is one under all others, at another weight. So each
counterexample is kept, and rules out many further scales before their images are ever built.
"""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from snfcss._runtime.clock import Clock
from snfcss._util.types import Array
from snfcss.algebra.automorphisms import no_generators
from snfcss.algebra.sampling import uniform_residues
from snfcss.codes.binary_image import has_light_image
from snfcss.codes.css import CSSCode, tanner_graph
from snfcss.codes.extension import Extension
from snfcss.codes.light_rows import exponents_of_qubits
from snfcss.design.distance.paulis import PAULIS, X, Z
from snfcss.design.distance.problems import DistanceProblem, LogicalOperator
from snfcss.design.distance.qubit_bounds import effort_of_image, image_problem
from snfcss.design.distance.upper_bounds import Guess, guess_binary_operator
from snfcss.design.search.frontier import Requirement
from snfcss.design.search.qubits.scales import (
    Choice,
    Demands,
    Word,
    annealed,
    is_always_light,
    next_in_list,
)
from snfcss.field.field import Field

_IMAGES_IN_TURN = 12
_EFFORTS_OF_GUESSES = 3_000, 20_000, 100_000
"""Most images fail at once, so the guesses of both types take turns, and grow."""
_MOST_QUBITS_SCREENED = 5_000
FIXED_EFFORT_OF_TURN = 10_000


class Setting(NamedTuple):
    """What the classes of one lane have in common."""

    code: CSSCode
    field: Field
    max_weight: int | None
    orbit_of_column: Array
    leading_checks: list[Array]
    """For one check of each orbit, its variables."""
    are_scales_listed: bool


@dataclass(frozen=True)
class ScaledClass:
    """A class, and how far the search of its scales has come.

    Attributes:
        exponents: A member that the lane's symmetries leave fixed.
        k: Its number of logical qubits.
        scales: For each orbit of columns, the exponent of its present scale.
        operators: Logical operators of the member, which were too light under some scales.
    """

    exponents: Array
    k: int
    scales: Array
    operators: tuple[Word, ...] = ()

    def scaled_exponents(self, setting: Setting) -> Array:
        """Return the exponents of the member under the present scales."""
        graph = tanner_graph(setting.code)
        potentials = np.zeros(graph.node_count, dtype=self.exponents.dtype)
        potentials[-setting.code.n :] = self.scales[setting.orbit_of_column]
        return graph.rescale(self.exponents, potentials, setting.field.order - 1)

    def with_operator(self, operator: LogicalOperator, setting: Setting) -> "ScaledClass":
        """Keep an operator of the present image, if the field is small enough to weigh it."""
        field = setting.field
        if not has_light_image(field):
            return self
        is_x = operator.pauli == X
        columns, exponents = exponents_of_qubits(operator.support, field, transposed=not is_x)
        scales = self.scales[setting.orbit_of_column[columns]]
        unscaled = (exponents - scales if is_x else exponents + scales) % (field.order - 1)
        return replace(self, operators=(*self.operators, Word(operator.pauli, columns, unscaled)))


class Ending(Enum):
    """How a turn ended."""

    PASSED = auto()
    """The present scales are light enough, and no counterexample was found."""
    UNFINISHED = auto()
    STUCK = auto()
    """Annealing found no scales, though there may be some."""
    RULED_OUT = auto()
    """It is proved that no scales of this lane can join the frontier."""


class Turn(NamedTuple):
    """A job. While no class was light enough, it also looks for a weight below `weight_to_beat`."""

    scaled_class: ScaledClass
    requirement: Requirement
    weight_to_beat: int | None
    seed: int


class Outcome(NamedTuple):
    """What a turn has done.

    Attributes:
        scaled_class: The class, as it is now.
        ending: How the turn ended.
        image_count: How many scales met the demands.
        effort: In nodes of the exhaustive search.
        operator: If the image passed, its lightest operator that was seen.
        lightest_weight: If no scales were light enough, the least weight below `weight_to_beat`
            that some scales reach.
    """

    scaled_class: ScaledClass
    ending: Ending
    image_count: int
    effort: int
    operator: LogicalOperator | None = None
    lightest_weight: int | None = None


def take_turn(setting: Setting, turn: Turn, clock: Clock) -> Outcome:
    """Try scales of one class, until some pass, none are left, or the turn is over."""
    rng = np.random.default_rng(turn.seed)
    scaled_class = turn.scaled_class
    distance = 1 + turn.requirement.weight_to_rule_out(scaled_class.k)
    checks = _check_words(setting, scaled_class.exponents)
    effort = FIXED_EFFORT_OF_TURN
    for image_count in range(_IMAGES_IN_TURN):
        operators = scaled_class.operators
        if any(is_always_light(word, distance, setting.field) for word in operators):
            return Outcome(scaled_class, Ending.RULED_OUT, image_count, effort)
        if clock.is_up:
            return Outcome(scaled_class, Ending.UNFINISHED, image_count, effort)

        demands = Demands(checks, setting.max_weight or 0, operators, distance)
        choice = _choose(setting, demands, scaled_class.scales, rng)
        effort += choice.effort
        scaled_class = replace(scaled_class, scales=choice.scales)
        if not choice.meets_demands:
            ending = Ending.RULED_OUT if setting.are_scales_listed else Ending.STUCK
            lightest = None if operators else _lightest_weight(setting, demands, turn, rng, clock)
            return Outcome(scaled_class, ending, image_count, effort, lightest_weight=lightest)

        if not _are_images_screened(setting.code, setting.field):
            return Outcome(scaled_class, Ending.PASSED, image_count + 1, effort)
        extension = Extension(setting.code, setting.field, scaled_class.scaled_exponents(setting))
        image = image_problem(extension)
        operator, effort_of_guesses = _guess(image, distance, rng, clock)
        effort += effort_of_image(image.n) + effort_of_guesses
        if operator is None or operator.weight >= distance:
            return Outcome(scaled_class, Ending.PASSED, image_count + 1, effort, operator)
        scaled_class = scaled_class.with_operator(operator, setting)
    return Outcome(scaled_class, Ending.UNFINISHED, _IMAGES_IN_TURN, effort)


def _are_images_screened(code: CSSCode, field: Field) -> bool:
    """Whether images are small enough to test. If not, each goes to its proof, first in symbols."""
    return has_light_image(field) and code.n * field.m <= _MOST_QUBITS_SCREENED


def _check_words(setting: Setting, exponents: Array) -> list[Word]:
    graph = tanner_graph(setting.code)
    x_variable_count = setting.code.hx.nnz
    return [
        Word(
            X if variables[0] < x_variable_count else Z,
            graph.column_of(variables),
            exponents[variables],
        )
        for variables in setting.leading_checks
    ]


def _choose(setting: Setting, demands: Demands, scales: Array, rng: np.random.Generator) -> Choice:
    field = setting.field
    if setting.are_scales_listed:
        return next_in_list(demands, field, setting.orbit_of_column, scales)
    if has_light_image(field):
        return annealed(demands, field, setting.orbit_of_column, scales, rng)
    # So large a field has no demands on its checks, and random scales make most operators heavy.
    random_scales = uniform_residues(rng, field.order - 1, (scales.size, 1))[:, 0]
    return Choice(random_scales, meets_demands=True, effort=0)


def _lightest_weight(
    setting: Setting, demands: Demands, turn: Turn, rng: np.random.Generator, clock: Clock
) -> int | None:
    """Return the least weight above the demanded one that the checks reach, if it is news."""
    if turn.weight_to_beat is None:
        return None
    lightest = None
    for weight in range(turn.weight_to_beat - 1, demands.max_weight, -1):
        looser = demands._replace(max_weight=weight)
        if clock.is_up or not _choose(setting, looser, turn.scaled_class.scales, rng).meets_demands:
            break
        lightest = weight
    return lightest


def _guess(
    image: DistanceProblem, distance: int, rng: np.random.Generator, clock: Clock
) -> tuple[LogicalOperator | None, int]:
    """Return the lightest operator that some guesses find, and their effort."""
    lightest = None
    upper = image.n + 1
    effort = 0
    seed = int(rng.integers(1 << 62))
    for turn, effort_of_guess in enumerate(_EFFORTS_OF_GUESSES):
        for pauli in PAULIS:
            guess = Guess(pauli, distance - 1, upper, effort_of_guess, seed, turn)
            effort += effort_of_guess
            if operator := guess_binary_operator(image, no_generators(image.n), guess, clock):
                lightest = operator
                upper = operator.weight
            if upper < distance:
                return lightest, effort
    return lightest, effort
