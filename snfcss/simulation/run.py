"""Logical error rates by sampling: the shots of `decoding`, kept in the CSV of `formats`."""

import time
from collections.abc import Generator, Iterable
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from typing import Any

from snfcss._runtime.workers import worker_pool
from snfcss._util.arguments import checked_integer
from snfcss._util.wording import quote_for_message
from snfcss.algebra.sampling import fresh_seed
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension, as_extension
from snfcss.decoding.decoder import Decoder, checked_p
from snfcss.errors import InputError, WorkerError
from snfcss.formats.files.source import PathLike, as_path
from snfcss.simulation import results_file
from snfcss.simulation.rates import ErrorRate
from snfcss.simulation.sampling import sampled
from snfcss.simulation.shots import Shots
from snfcss.simulation.sinter_csv import digest_of

_DEFAULT_SHOTS = 1000
_ENDLESS = 2**62
_ROW_SECONDS = 1.0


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
    """Return the rate at which `Decoder` fails under depolarizing noise, for each p.

    A shot succeeds exactly when the error times its correction is a stabiliser. Each p runs until
    it has `shots` or `max_errors`, or 1,000 shots if neither is given. With `csv`, the counts are
    appended to that file as they come, and the shots that it has already count.

    >>> from snfcss import load_code
    >>> [rate] = simulate(load_code("steane"), 0.1, max_errors=10, seed=0)
    >>> rate.errors, rate.interval()[0] < 0.1 < rate.interval()[1]
    (10, True)
    """
    settings = {"max_iterations": max_iterations, "post_processing": post_processing}
    run = Simulation(subject, p, shots=shots, max_errors=max_errors, seed=seed, **settings)
    run.run(csv=csv, name=name, jobs=jobs, executor=executor)
    return list(run.totals.values())


class Simulation:
    """A checked plan, and its `totals` so far, which outlast Ctrl-C."""

    def __init__(
        self, subject: object, p: Any, *, shots: Any, max_errors: Any, seed: Any, **settings: Any
    ) -> None:
        self._extension = as_extension(subject)
        is_one = (
            isinstance(p, str | bytes) or not isinstance(p, Iterable) or not getattr(p, "ndim", 1)
        )
        values = dict.fromkeys(checked_p(each, "p") for each in ([p] if is_one else p))
        if not values:
            raise InputError("p is empty; give at least one probability")
        self._decoders = [Decoder(self._extension, each, **settings) for each in values]
        if shots is None and max_errors is None:
            shots = _DEFAULT_SHOTS
        if shots is None and (0 in values or not self._extension.k):
            cause = "at p = 0" if 0 in values else "with k = 0"
            raise InputError(f"{cause} the errors might never come; give a number of shots too")
        self._limits = [
            _ENDLESS if most is None else checked_integer(most, label, least=1, most=_ENDLESS)
            for label, most in (("shots", shots), ("max_errors", max_errors))
        ]
        self.seed = fresh_seed() if seed is None else checked_integer(seed, "seed", least=0)
        self.totals: dict[float, ErrorRate] = {}
        self.resumed = 0
        """How many shots the file already had."""

    def run(
        self, *, csv: PathLike | None, name: str | None, jobs: int | None, executor: Executor | None
    ) -> None:
        """Take each p in turn."""
        if not isinstance(name, str | None):
            raise InputError(f"name must be text, not {quote_for_message(name)}")
        extension, (most_shots, most_errors) = self._extension, self._limits
        about: dict[str, Any] = {
            "name": name or extension.code.name or "",
            "digest": digest_of(extension),
        }
        about |= {"n": extension.code.n, "m": extension.field.m, "k": extension.k}
        with ExitStack() as stack:
            workers = stack.enter_context(worker_pool(None, jobs, executor))
            file = None if csv is None else stack.enter_context(results_file.opened(as_path(csv)))
            for decoder in self._decoders:
                settings = {
                    key: getattr(decoder, key) for key in ("p", "max_iterations", "post_processing")
                }
                total = ErrorRate(**about, **settings)
                series = file.series(total, self.seed) if file else None
                total = self.totals[decoder.p] = series.total if series else total
                self.resumed += total.shots
                shots = Shots(decoder, self.seed)
                first_shot = series.first_shot if series else 0
                news = sampled(shots, total, first_shot, most_shots, most_errors, workers)
                self._follow(decoder.p, news, series)

    def _follow(
        self, p: float, news: Generator[ErrorRate], series: results_file.Series | None
    ) -> None:
        due = 0.0
        try:
            with closing(news):
                for total in news:
                    self.totals[p] = total
                    if series and time.monotonic() >= due:
                        series.record(total)
                        due = time.monotonic() + _ROW_SECONDS
        except WorkerError as error:
            error.result = list(self.totals.values())
            raise
        finally:
            if series:
                series.record(self.totals[p])
