"""A measured logical error rate, its confidence interval, and the hashing bound."""

import math
import numbers
from dataclasses import dataclass, replace
from typing import Self

from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError


@dataclass(frozen=True, kw_only=True)
class ErrorRate:
    """The shots of one code and one decoder at one p. A shot fails if any logical qubit does."""

    name: str
    digest: str
    """The SHA-256 of the matrices and the field, which tells codes of one name apart."""
    n: int
    m: int
    k: int
    max_iterations: int
    post_processing: bool
    p: float
    shots: int = 0
    detected: int = 0
    """The failures in which the correction does not have the syndrome."""
    undetected: int = 0
    """The failures in which it does, and leaves a logical operator."""
    seconds: float = 0.0
    """The time of the shots, summed over the workers."""
    unclassified: int = 0
    """The failures of unknown kind, from a file whose custom counts sinter has stripped."""

    @property
    def qubits(self) -> int:
        """m·n, the length of the binary image."""
        return self.m * self.n

    @property
    def errors(self) -> int:
        """All failures."""
        return self.detected + self.undetected + self.unclassified

    @property
    def estimate(self) -> float:
        """The share of shots that failed, or NaN without a shot."""
        return self.errors / self.shots if self.shots else math.nan

    def interval(self, confidence: float = 0.95) -> tuple[float, float]:
        """Return Clopper and Pearson's interval, which holds the true rate at least this often."""
        from scipy.special import betaincinv

        if not (isinstance(confidence, numbers.Real) and 0 < confidence < 1):
            raise InputError(
                f"confidence must be between 0 and 1, not {quote_for_message(confidence)}"
            )
        tail, failed, passed = (1 - float(confidence)) / 2, self.errors, self.shots - self.errors
        return (
            float(betaincinv(failed, passed + 1, tail)) if failed else 0.0,
            float(betaincinv(failed + 1, passed, 1 - tail)) if passed else 1.0,
        )

    @property
    def _counts(self) -> tuple[int, int, int, float, int]:
        return self.shots, self.detected, self.undetected, self.seconds, self.unclassified

    def _plus(
        self, shots: int, detected: int, undetected: int, seconds: float, unclassified: int = 0
    ) -> Self:
        return replace(
            self,
            shots=self.shots + shots,
            detected=self.detected + detected,
            undetected=self.undetected + undetected,
            seconds=self.seconds + seconds,
            unclassified=self.unclassified + unclassified,
        )

    def _minus(self, other: Self) -> Self:
        return self._plus(
            -other.shots, -other.detected, -other.undetected, -other.seconds, -other.unclassified
        )


def hashing_bound(code_rate: float) -> float:
    """Return the p at which 1 − H(p) − p·log₂3 is this rate k/n.

    Long random stabiliser codes of the rate decode up to there (Bennett et al., quant-ph/9604024).

    >>> round(hashing_bound(0), 4)
    0.1893
    """
    from scipy.optimize import brentq
    from scipy.special import entr

    def surplus(p: float) -> float:
        return 1 - float(entr(1 - p) + 3 * entr(p / 3)) / math.log(2) - code_rate

    return float(brentq(surplus, 0, 0.75))
