"""The distance of a code, between a proved lower bound and a witness."""

from dataclasses import dataclass

from snfcss._runtime.workers import Workers, worker_pool
from snfcss._util.arguments import checked_integer
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension, as_extension
from snfcss.design.distance.bounds import Bounds
from snfcss.design.distance.problems import sides_of
from snfcss.design.distance.witness import Witness, checked_witness


@dataclass(frozen=True)
class Distance:
    """lower ≤ d ≤ upper, in symbols. Where k = 0 there is no distance, and the rest is None."""

    k: int
    lower: int | None
    upper: int | None
    witness: Witness | None

    @property
    def is_exact(self) -> bool:
        """Whether there is a distance, and the bounds on it meet."""
        return self.lower is not None and self.lower == self.upper


def distance(
    subject: Extension | CSSCode,
    *,
    time_limit: float | None = 10,
    seed: int = 0,
    jobs: int | None = None,
) -> Distance:
    """Return the least weight of a logical operator, or as close bounds as the time allows.

    The lower bound is proved by an exhaustive search. The upper bound is the weight of `witness`.
    `time_limit` is in seconds, and None is no limit. `jobs` is the number of workers, by default
    one for each core. `seed` steers only the guesses at a witness.

    >>> from snfcss import load_code
    >>> found = distance(load_code("steane"))
    >>> found.lower, found.upper, found.is_exact, len(found.witness.support)
    (3, 3, True, 3)
    """
    extension, seed = as_extension(subject), checked_integer(seed, "seed", least=0)
    with worker_pool(time_limit, jobs) as workers:
        if bounds := first_bounds(extension, seed, workers):
            bounds.close(workers)
    return reported(bounds)


def first_bounds(extension: Extension, seed: int, workers: Workers) -> Bounds | None:
    """Return bounds that have a witness, or None if k = 0."""
    if not (sides := sides_of(extension)).k:
        return None
    bounds = Bounds(sides, is_separable=extension.is_separable, seed=seed)
    bounds.guess(workers)
    return bounds


def reported(bounds: Bounds | None) -> Distance:
    """Return the bounds as users see them, once the witness has passed its check."""
    if bounds is None:
        return Distance(0, None, None, None)
    witness = checked_witness(bounds.sides, bounds.lightest())
    return Distance(bounds.sides.k, bounds.lower, bounds.upper, witness)
