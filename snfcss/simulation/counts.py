"""The attributes of an `ErrorRate` that add up, apart from those that say what was run."""

from dataclasses import dataclass, replace

from snfcss.simulation.rates import ErrorRate


@dataclass(frozen=True, kw_only=True)
class Counts:
    """Some shots, their failures by kind, and their time. `ErrorRate` explains each attribute."""

    shots: int = 0
    detected: int = 0
    undetected: int = 0
    unclassified: int = 0
    seconds: float = 0.0

    def __add__(self, other: "Counts") -> "Counts":
        return Counts(
            shots=self.shots + other.shots,
            detected=self.detected + other.detected,
            undetected=self.undetected + other.undetected,
            unclassified=self.unclassified + other.unclassified,
            seconds=self.seconds + other.seconds,
        )

    def __sub__(self, other: "Counts") -> "Counts":
        return Counts(
            shots=self.shots - other.shots,
            detected=self.detected - other.detected,
            undetected=self.undetected - other.undetected,
            unclassified=self.unclassified - other.unclassified,
            seconds=self.seconds - other.seconds,
        )


def counts_of(rate: ErrorRate) -> Counts:
    """Return the counts of a rate."""
    return Counts(
        shots=rate.shots,
        detected=rate.detected,
        undetected=rate.undetected,
        unclassified=rate.unclassified,
        seconds=rate.seconds,
    )


def with_counts(rate: ErrorRate, counts: Counts) -> ErrorRate:
    """Return a rate of the same name, code, decoder and p, with these counts instead of its own."""
    return replace(
        rate,
        shots=counts.shots,
        detected=counts.detected,
        undetected=counts.undetected,
        unclassified=counts.unclassified,
        seconds=counts.seconds,
    )
