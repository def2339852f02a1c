"""One shot: draw an error, decode its syndrome, and judge what is left."""

from functools import cached_property

import numpy as np

from snfcss._runtime.clock import Clock
from snfcss._runtime.compiling import compiled
from snfcss._util.types import Array
from snfcss.codes.css import split_by_matrix
from snfcss.decoding.decoder import Decoder
from snfcss.decoding.graph import elements, packed, syndrome_of
from snfcss.field.arithmetic import arithmetic
from snfcss.field.compiled_arithmetic import compiled_field
from snfcss.field.row_spaces import RowSpace, row_space, row_space_contains

SUCCESS, DETECTED, UNDETECTED = range(3)


class Shots:
    """An endless series of shots. Each one's error follows from the seed, p and its number."""

    def __init__(self, decoder: Decoder, seed: int) -> None:
        self.decoder, self._seed = decoder, seed

    def verdicts(self, numbers: range, clock: Clock) -> Array:
        """Return how these shots end. Once the clock is up, the result means nothing."""
        return np.array([self._shot(n, clock) for n in numbers if not clock.is_up], dtype=np.uint8)

    def error(self, number: int) -> Array:
        """Return a shot's error, as a pattern for each node."""
        p, extension = self.decoder.p, self.decoder.extension
        key = *divmod(int(np.float64(p).view(np.uint64)), 2**32), number
        rng = np.random.default_rng(np.random.SeedSequence(self._seed, spawn_key=key))
        draws = rng.random((extension.code.n, extension.field.m))
        # The first three thirds of p are Z, Y and X.
        return np.append(packed(draws < 2 * p / 3), packed((p / 3 <= draws) & (draws < p)))

    def is_stabiliser(self, patterns: Array) -> bool:
        """Whether the Z part is in the row space of H_Δ, and the X part in that of H_Γ."""
        field = compiled_field(self.decoder.extension.field.polynomial)
        for side, part in enumerate(patterns.reshape(2, -1)):
            if weight := int(np.count_nonzero(part)):
                vector = field.packed(elements(self.decoder._graph, side)[part])
                if not compiled(row_space_contains)(self._row_spaces[side], vector, weight, field):
                    return False
        return True

    def __reduce__(self) -> tuple[object, ...]:
        return Shots, (self.decoder, self._seed)

    def _shot(self, number: int, clock: Clock) -> int:
        error = self.error(number)
        guess, _, _, matches = self.decoder._decoded(syndrome_of(self.decoder._graph, error), clock)
        if not matches:
            return DETECTED
        return SUCCESS if self.is_stabiliser(error ^ guess) else UNDETECTED

    @cached_property
    def _row_spaces(self) -> list[RowSpace]:
        """Those of H_Δ and H_Γ, which hold the Z and the X stabilisers."""
        extension = self.decoder.extension
        field = arithmetic(extension.field.polynomial)
        gamma, delta = split_by_matrix(extension.code, field.power(extension.exponents))
        return [
            row_space(extension.code.hz, delta, field),
            row_space(extension.code.hx, gamma, field),
        ]
