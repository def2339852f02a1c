"""One shot: draw an error, decode its syndrome, and judge what the correction leaves."""

from enum import IntEnum
from functools import cached_property

import numpy as np

from snfcss._runtime.clock import Clock
from snfcss._runtime.compiling import compiled
from snfcss._util.caches import state_without_caches
from snfcss._util.types import Array
from snfcss.codes.css import split_by_matrix
from snfcss.decoding.decoder import Decoder, make_pattern_decoder
from snfcss.decoding.graph import pack_bits, pattern_elements, split_by_part, syndrome_of
from snfcss.decoding.pattern_decoder import PatternDecoder
from snfcss.field.arithmetic import arithmetic
from snfcss.field.row_spaces import RowSpace, row_space, row_space_contains


class Verdict(IntEnum):
    """How a shot ends."""

    SUCCESS = 0
    """The error times its correction is a stabiliser."""
    DETECTED = 1
    """The correction does not have the syndrome."""
    UNDETECTED = 2
    """The correction has the syndrome, and leaves a logical operator."""


class ShotSequence:
    """The endless sequence of shots of one decoder and one seed.

    The error of a shot follows from the seed, p and its number alone, so any worker can run any
    shot. The tables are not pickled: a worker in another process builds its own.
    """

    def __init__(self, decoder: Decoder, seed: int) -> None:
        self._decoder = decoder
        self._seed = seed

    def verdicts(self, shot_numbers: range, clock: Clock) -> Array:
        """Return the `Verdict` on each shot. Once the clock is up, the result means nothing."""
        verdicts = [self._verdict(number, clock) for number in shot_numbers if not clock.is_up]
        return np.array(verdicts, dtype=np.uint8)

    def error(self, shot_number: int) -> Array:
        """Return the error of a shot, as a pattern for each node."""
        p = self._decoder.p
        extension = self._decoder.extension
        # A spawn key is read in words of 32 bits. With two words for every p, no two keys clash.
        p_as_integer = int(np.float64(p).view(np.uint64))
        high_word, low_word = divmod(p_as_integer, 2**32)
        entropy = np.random.SeedSequence(self._seed, spawn_key=(high_word, low_word, shot_number))
        draws = np.random.default_rng(entropy).random((extension.code.n, extension.field.m))
        # A draw in the first third of [0, p) is a Z error, in the second a Y, and in the last an X.
        z_bits = draws < 2 * p / 3
        x_bits = (p / 3 <= draws) & (draws < p)
        return np.append(pack_bits(z_bits), pack_bits(x_bits))

    def is_stabiliser(self, patterns: Array) -> bool:
        """Whether the Z part is in the row space of H_Δ, and the X part in that of H_Γ."""
        graph = self._pattern_decoder.graph
        field = self._pattern_decoder.field
        for part, part_patterns in enumerate(split_by_part(patterns)):
            weight = int(np.count_nonzero(part_patterns))
            if weight == 0:
                continue
            vector = field.from_integers(pattern_elements(graph, part)[part_patterns])
            stabilisers = self._stabiliser_spaces[part]
            if not compiled(row_space_contains)(stabilisers, vector, weight, field):
                return False
        return True

    __getstate__ = state_without_caches

    def _verdict(self, shot_number: int, clock: Clock) -> Verdict:
        """Run one shot."""
        error = self.error(shot_number)
        syndrome = syndrome_of(self._pattern_decoder.graph, error)
        correction = self._pattern_decoder.decode(syndrome, clock)
        if not correction.matches_syndrome:
            return Verdict.DETECTED
        if self.is_stabiliser(error ^ correction.patterns):
            return Verdict.SUCCESS
        return Verdict.UNDETECTED

    @cached_property
    def _pattern_decoder(self) -> PatternDecoder:
        return make_pattern_decoder(self._decoder)

    @cached_property
    def _stabiliser_spaces(self) -> list[RowSpace]:
        """For each part, its stabilisers: the row space of H_Δ, and then that of H_Γ."""
        extension = self._decoder.extension
        code = extension.code
        operations = arithmetic(extension.field)
        gamma_entries, delta_entries = split_by_matrix(
            code, operations.alpha_power(extension.exponents)
        )
        return [
            row_space(code.hz, delta_entries, operations),
            row_space(code.hx, gamma_entries, operations),
        ]
