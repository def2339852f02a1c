"""`simulate`: check the arguments, sample each p in turn, and keep the results file up to date."""

import time
from collections.abc import Generator, Iterable
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from typing import Any

from snfcss._runtime.workers import Workers, worker_pool
from snfcss._util.arguments import checked_integer
from snfcss._util.wording import quote_for_message
from snfcss.algebra.sampling import fresh_seed
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension, as_extension
from snfcss.decoding.decoder import Decoder, checked_error_probability
from snfcss.errors import InputError, WorkerError
from snfcss.formats.files.source import PathLike, as_path
from snfcss.simulation.digests import code_digest
from snfcss.simulation.rates import ErrorRate
from snfcss.simulation.results_file import ExperimentLog, ResultsFile, open_results_file
from snfcss.simulation.sampling import StoppingRule, running_totals
from snfcss.simulation.shots import ShotSequence
from snfcss.simulation.sinter_csv import MAX_COUNT

_DEFAULT_SHOTS = 1000
# Each row is flushed to the disk. A killed run loses about this much of its work.
_SECONDS_BETWEEN_ROWS = 1.0


def simulate(
    subject: Extension | CSSCode,
    p: float | Iterable[float],
    *,
    shots: int | None = None,
    max_errors: int | None = None,
    seed: int | None = None,
    csv: PathLike | None = None,
    name: str | None = None,
    max_iterations: int = 200,
    post_processing: bool = True,
    jobs: int | None = None,
    executor: Executor | None = None,
) -> list[ErrorRate]:
    """Measure how often `Decoder` fails under depolarizing noise, for each p.

    In a shot, each qubit of the binary image suffers X, Y and Z with probability p/3 each, and the
    exact syndrome is decoded. The shot succeeds exactly when the error times its correction is a
    stabiliser. Each p stops at the very shot that reaches `shots` or `max_errors`.

    The error of a shot follows from the seed, p and its number. So the counts depend neither on the
    workers, nor on the other values of p, nor on where a run was broken off and resumed.

    Args:
        subject: An extension with m ≤ 10, or a binary code.
        p: The probability of an error on each qubit, or several such probabilities. Each is at
            least 0 and less than 3/4.
        shots: Stop each p at this many shots. The default is 1,000, unless `max_errors` is given.
        max_errors: Stop each p at this many failures. At p = 0 or with k = 0 they might never
            come, so `shots` is then needed too.
        seed: An integer of at least 0, which gives the same shots again. By default one is drawn.
            Give different seeds to runs whose files are to be added up.
        csv: A file in sinter's format, which is created if need be. The counts are appended to it
            about once a second, and on Ctrl-C. The shots that it already has for the same code,
            decoder and p count towards the limits, so the same call resumes a run.
        name: The label of the curve; by default, the name of the code. A run that resumes keeps
            the name in the file.
        max_iterations: The most iterations of belief propagation in a shot.
        post_processing: Whether to use ordered statistics decoding where belief propagation does
            not converge. Without it, such a shot is a detected failure.
        jobs: The number of workers; by default, one for each core.
        executor: A `concurrent.futures.Executor` to run the jobs, such as that of a Dask client,
            in place of this machine's threads and processes.

    Returns:
        An `ErrorRate` for each distinct p, in the order given. It includes the shots that the file
        already had.

    Raises:
        InputError: If an argument is invalid; or if the file is damaged, cannot be written, or is
            in use by another simulation.
        LimitError: If the field or the code is too large for `Decoder`.
        WorkerError: If the executor could not run a job. Its `result` holds the rates so far.

    Examples:
        >>> import snfcss
        >>> code = snfcss.load_code("steane")
        >>> rates = snfcss.simulate(code, [0.1, 0.2], max_errors=10, seed=0)
        >>> [(rate.p, rate.errors) for rate in rates]
        [(0.1, 10), (0.2, 10)]
        >>> rates[0].estimate < rates[1].estimate
        True
    """
    simulation = Simulation(
        subject,
        p,
        shots=shots,
        max_errors=max_errors,
        seed=seed,
        max_iterations=max_iterations,
        post_processing=post_processing,
    )
    simulation.run(csv=csv, name=name, jobs=jobs, executor=executor)
    return list(simulation.totals.values())


class Simulation:
    """The checked arguments of `simulate`, and its results so far, which outlast Ctrl-C.

    Attributes:
        seed: The seed that was given, or else drawn.
        totals: The rate so far for each p that has been started.
        resumed_shots: How many of the shots in `totals` the file already had.
    """

    def __init__(
        self,
        subject: Extension | CSSCode,
        p: float | Iterable[float],
        *,
        shots: int | None,
        max_errors: int | None,
        seed: int | None,
        max_iterations: int,
        post_processing: bool,
    ) -> None:
        extension = as_extension(subject)
        probabilities = _checked_probabilities(p)
        self._extension = extension
        self._decoders = [
            Decoder(extension, each, max_iterations=max_iterations, post_processing=post_processing)
            for each in probabilities
        ]
        if shots is None and max_errors is None:
            shots = _DEFAULT_SHOTS
        if shots is None and (0 in probabilities or extension.k == 0):
            cause = "at p = 0" if 0 in probabilities else "with k = 0"
            raise InputError(f"{cause} the errors might never come; give a number of shots too")
        self._stopping_rule = StoppingRule(
            max_shots=_checked_limit(shots, "shots"),
            max_errors=_checked_limit(max_errors, "max_errors"),
        )
        self.seed = fresh_seed() if seed is None else checked_integer(seed, "seed", least=0)
        self.totals: dict[float, ErrorRate] = {}
        self.resumed_shots = 0

    def run(
        self, *, csv: PathLike | None, name: str | None, jobs: int | None, executor: Executor | None
    ) -> None:
        """Sample each p in turn. The arguments are those of `simulate`."""
        if not isinstance(name, str | None):
            raise InputError(f"name must be text, not {quote_for_message(name)}")
        empty_rates = self._empty_rates(name)
        with ExitStack() as stack:
            workers = stack.enter_context(worker_pool(None, jobs, executor))
            file = None if csv is None else stack.enter_context(open_results_file(as_path(csv)))
            for decoder, empty_rate in zip(self._decoders, empty_rates, strict=True):
                self._sample(decoder, empty_rate, file, workers)

    def _empty_rates(self, name: str | None) -> list[ErrorRate]:
        """Return a rate for each decoder, which says what is run and has no shots yet."""
        extension = self._extension
        digest = code_digest(extension)
        return [
            ErrorRate(
                name=name or extension.code.name or "",
                digest=digest,
                n=extension.code.n,
                m=extension.field.m,
                k=extension.k,
                max_iterations=decoder.max_iterations,
                post_processing=decoder.post_processing,
                p=decoder.p,
            )
            for decoder in self._decoders
        ]

    def _sample(
        self, decoder: Decoder, empty_rate: ErrorRate, file: ResultsFile | None, workers: Workers
    ) -> None:
        """Run the shots of one p, after those that the file has."""
        if file is None:
            log = None
            total = empty_rate
            first_shot = 0
        else:
            log = file.experiment_log(empty_rate, self.seed)
            total = log.total
            first_shot = log.first_shot
        self.totals[decoder.p] = total
        self.resumed_shots += total.shots
        sequence = ShotSequence(decoder, self.seed)
        updates = running_totals(sequence, total, first_shot, self._stopping_rule, workers)
        self._record_updates(decoder.p, updates, log)

    def _record_updates(
        self, p: float, updates: Generator[ErrorRate], log: ExperimentLog | None
    ) -> None:
        """Keep each new total. Write it to the file now and then, and however the run ends."""
        next_row_time = 0.0
        try:
            with closing(updates):
                for total in updates:
                    self.totals[p] = total
                    if log is not None and time.monotonic() >= next_row_time:
                        log.record(total)
                        next_row_time = time.monotonic() + _SECONDS_BETWEEN_ROWS
        except WorkerError as error:
            error.result = list(self.totals.values())
            raise
        finally:
            if log is not None:
                log.record(self.totals[p])


def _checked_probabilities(p: Any) -> list[float]:
    """Return a caller's one or several values of p, in their order and without repeats."""
    # Text and an array of no dimensions pass for iterable, but each is one value.
    is_text = isinstance(p, str | bytes)
    is_single = is_text or not isinstance(p, Iterable) or getattr(p, "ndim", 1) == 0
    given = [p] if is_single else p
    probabilities = [checked_error_probability(each, "p") for each in given]
    if not probabilities:
        raise InputError("p is empty; give at least one probability")
    return list(dict.fromkeys(probabilities))


def _checked_limit(limit: int | None, name: str) -> int:
    """Return a caller's limit on the shots or the errors. None becomes one that no run reaches."""
    if limit is None:
        return MAX_COUNT
    return checked_integer(limit, name, least=1, most=MAX_COUNT)
