"""The plans for the extensions of one code: which cuts and which symmetries each may use.

Every fact that shortens a proof is established here, and docs/theory.md proves that it may be used.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from snfcss._runtime.clock import Clock
from snfcss._util.types import Array
from snfcss.algebra.automorphisms import no_generators
from snfcss.codes.css import tanner_graph
from snfcss.codes.extension import is_rescaled_binary_code
from snfcss.codes.symmetry.groups import SymmetryFinder
from snfcss.design.distance.paulis import PAULIS, opposite
from snfcss.design.distance.plans import Plan
from snfcss.design.distance.problems import CodePatterns, DistanceProblem, Pattern, pattern_of
from snfcss.field.field import Field
from snfcss.field.row_spaces import row_space_contains


class Plans(NamedTuple):
    """A plan for each sector that has to be searched, and the symmetries that they use."""

    by_pauli: dict[int, Plan]
    generators: Array


class Planner:
    """Makes plans, and keeps what all extensions of the code have in common.

    Attributes:
        code_patterns: The support.
        clock: The time limit.
        paulis: The sectors whose operators count. With only one, its own distance is found.
        symmetries: What finds the support's symmetries, within the time that the clock leaves.
    """

    def __init__(
        self,
        code_patterns: CodePatterns,
        clock: Clock | None = None,
        paulis: tuple[int, ...] = PAULIS,
    ) -> None:
        self.code_patterns = code_patterns
        self.clock = clock
        self.paulis = paulis
        self.symmetries = SymmetryFinder(code_patterns.code, clock)
        self._plain_plans: dict[bool, Plans] = {}

    def is_binary(self, problem: DistanceProblem) -> bool:
        """Whether an extension is the binary code, rescaled or not."""
        return is_rescaled_binary_code(self.code_patterns.code, problem.field, problem.exponents)

    @cached_property
    def binary_problem(self) -> DistanceProblem:
        """The binary code, over GF(2)."""
        zeros = np.zeros(tanner_graph(self.code_patterns.code).variable_count, dtype=np.int64)
        return DistanceProblem(self.code_patterns, Field(1), zeros)

    def plain_plans(self, *, is_binary: bool) -> Plans:
        """Return plans that use no symmetry."""
        if is_binary not in self._plain_plans:
            generators = no_generators(self.code_patterns.code.n)
            patterns = self.code_patterns.patterns
            self._plain_plans[is_binary] = _plans(patterns, self.paulis, generators, is_binary)
        return self._plain_plans[is_binary]

    def symmetric_plans(self, problem: DistanceProblem, *, is_binary: bool) -> Plans:
        """Find the symmetries of an extension, and return plans that use them."""
        symmetry = self.symmetries.of_extension(problem.exponents, problem.field)
        # A duality takes each Z operator to an X operator of the same weight.
        paulis = self.paulis[:1] if symmetry.has_duality else self.paulis
        patterns = self.code_patterns.patterns
        if is_binary and symmetry.checks is not None:
            # These are what the group permutes. They may include sums of the given checks.
            x_checks, z_checks = symmetry.checks.sides()
            patterns = pattern_of(x_checks), pattern_of(z_checks)
        if symmetry.cosets is not None and _has_few_closed_supports(patterns):
            generators = self.symmetries.of_given_checks.generators
            return _plans(patterns, paulis, generators, is_binary, images=symmetry.cosets)
        return _plans(patterns, paulis, symmetry.group.generators, is_binary)


def has_only_even_codewords(binary_problem: DistanceProblem, pauli: int) -> bool:
    """Whether the row of all ones is a sum of the checks of a sector, in a code over GF(2)."""
    checks = binary_problem.row_spaces[opposite(pauli)]
    field = binary_problem.compiled_field
    all_ones = np.ones(binary_problem.n, dtype=np.int64)
    return bool(field.compiled(row_space_contains)(checks, all_ones, all_ones.size, field))


def _has_few_closed_supports(patterns: tuple[Pattern, Pattern]) -> bool:
    """Whether rank tests are so rare that it pays to make more of them, for a smaller search.

    Columns of weight two form cycles everywhere, and each of those needs a test.
    """
    return not any((pattern.column_weights == 2).any() for pattern in patterns)


def _plans(
    patterns: tuple[Pattern, Pattern],
    paulis: tuple[int, ...],
    generators: Array,
    is_binary: bool,
    images: Array | None = None,
) -> Plans:
    by_pauli = {
        pauli: Plan(
            patterns[opposite(pauli)],
            by_parity=is_binary,
            half_covered=patterns[pauli] if is_binary else None,
            generators=generators,
            images=images,
        )
        for pauli in paulis
    }
    return Plans(by_pauli, generators)
