"""The decoder as users call it: on the bits of the binary image."""

import numbers
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.caches import state_without_caches
from snfcss._util.frozen import Frozen, read_only, set_attributes
from snfcss._util.types import Array
from snfcss._util.wording import quote_for_message
from snfcss.algebra.integer_input import integer_vector
from snfcss.codes.css import CSSCode, entry_count
from snfcss.codes.extension import Extension, as_extension
from snfcss.decoding.graph import (
    X_PART,
    Z_PART,
    pack_bits,
    pattern_elements,
    split_by_part,
    unpack_bits,
)
from snfcss.decoding.pattern_decoder import PatternDecoder
from snfcss.errors import InputError, LimitError
from snfcss.field.field import require_characteristic_2

FULLY_DEPOLARIZING_P = 0.75
"""At this p, the errors I, X, Y and Z are equally likely, and a qubit holds no information."""


@dataclass(frozen=True, eq=False)
class Correction:
    """A decoder's estimate of the error on the binary image, as `Decoder.decode` returns it.

    A qubit whose bit is set in both `x` and `z` has a Y error. The estimate need not equal the
    error: it corrects it exactly when the two differ by a stabiliser.

    Attributes:
        x: A read-only array with a bit for each of the m·n qubits: 1 for an X or a Y error.
        z: The same, with 1 for a Z or a Y error.
        converged: Whether belief propagation alone reached the syndrome.
        matches_syndrome: Whether the estimate has the syndrome, be it only after post-processing.
        iterations: How many iterations of belief propagation were made. A zero syndrome needs none.

    Examples:
        >>> import snfcss
        >>> code = snfcss.load_code("toric:3")
        >>> x_error = [1] + [0] * 17
        >>> correction = snfcss.Decoder(code, 0.01).decode([0] * 9, code.hz @ x_error % 2)
        >>> correction.x.tolist() == x_error, int(correction.z.sum()), correction.matches_syndrome
        (True, 0, True)
    """

    x: Array
    z: Array
    converged: bool
    matches_syndrome: bool
    iterations: int


class Decoder(Frozen):
    """Joint belief propagation over GF(2^m), for the depolarizing channel on the binary image.

    Each qubit suffers X, Y and Z with probability p/3 each, and syndromes are exact. Qubit
    m·j + t is bit t of column j. Messages pass along the Tanner graphs of H_Γ and H_Δ, and the
    prior joins the two graphs, as a Y error shows in both (Komoto and Kasai, arXiv:2412.21171).
    Where that does not reach the syndrome, ordered statistics decoding of order 0 solves for the
    rest of it on the least reliable columns.

    A decoder is immutable, and several threads may share one. Its loops are compiled on first use,
    which takes some seconds, and are then kept on disk.

    Args:
        subject: An extension with m ≤ 10, or a binary code, which is decoded over GF(2).
        p: The probability of an error on each qubit: at least 0, and less than 3/4. One below
            10^-6 is decoded as 10^-6.
        max_iterations: The most iterations of belief propagation; at least 1.
        post_processing: Whether to use ordered statistics decoding where belief propagation does
            not converge.

    Attributes:
        extension: The extension that is decoded. For a binary code, it has m = 1.
        p: The probability of an error on each qubit, as a float.
        max_iterations: The most iterations of belief propagation.
        post_processing: Whether ordered statistics decoding is used.

    Raises:
        InputError: If an argument has the wrong type, or is out of range.
        LimitError: If m is above 10, or the messages would have more than 2·10^9 weights in all.

    Examples:
        >>> import numpy as np
        >>> import snfcss
        >>> extension = snfcss.extend(snfcss.load_code("qc136"), m=4, seed=0)
        >>> image = extension.binary_image()
        >>> error = np.zeros(image.n, dtype=int)
        >>> error[[5, 300]] = 1  # Two Y errors, so this is both the X part and the Z part.
        >>> decoder = snfcss.Decoder(extension, p=0.01)
        >>> correction = decoder.decode(image.hx @ error % 2, image.hz @ error % 2)
        >>> np.flatnonzero(correction.x).tolist(), np.flatnonzero(correction.z).tolist()
        ([5, 300], [5, 300])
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
        _check_size(extension)
        if not isinstance(post_processing, bool | np.bool_):
            raise InputError(
                f"post_processing must be True or False, not {quote_for_message(post_processing)}"
            )
        set_attributes(
            self,
            extension=extension,
            p=checked_error_probability(p, "p"),
            post_processing=bool(post_processing),
            max_iterations=checked_integer(max_iterations, "max_iterations", least=1),
        )

    def decode(self, x_checks: ArrayLike, z_checks: ArrayLike) -> Correction:
        """Estimate the error from the outcomes of the binary image's checks.

        Belief propagation stops when its hard decisions have the syndrome, at `max_iterations`, or
        20 iterations after the last new low in the number of unsatisfied checks. Post-processing
        then tries up to 2,048 columns for each of the two kinds of check.

        Args:
            x_checks: A bit for each X check of the binary image, in any dtype. For an error with
                the parts x and z, this is H_X·z modulo 2.
            z_checks: A bit for each Z check of the binary image: H_Z·x modulo 2.

        Returns:
            The estimate. A failure to reach the syndrome raises nothing: `matches_syndrome` is
            then False.

        Raises:
            InputError: If either argument has the wrong shape, or an entry other than 0 and 1.

        Examples:
            >>> import numpy as np
            >>> import snfcss
            >>> code = snfcss.load_code("toric:3")
            >>> x, z = np.zeros((2, code.n), dtype=int)
            >>> z[4] = 1
            >>> correction = snfcss.Decoder(code, 0.01).decode(code.hx @ z % 2, code.hz @ x % 2)
            >>> correction.converged, np.flatnonzero(correction.z).tolist()
            (True, [4])
        """
        correction = self._pattern_decoder.decode(self._syndrome(x_checks, z_checks))
        bits = split_by_part(unpack_bits(correction.patterns, self.extension.field.m))
        return Correction(
            x=read_only(bits[X_PART]),
            z=read_only(bits[Z_PART]),
            converged=correction.converged,
            matches_syndrome=correction.matches_syndrome,
            iterations=correction.iterations,
        )

    def marginals(self, x_checks: ArrayLike, z_checks: ArrayLike) -> Array:
        """Return each qubit's probabilities of I, X, Y and Z, given the outcomes of the checks.

        These are the beliefs after all `max_iterations`, with no early stop and no post-processing.
        They are exact, up to the rounding of float32 messages, only where the graph has no cycle.

        Args:
            x_checks: A bit for each X check of the binary image, as for `decode`.
            z_checks: A bit for each Z check of the binary image.

        Returns:
            An array of floats with a row for each of the m·n qubits, and the columns I, X, Y and Z.
            Each row adds up to 1.

        Raises:
            InputError: If either argument has the wrong shape, or an entry other than 0 and 1.

        Examples:
            One X check on two qubits has failed, so exactly one of them has a Y or a Z error.

            >>> import snfcss
            >>> code = snfcss.CSSCode([[1, 1]], [])
            >>> snfcss.Decoder(code, 0.3).marginals([1], []).round(4).tolist()
            [[0.4375, 0.0625, 0.25, 0.25], [0.4375, 0.0625, 0.25, 0.25]]
        """
        return self._pattern_decoder.marginals(self._syndrome(x_checks, z_checks))

    def __repr__(self) -> str:
        return f"<Decoder at p = {self.p} for {self.extension!r}>"

    __getstate__ = state_without_caches

    def _syndrome(self, x_checks: ArrayLike, z_checks: ArrayLike) -> Array:
        """Return a caller's outcomes as an element of the field for each check."""
        code = self.extension.code
        m = self.extension.field.m
        x_check_patterns = _checked_outcomes(x_checks, "X", code.hx.shape[0], m)
        z_check_patterns = _checked_outcomes(z_checks, "Z", code.hz.shape[0], m)
        # The m outcomes of a check stand for an element just as the part that it sees does.
        graph = self._pattern_decoder.graph
        x_check_elements = pattern_elements(graph, Z_PART)[x_check_patterns]
        z_check_elements = pattern_elements(graph, X_PART)[z_check_patterns]
        return np.concatenate([x_check_elements, z_check_elements])

    @cached_property
    def _pattern_decoder(self) -> PatternDecoder:
        return make_pattern_decoder(self)


def make_pattern_decoder(decoder: Decoder) -> PatternDecoder:
    """Build the tables for a decoder's extension and settings."""
    return PatternDecoder(
        decoder.extension,
        decoder.p,
        max_iterations=decoder.max_iterations,
        post_processing=decoder.post_processing,
    )


def checked_error_probability(p: Any, name: str) -> float:
    """Return a caller's probability of an error on a qubit, as a float."""
    is_number = isinstance(p, numbers.Real) and not isinstance(p, bool)
    if not (is_number and 0 <= p < FULLY_DEPOLARIZING_P):
        may_be_percentage = is_number and 1 <= p < 100 * FULLY_DEPOLARIZING_P
        hint = "; write 9% as 0.09" if may_be_percentage else ""
        raise InputError(
            f"{name} must be at least 0 and less than 3/4, not {quote_for_message(p)}{hint}"
        )
    # −0.0 must become 0.0, as the bits of p seed the shots, and its text identifies stored runs.
    return abs(float(p))


def _check_size(extension: Extension) -> None:
    """Refuse an extension whose messages would be too long or too many, or its field odd."""
    code = extension.code
    field = extension.field
    require_characteristic_2(field, "the decoder")
    if field.m > limits.LARGEST_DECODER_M:
        raise LimitError(
            f"the decoder takes m from 1 to {limits.LARGEST_DECODER_M}, not {field.m}: "
            "each of its messages has 2^m weights"
        )
    # There is a message for each edge, and a prior for each of the 2n nodes.
    message_count = entry_count(code) + 2 * code.n
    limits.DECODER_WEIGHTS.check(message_count * field.order, "this code's decoder")


def _checked_outcomes(outcomes: ArrayLike, check_type: str, check_count: int, m: int) -> Array:
    """Return a caller's bits for the X or the Z checks, as a pattern for each check over GF(q)."""
    name = f"the outcomes of the binary image's {check_type} checks"
    bits = integer_vector(outcomes, m * check_count, name)
    bad_positions = np.flatnonzero((bits != 0) & (bits != 1))
    if bad_positions.size:
        position = bad_positions[0]
        raise InputError(
            f"{name}, position {position}: {quote_for_message(bits[position])} is not 0 or 1; "
            "take a syndrome modulo 2"
        )
    return pack_bits(bits.reshape(-1, m))
