"""Decoding in the terms of `graph.py`: from an element for each check to a pattern for each node.

This is belief propagation and then, if it has not converged, post-processing. The public `Decoder`
checks its caller's bits and translates them. A simulation has no need of bits, and comes here.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from snfcss._runtime.clock import Clock
from snfcss._util.types import Array, Sparse
from snfcss.codes.extension import Extension
from snfcss.decoding.graph import (
    X_PART,
    Z_PART,
    joint_graph,
    pattern_elements,
    split_by_part,
    syndrome_of,
)
from snfcss.decoding.post_processing import solve_on_least_reliable
from snfcss.decoding.propagation import BeliefPropagation
from snfcss.field.compiled_arithmetic import compiled_field


class PatternCorrection(NamedTuple):
    """A `Correction` whose estimate of the error is a pattern for each node."""

    patterns: Array
    converged: bool
    matches_syndrome: bool
    iterations: int


class PatternDecoder:
    """The tables and the algorithm of a `Decoder`, whose constructor checks these arguments.

    It keeps nothing from one syndrome to the next, so several threads may share it.

    Attributes:
        graph: The joint Tanner graph of the extension.
        field: Its field, for compiled loops.
    """

    def __init__(
        self, extension: Extension, p: float, *, max_iterations: int, post_processing: bool
    ) -> None:
        code = extension.code
        self.graph = joint_graph(code.hx, code.hz, extension.exponents, extension.field)
        self.field = compiled_field(extension.field)
        self._extension = extension
        self._p = p
        self._max_iterations = max_iterations
        self._post_processing = post_processing

    def decode(self, syndrome: Array, clock: Clock | None = None) -> PatternCorrection:
        """Estimate the error that has this syndrome. If the clock is up, give up at once."""
        propagation = BeliefPropagation(self.graph, self._p, syndrome)
        propagation.run(self._max_iterations, clock)
        patterns = propagation.decisions
        converged = propagation.has_converged
        matches_syndrome = converged
        is_out_of_time = clock is not None and clock.is_up
        if self._post_processing and not converged and not is_out_of_time:
            self._post_process(patterns, syndrome, propagation.accumulated_unreliability)
            matches_syndrome = np.array_equal(syndrome_of(self.graph, patterns), syndrome)
        return PatternCorrection(patterns, converged, matches_syndrome, propagation.iterations)

    def marginals(self, syndrome: Array) -> Array:
        """Return each qubit's belief in I, X, Y and Z, after all iterations with every check."""
        propagation = BeliefPropagation(self.graph, self._p, syndrome)
        for _ in range(self._max_iterations):
            propagation.step()
        return propagation.marginals()

    def _post_process(self, patterns: Array, syndrome: Array, unreliability: Array) -> None:
        """Change the patterns in place, so that each part has its syndrome if that can be done."""
        residual = syndrome ^ syndrome_of(self.graph, patterns)
        residual_by_part = np.split(residual, [self.graph.x_check_count])
        for part in (Z_PART, X_PART):
            solution = solve_on_least_reliable(
                self._transposes[part],
                residual_by_part[part],
                split_by_part(unreliability)[part],
                self.field,
            )
            if solution is not None:
                pattern_of_element = np.argsort(pattern_elements(self.graph, part))
                split_by_part(patterns)[part] ^= pattern_of_element[solution].astype(np.uint16)

    @cached_property
    def _transposes(self) -> list[Sparse]:
        """For each part, the transpose of the matrix that checks it: H_Γᵀ, and then H_Δᵀ."""
        return [self._extension.gamma.T.tocsr(), self._extension.delta.T.tocsr()]
