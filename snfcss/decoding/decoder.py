"""The decoder as users call it: on the bits of the binary image."""

import numbers
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from snfcss._runtime.clock import Clock
from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.caches import state_without_caches
from snfcss._util.frozen import Frozen, read_only, set_attributes
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import quote_for_message
from snfcss.algebra.integer_input import integer_vector
from snfcss.codes.css import CSSCode, entry_count
from snfcss.codes.extension import Extension, as_extension
from snfcss.decoding.graph import Graph, elements, graph_of, packed, syndrome_of, unpacked
from snfcss.decoding.post_processing import solution
from snfcss.decoding.propagation import Propagation
from snfcss.errors import InputError, LimitError
from snfcss.field.compiled_arithmetic import compiled_field


@dataclass(frozen=True, eq=False)
class Correction:
    """A decoder's estimate of the error: a bit for each qubit, in `x` and in `z`. Both mean Y."""

    x: Array
    z: Array
    converged: bool
    """Whether belief propagation alone reached the syndrome."""
    matches_syndrome: bool
    """Whether the estimate has the syndrome, be it only after post-processing."""
    iterations: int


class Decoder(Frozen):
    """Joint belief propagation over GF(q), for the depolarizing channel on the binary image.

    Each qubit suffers X, Y and Z with probability p/3 each. Qubit m·j + t is bit t of column j.

    >>> from snfcss import extend, load_code
    >>> extension = extend(load_code("qc136"), m=4, seed=0)
    >>> image, error = extension.binary_image(), np.zeros(4 * 136, dtype=int)
    >>> error[[5, 300]] = 1  # Two Y errors.
    >>> found = Decoder(extension, 0.01).decode(image.hx @ error % 2, image.hz @ error % 2)
    >>> found.converged, found.x.nonzero()[0].tolist(), found.z.nonzero()[0].tolist()
    (True, [5, 300], [5, 300])
    """

    extension: Extension
    p: float
    max_iterations: int
    post_processing: bool

    def __init__(
        self,
        subject: Extension | CSSCode,
        p: float,
        *,
        max_iterations: int = 200,
        post_processing: bool = True,
    ) -> None:
        extension = as_extension(subject)
        code, field = extension.code, extension.field
        if field.m > limits.LARGEST_DECODER_M:
            raise LimitError(
                f"the decoder takes m from 1 to {limits.LARGEST_DECODER_M}, not {field.m}: "
                "each of its messages has 2^m weights"
            )
        limits.WEIGHTS.check((entry_count(code) + 2 * code.n) * field.order, "this code's decoder")
        if not isinstance(post_processing, bool | np.bool_):
            raise InputError(
                f"post_processing must be True or False, not {quote_for_message(post_processing)}"
            )
        set_attributes(
            self, extension=extension, p=checked_p(p, "p"), post_processing=bool(post_processing)
        )
        set_attributes(
            self, max_iterations=checked_integer(max_iterations, "max_iterations", least=1)
        )

    def decode(self, x_checks: Any, z_checks: Any) -> Correction:
        """Estimate the error from the outcomes of the binary image's checks, as bits.

        For an error with the parts x and z, these are H_X·z and H_Z·x modulo 2.
        """
        guess, iterations, converged, matches = self._decoded(self._syndrome(x_checks, z_checks))
        z, x = (read_only(half) for half in unpacked(guess, self.extension.field.m).reshape(2, -1))
        return Correction(x, z, converged, matches, iterations)

    def marginals(self, x_checks: Any, z_checks: Any) -> Array:
        """Return each qubit's probabilities of I, X, Y and Z, after all `max_iterations`.

        They are beliefs: exact, up to rounding, only where the graph has no cycle.
        """
        propagation = Propagation(self._graph, self.p, self._syndrome(x_checks, z_checks))
        for _ in range(self.max_iterations):
            propagation.step()
        return propagation.marginals()

    def __repr__(self) -> str:
        return f"<Decoder at p = {self.p} for {self.extension!r}>"

    __getstate__ = state_without_caches

    def _decoded(
        self, syndrome: Array, clock: Clock | None = None
    ) -> tuple[Array, int, bool, bool]:
        """Return the nodes' patterns, the iterations, and whether they converged, and match."""
        graph, field = self._graph, compiled_field(self.extension.field.polynomial)
        propagation = Propagation(graph, self.p, syndrome)
        propagation.run(self.max_iterations, clock)
        guess, converged = propagation.guess, not propagation.failed
        matches = converged
        if not converged and self.post_processing and not (clock and clock.is_up):
            remainders = np.split(syndrome ^ syndrome_of(graph, guess), [graph.x_checks])
            for side, doubt in enumerate(propagation.doubt.reshape(2, -1)):
                found = solution(self._by_column[side], remainders[side], doubt, field)
                if found is not None:
                    patterns = np.argsort(elements(graph, side)).astype(np.uint16)
                    guess.reshape(2, -1)[side] ^= patterns[found]
            matches = np.array_equal(syndrome_of(graph, guess), syndrome)
        return guess, propagation.iterations, converged, matches

    def _syndrome(self, x_checks: Any, z_checks: Any) -> Array:
        """Return a caller's outcomes as an element of the field for each check."""
        code, m, sides = self.extension.code, self.extension.field.m, []
        for side, (given, h) in enumerate([(x_checks, code.hx), (z_checks, code.hz)]):
            name = f"the outcomes of the binary image's {'XZ'[side]} checks"
            bits = integer_vector(given, m * h.shape[0], name)
            if (wrong := np.flatnonzero((bits != 0) & (bits != 1))).size:
                raise InputError(
                    f"{name}, position {wrong[0]}: {quote_for_message(bits[wrong[0]])} is not 0 or 1; "
                    "take a syndrome modulo 2"
                )
            sides.append(elements(self._graph, side)[packed(bits.reshape(-1, m))])
        return np.concatenate(sides)

    @cached_property
    def _graph(self) -> Graph:
        code = self.extension.code
        return graph_of(code.hx, code.hz, self.extension.exponents, self.extension.field)

    @cached_property
    def _by_column(self) -> list[Sparse]:
        return [h.T.tocsr() for h in (self.extension.gamma, self.extension.delta)]


def checked_p(p: Any, name: str) -> float:
    """Return a caller's probability of an error. At 3/4 a qubit holds no information."""
    is_number = isinstance(p, numbers.Real) and not isinstance(p, bool)
    if not (is_number and 0 <= p < 0.75):
        hint = "; write 9% as 0.09" if is_number and 1 <= p < 75 else ""
        raise InputError(
            f"{name} must be at least 0 and less than 3/4, not {quote_for_message(p)}{hint}"
        )
    return abs(float(p))
