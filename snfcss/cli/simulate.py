"""`snfcss simulate`: measure logical error rates, and print them as a table or as JSON."""

import re
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from snfcss._util.sizes import parameters_text
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.cli import cluster, options, output
from snfcss.errors import InputError, LimitError, WorkerError

if TYPE_CHECKING:
    from snfcss.codes.binary_image import Weights
    from snfcss.codes.extension import Extension
    from snfcss.simulation.rates import ErrorRate

_P_HELP = "The probability of an error on each qubit: X, Y or Z. For several: -p 0.04,0.05."
_SHOTS_HELP = "Stop each p at this many shots. The default is 1000, unless --max-errors is given."
_MAX_ERRORS_HELP = "Stop each p at this many failures."
_CSV_HELP = (
    "Append the counts to this file, in sinter's format. The shots that it has already count."
)
_SEED_HELP = "Gives the same shots again. Without it, one is drawn and shown."
_MAX_ITERATIONS_HELP = "The most iterations of belief propagation."
_NO_POST_PROCESSING_HELP = "Count a shot as failed where belief propagation does not converge."

# One number such as .05 or 5e-2, or several with commas between them.
_NUMBERS_PATTERN = r"[\d.][-\d.,e]*"
_SIGNIFICANT_DIGITS = 3


def simulate(
    subject: options.SubjectNames,
    p: Annotated[list[str], typer.Option("-p", metavar="P", help=_P_HELP)],
    shots: Annotated[int | None, typer.Option(metavar="N", help=_SHOTS_HELP)] = None,
    max_errors: Annotated[int | None, typer.Option(metavar="N", help=_MAX_ERRORS_HELP)] = None,
    csv: Annotated[str | None, typer.Option(metavar="FILE", help=_CSV_HELP)] = None,
    seed: Annotated[int | None, typer.Option(metavar="S", help=_SEED_HELP)] = None,
    max_iterations: Annotated[int, typer.Option(metavar="N", help=_MAX_ITERATIONS_HELP)] = 200,
    no_post_processing: Annotated[
        bool, typer.Option("--no-post-processing", help=_NO_POST_PROCESSING_HELP)
    ] = False,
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
    from snfcss.codes.extension import as_extension
    from snfcss.simulation.run import Simulation

    options.check_time_and_jobs(None, jobs)
    options.check_at_least(0, seed=seed)
    options.check_at_least(1, shots=shots, max_errors=max_errors, max_iterations=max_iterations)
    inputs, stray_numbers = _separate_stray_numbers(subject)
    probabilities = _parse_probabilities([*p, *stray_numbers])
    extension = as_extension(options.load_subject(inputs, format))
    simulation = Simulation(
        extension,
        probabilities,
        shots=shots,
        max_errors=max_errors,
        seed=seed,
        max_iterations=max_iterations,
        post_processing=not no_post_processing,
    )

    # However the run ends, the shots so far are printed first.
    exit_reason: Exception = typer.Exit()
    with cluster.connect(scheduler, jobs) as worker_arguments:
        try:
            simulation.run(csv=csv, name=Path(inputs[0]).stem, **worker_arguments)
        except KeyboardInterrupt:
            exit_reason = typer.Exit(output.INTERRUPTED)
        except WorkerError as error:
            exit_reason = error

    rates = [rate for rate in simulation.totals.values() if rate.shots]
    weights = _weights_of_plain_image(extension)
    if as_json:
        record = {"seed": simulation.seed, "csv": csv, "rates": list(map(_json_record, rates))}
        output.print_json(record | (weights._asdict() if weights else {}))
    elif rates:
        _print_summary(rates[0], weights, simulation.seed)
        print()
        _print_rates(rates)
    _print_notes(rates, simulation.resumed_shots, csv)
    raise exit_reason


def _separate_stray_numbers(words: list[str]) -> tuple[list[str], list[str]]:
    """Split the positional arguments into the inputs, and further values of p.

    In `-p 0.04 0.05`, the parser takes the second number for a file.
    """
    numbers = [
        word for word in words if re.fullmatch(_NUMBERS_PATTERN, word) and not Path(word).exists()
    ]
    inputs = [word for word in words if word not in numbers]
    # If there are only numbers, the loader will say that no such file exists.
    return inputs or words, numbers


def _parse_probabilities(arguments: list[str]) -> list[float]:
    """Return the values of p. Each argument may hold several, between commas or spaces."""
    from snfcss.decoding.decoder import checked_error_probability

    probabilities = []
    for word in " ".join(arguments).replace(",", " ").split():
        try:
            value = float(word)
        except ValueError:
            raise InputError(
                f"-p must be a number such as 0.09, not {quote_for_message(word)}"
            ) from None
        probabilities.append(checked_error_probability(value, "-p"))
    return probabilities


def _json_record(rate: "ErrorRate") -> dict[str, object]:
    return asdict(rate) | {
        "qubits": rate.qubits,
        "errors": rate.errors,
        "estimate": rate.estimate,
        "interval": rate.interval(),
    }


def _weights_of_plain_image(extension: "Extension") -> "Weights | None":
    """Describe the checks whose syndromes the decoder reads, unless they are too many to build."""
    from snfcss.codes.binary_image import weights_of

    try:
        return weights_of(extension.binary_image())
    except LimitError:
        return None


def _print_summary(rate: "ErrorRate", weights: "Weights | None", seed: int) -> None:
    """Print what all values of p share: the code, its rate and hashing bound, and the seed."""
    from snfcss.field.sizes import FieldSize
    from snfcss.simulation.rates import hashing_bound

    parameters = parameters_text(rate.qubits, rate.m * rate.k)
    code_rate = rate.k / rate.n
    output.print_labelled_lines(
        {
            "code": f"{parameters} in qubits, over {FieldSize(2, rate.m)}",
            "checks": f"{weights}, in the plain image" if weights else "too many to weigh",
            "rate": f"{code_rate:.3g}, whose hashing bound is p = {hashing_bound(code_rate):.4f}",
            "seed": str(seed),
        }
    )


def _print_rates(rates: list["ErrorRate"]) -> None:
    """Print a table with a row for each p."""
    rows = [["p", "shots", "errors", "detected", "undetected", "estimate", "95% interval"]]
    for rate in rates:
        exact_values = rate.p, rate.shots, rate.errors, rate.detected, rate.undetected
        estimate = f"{rate.estimate:.{_SIGNIFICANT_DIGITS}g}"
        rows.append([*map(str, exact_values), estimate, _interval_text(*rate.interval())])
    output.print_columns(rows)


def _print_notes(rates: list["ErrorRate"], resumed_shots: int, csv: str | None) -> None:
    """Say what a reader of the counts could not tell from them."""
    if resumed_shots:
        shots = count_with_noun(resumed_shots, "shot")
        output.print_message("note", f"this includes {shots} that {csv} already had")
    if unclassified := sum(rate.unclassified for rate in rates):
        failures = count_with_noun(unclassified, "failure")
        output.print_message("note", f"{csv} does not say of {failures} whether they were detected")
    if rates and rates[0].k == 0:
        output.print_message("warning", "with k = 0 there is no logical qubit to lose")


def _interval_text(low: float, high: float) -> str:
    """Round outwards, so that what is printed is still a confidence interval."""
    from decimal import ROUND_CEILING, ROUND_FLOOR, Context

    def end_text(end: float, rounding: str) -> str:
        rounded = Context(prec=_SIGNIFICANT_DIGITS, rounding=rounding).create_decimal(end)
        return f"{float(rounded):.{_SIGNIFICANT_DIGITS}g}"

    return f"{end_text(low, ROUND_FLOOR)} to {end_text(high, ROUND_CEILING)}"
