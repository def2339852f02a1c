"""`snfcss simulate`."""

import re
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from snfcss._util.sizes import parameters_text
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.cli import cluster, options, output
from snfcss.errors import InputError, WorkerError

if TYPE_CHECKING:
    from snfcss.simulation.rates import ErrorRate

_P = "The probability of an error on each qubit: X, Y or Z. For several: -p 0.04,0.05."
_SHOTS = "Stop each p at this many shots. The default is 1000, unless --max-errors is given."
_MAX_ERRORS = "Stop each p at this many failures."
_CSV = "Append the counts to this file, in sinter's format. The shots that it has already count."
_SEED = "Gives the same shots again. Without it, one is drawn and shown."
_ITERATIONS = "The most iterations of belief propagation."
_PLAIN = "Count a shot as failed where belief propagation does not converge."


def simulate(
    subject: options.Subject,
    p: Annotated[list[str], typer.Option("-p", metavar="P", help=_P)],
    shots: Annotated[int | None, typer.Option(metavar="N", help=_SHOTS)] = None,
    max_errors: Annotated[int | None, typer.Option(metavar="N", help=_MAX_ERRORS)] = None,
    csv: Annotated[str | None, typer.Option(metavar="FILE", help=_CSV)] = None,
    seed: Annotated[int | None, typer.Option(metavar="S", help=_SEED)] = None,
    max_iterations: Annotated[int, typer.Option(metavar="N", help=_ITERATIONS)] = 200,
    is_plain: Annotated[bool, typer.Option("--no-post-processing", help=_PLAIN)] = False,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    format: options.Format = None,
    as_json: options.Json = False,
) -> None:
    """Measure the logical error rate under depolarizing noise, with joint belief propagation.

    A shot succeeds exactly when the error times its correction is a stabiliser. After Ctrl-C or a
    kill, the same command with --csv carries on.

    Example: snfcss simulate better.json -p 0.06,0.07 --max-errors 100 --csv rates.csv
    """
    from snfcss.simulation.run import Simulation

    options.check_effort(None, jobs)
    options.check_least(0, seed=seed)
    options.check_least(1, shots=shots, max_errors=max_errors, max_iterations=max_iterations)
    # In `-p 0.04 0.05`, the parser takes the second number for a file.
    more = [
        word
        for word in subject
        if re.fullmatch(r"[\d.][-\d.,e]*", word) and not Path(word).exists()
    ]
    subject = [word for word in subject if word not in more] or subject
    values = [_probability(word) for text in [*p, *more] for word in text.replace(",", " ").split()]
    run = Simulation(
        options.load_any(subject, format),
        values,
        shots=shots,
        max_errors=max_errors,
        seed=seed,
        max_iterations=max_iterations,
        post_processing=not is_plain,
    )
    ending: Exception = typer.Exit()
    with cluster.connected(scheduler, jobs) as workers:
        try:
            run.run(csv=csv, name=Path(subject[0]).stem, **workers)
        except KeyboardInterrupt:
            ending = typer.Exit(output.INTERRUPTED)
        except WorkerError as error:
            ending = error
    rates = [rate for rate in run.totals.values() if rate.shots]
    if as_json:
        output.print_json({"seed": run.seed, "csv": csv, "rates": list(map(_record, rates))})
    elif rates:
        _print(rates, run.seed)
    if run.resumed:
        output.tell(
            "note", f"this includes {count_with_noun(run.resumed, 'shot')} that {csv} already had"
        )
    if unclassified := sum(rate.unclassified for rate in rates):
        failures = count_with_noun(unclassified, "failure")
        output.tell("note", f"{csv} does not say of {failures} whether they were detected")
    if rates and not rates[0].k:
        output.tell("warning", "with k = 0 there is no logical qubit to lose")
    raise ending


def _probability(word: str) -> float:
    from snfcss.decoding.decoder import checked_p

    try:
        value = float(word)
    except ValueError:
        raise InputError(
            f"-p must be a number such as 0.09, not {quote_for_message(word)}"
        ) from None
    return checked_p(value, "-p")


def _record(rate: "ErrorRate") -> dict[str, object]:
    derived = {key: getattr(rate, key) for key in ("qubits", "errors", "estimate")}
    return asdict(rate) | derived | {"interval": rate.interval()}


def _print(rates: list["ErrorRate"], seed: int) -> None:
    from snfcss.field.field import field_name
    from snfcss.simulation.rates import hashing_bound

    first = rates[0]
    code = (
        f"{parameters_text(first.qubits, first.m * first.k)} in qubits, over {field_name(first.m)}"
    )
    share = first.k / first.n
    bound = f"{share:.3g}, whose hashing bound is p = {hashing_bound(share):.4f}"
    output.print_table({"code": code, "rate": bound, "seed": str(seed)})
    rows = [["p", "shots", "errors", "detected", "undetected", "estimate", "95% interval"]]
    for rate in rates:
        counts = rate.p, rate.shots, rate.errors, rate.detected, rate.undetected
        rows.append([*map(str, counts), f"{rate.estimate:.3g}", _interval_text(*rate.interval())])
    print()
    output.print_columns(rows)


def _interval_text(low: float, high: float) -> str:
    """Round outwards, so that what is printed is still a confidence interval."""
    from decimal import ROUND_CEILING, ROUND_FLOOR, Context

    ends = (low, ROUND_FLOOR), (high, ROUND_CEILING)
    return " to ".join(f"{float(Context(3, way).create_decimal(end)):.3g}" for end, way in ends)
