"""A measured logical error rate, its confidence interval, and the hashing bound."""

import math
import numbers
from dataclasses import dataclass

from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError


@dataclass(frozen=True, kw_only=True)
class ErrorRate:
    """The shots of one code and one decoder at one p, and how many of them failed.

    `simulate` and `load_error_rates` return these. A shot fails if any logical qubit does, so the
    rate is that of the whole block. The constructor takes the attributes below as keywords; the
    last five are 0 by default.

    Attributes:
        name: The label of the curve. It may be empty.
        digest: The SHA-256 of the matrices and the field, which tells codes of one name apart.
        n: The number of columns.
        m: The degree of the field GF(2^m), which is 1 for a binary code.
        k: The number of logical qudits. The binary image has m·k logical qubits.
        max_iterations: The decoder's limit on the iterations of belief propagation.
        post_processing: Whether the decoder used ordered statistics decoding.
        p: The probability of an error on each qubit.
        shots: How many errors were drawn and decoded.
        detected: The failures in which the correction does not have the syndrome.
        undetected: The failures in which it does, and leaves a logical operator.
        seconds: The time of the shots, summed over the workers.
        unclassified: The failures of unknown kind, from a file whose custom counts sinter has
            stripped.

    Examples:
        >>> import snfcss
        >>> [rate] = snfcss.simulate(snfcss.load_code("steane"), 0.1, shots=50, seed=0)
        >>> rate.name, rate.qubits, rate.shots, rate.errors, rate.estimate
        ('steane', 7, 50, 6, 0.12)
    """

    name: str
    digest: str
    n: int
    m: int
    k: int
    max_iterations: int
    post_processing: bool
    p: float
    shots: int = 0
    detected: int = 0
    undetected: int = 0
    seconds: float = 0.0
    unclassified: int = 0

    @property
    def qubits(self) -> int:
        """The length m·n of the binary image."""
        return self.m * self.n

    @property
    def errors(self) -> int:
        """The number of shots that failed: `detected`, `undetected` and `unclassified` together."""
        return self.detected + self.undetected + self.unclassified

    @property
    def estimate(self) -> float:
        """The share of the shots that failed, or NaN if there is no shot."""
        return self.errors / self.shots if self.shots else math.nan

    def interval(self, confidence: float = 0.95) -> tuple[float, float]:
        """Return Clopper and Pearson's confidence interval for the logical error rate.

        Its ends are the rates at which so many failures or more, and so many or fewer, have the
        probability (1 − confidence)/2 under the binomial distribution.

        Args:
            confidence: Strictly between 0 and 1. For a fixed number of shots, the interval holds
                the true rate at least this often.

        Returns:
            The lower and the upper end. The lower is 0 if no shot failed, and the upper is 1 if
            none succeeded.

        Raises:
            InputError: If `confidence` is not a number between 0 and 1.

        Examples:
            Even if none of 100 shots fails, the rate may be as high as 3.6%.

            >>> import snfcss
            >>> [rate] = snfcss.simulate(snfcss.load_code("steane"), 0, shots=100)
            >>> low, high = rate.interval()
            >>> low, round(high, 3)
            (0.0, 0.036)
        """
        from scipy.special import betaincinv

        if not (isinstance(confidence, numbers.Real) and 0 < confidence < 1):
            raise InputError(
                f"confidence must be between 0 and 1, not {quote_for_message(confidence)}"
            )
        tail = (1 - float(confidence)) / 2
        failures = self.errors
        successes = self.shots - failures
        low = float(betaincinv(failures, successes + 1, tail)) if failures else 0.0
        high = float(betaincinv(failures + 1, successes, 1 - tail)) if successes else 1.0
        return low, high


def hashing_bound(code_rate: float) -> float:
    """Return the p at which 1 − H(p) − p·log₂3 equals the rate k/n of a code.

    Long random stabiliser codes of the rate decode up to there (Bennett et al., quant-ph/9604024).

    >>> round(hashing_bound(0), 4)
    0.1893
    """
    from scipy.optimize import brentq
    from scipy.special import entr

    def excess_rate(p: float) -> float:
        error_entropy = float(entr(1 - p) + 3 * entr(p / 3)) / math.log(2)
        return 1 - error_entropy - code_rate

    # The entropy of a qubit's error rises from 0 bits at p = 0 to 2 bits at p = 3/4.
    return float(brentq(excess_rate, 0, 0.75))
