"""`snfcss.distance`, and the result that it and `snfcss.search` report."""

from concurrent.futures import Executor
from dataclasses import dataclass
from typing import TypeAlias

from snfcss._runtime.workers import worker_pool
from snfcss._util.arguments import checked_integer
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension, as_extension
from snfcss.design.distance.bounds import Bounds
from snfcss.design.distance.paulis import PAULIS
from snfcss.design.distance.planner import Planner
from snfcss.design.distance.problems import problem_of
from snfcss.design.distance.qubit_bounds import QubitBounds
from snfcss.design.distance.witness import Witness
from snfcss.errors import WorkerError

AnyBounds: TypeAlias = Bounds | QubitBounds


@dataclass(frozen=True)
class Distance:
    """Proved bounds on a code's distance d: lower ≤ d ≤ upper.

    Weights count symbols, that is, columns. If qubits were asked for, all attributes are those of
    the binary image. A code with k = 0 has no logical operator and so no distance, and then all
    attributes but k are None.

    Attributes:
        k: The number of logical qudits.
        lower: An exhaustive search found no logical operator lighter than this.
        upper: The weight of `witness`.
        witness: The lightest logical operator that was found.

    Examples:
        >>> import snfcss
        >>> found = snfcss.distance(snfcss.load_code("toric:4"))
        >>> found.k, found.lower, found.upper, found.is_exact
        (2, 4, 4, True)
    """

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
    qubits: bool = False,
    time_limit: float | None = 10,
    seed: int = 0,
    jobs: int | None = None,
    executor: Executor | None = None,
) -> Distance:
    """Find the least weight of a logical operator, or as close bounds on it as the time allows.

    The lower bound is proved by an exhaustive search over connected supports, one weight at a time.
    The upper bound is the weight of a logical operator, which is checked and returned.

    Args:
        subject: An extension, or a binary code.
        qubits: Whether to count the qubits of the binary image, and not symbols. The light and the
            plain image have the same distance. This proves more in a given time than passing the
            image does, since a lower bound in symbols holds in qubits too.
        time_limit: In seconds, or None for no limit. The time of compiling does not count.
        seed: Steers only the guesses at a witness. An exact distance does not depend on it.
        jobs: The number of workers. By default there is one for each core.
        executor: A `concurrent.futures.Executor` that runs the jobs in place of our own workers,
            such as a Dask client's `get_executor()`. Set `jobs` to the number of its workers.

    Returns:
        The bounds and the witness. If the time ran out first, `is_exact` is False. Otherwise the
        result does not depend on the workers.

    Raises:
        InputError: If an argument is of the wrong kind or out of range, or `qubits` is asked of
            an odd field.
        LimitError: If the code is too large for its rank to be found.
        KeyboardInterrupt: On Ctrl-C. The exception's `result` is the `Distance` so far, or None if
            there were no bounds yet.
        WorkerError: If the executor could not run a job. It has the same `result`.

    Examples:
        >>> import snfcss
        >>> try:
        ...     found = snfcss.distance(snfcss.load_code("steane"))
        ... except KeyboardInterrupt as interrupt:
        ...     found = interrupt.result
        >>> found.lower, found.upper, found.is_exact, len(found.witness.support)
        (3, 3, True, 3)
        >>> extension = snfcss.extend(snfcss.load_code("steane"), m=4, seed=0)
        >>> found = snfcss.distance(extension, qubits=True)
        >>> found.k, found.lower, found.is_exact
        (4, 4, True)
    """
    bounds = None
    try:
        extension = as_extension(subject)
        seed = checked_integer(seed, "seed", least=0)
        with worker_pool(time_limit, jobs, executor) as workers:
            problem = problem_of(extension)
            planner = Planner(problem.code_patterns, workers.clock)
            bounds = (QubitBounds if qubits else Bounds)(problem, planner, seed=seed)
            if problem.k > 0:
                bounds.ensure_operator()
                bounds.make_exact(workers)
        return certified_distance(bounds)
    except (KeyboardInterrupt, WorkerError) as stop:
        stop.result = _distance_so_far(bounds)  # type: ignore[union-attr]
        raise


def distances_by_type(code: CSSCode, *, time_limit: float | None) -> list[Distance]:
    """Return the distance of the X-type operators and that of the Z-type ones, if k > 0.

    Each gets half of the time.
    """
    problem = problem_of(as_extension(code))
    half_of_time = None if time_limit is None else time_limit / len(PAULIS)
    found = []
    for pauli in PAULIS:
        with worker_pool(half_of_time, jobs=None) as workers:
            bounds = Bounds(problem, Planner(problem.code_patterns, workers.clock, (pauli,)))
            bounds.guess_upper_bound(workers)
            bounds.make_exact(workers)
        found.append(certified_distance(bounds))
    return found


def certified_distance(bounds: AnyBounds) -> Distance:
    """Return bounds as users see them, once the witness has passed its check."""
    if bounds.k == 0:
        return Distance(k=0, lower=None, upper=None, witness=None)
    witness = bounds.checked_witness()
    return Distance(bounds.k, bounds.lower, bounds.upper, witness)


def _distance_so_far(bounds: AnyBounds | None) -> Distance | None:
    # Finding a first operator can take long, and whoever pressed Ctrl-C does not want to wait.
    if bounds is None or bounds.operator is None:
        return None
    return certified_distance(bounds)
