"""`snfcss distance`."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any, TypeAlias

import typer

import snfcss
from snfcss._util.arguments import checked_integer
from snfcss._util.sizes import parameters_text
from snfcss._util.wording import count_with_noun
from snfcss.cli import cluster, options, output

if TYPE_CHECKING:
    from snfcss import Distance, Extension

_SEED_HELP = "Steers the guesses at a witness. An exact distance does not depend on it."
_LOGICALS_HELP = "Also print paired bases of the X and Z logical operators."

_Bases: TypeAlias = dict[str, list[dict[str, list[int]]]]
"""For "X" and for "Z", the support and the values of each operator in a basis."""


def distance(
    subject: options.SubjectNames,
    time: options.TimeLimit = 10,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    seed: Annotated[int, typer.Option(metavar="S", help=_SEED_HELP)] = 0,
    logicals: Annotated[bool, typer.Option("--logicals", help=_LOGICALS_HELP)] = False,
    format: options.Format = None,
    as_json: options.Json = False,
) -> None:
    """Find the distance of an extension or a binary code, or bound it.

    The lower bound is proved by an exhaustive search. The upper bound is the weight of a logical
    operator, the witness. Both count symbols. Ctrl-C prints the bounds so far.

    Example: snfcss distance gross
    """
    from snfcss.codes.extension import as_extension

    options.check_time_and_jobs(time, jobs)
    seed = checked_integer(seed, "--seed", least=0)
    extension = as_extension(options.load_subject(subject, format))
    bases = _logical_bases(extension) if logicals else {}
    with cluster.connect(scheduler, jobs) as workers:
        try:
            found = snfcss.distance(extension, time_limit=time, seed=seed, **workers)
        except (KeyboardInterrupt, snfcss.WorkerError) as stop:
            if found_so_far := getattr(stop, "result", None):
                _print_result(extension, found_so_far, bases, as_json)
            raise
    _print_result(extension, found, bases, as_json)
    if found.k > 0 and not found.is_exact:
        output.print_message("note", "the time ran out before the bounds met; --time gives more")


def distance_record(extension: "Extension", found: "Distance") -> dict[str, Any]:
    """Return the JSON keys of a distance."""
    return {
        "n": extension.code.n,
        "m": extension.field.m,
        "polynomial": extension.field.polynomial,
        **asdict(found),
        "exact": found.is_exact,
    }


def distance_rows(extension: "Extension", found: "Distance") -> dict[str, str]:
    """Return the labelled lines of a distance."""
    field = extension.field
    rows = {"code": parameters_text(extension.code.n, found.k, found.lower, found.upper)}
    if field.m > 1:
        rows["code"] += f" over {field}, in symbols of {field.m} qubits"
    witness = found.witness
    if witness is None:
        rows["distance"] = "none: with k = 0 there is no logical operator"
        return rows

    if found.is_exact:
        rows["distance"] = f"{found.lower}, exact"
    else:
        rows["distance"] = f"at least {found.lower} (proved), at most {found.upper} (the witness)"
    how_many = count_with_noun(len(witness.support), "column")
    columns = " ".join(map(str, witness.support))
    rows["witness"] = f"{witness.type}-type, on {how_many}: {columns}"
    return rows


def _print_result(extension: "Extension", found: "Distance", bases: _Bases, as_json: bool) -> None:
    if as_json:
        record = distance_record(extension, found)
        if bases:
            record["logicals"] = bases
        output.print_json(record)
        return
    rows = distance_rows(extension, found)
    for pauli_name, basis in bases.items():
        for index, operator in enumerate(basis):
            entries = zip(operator["support"], operator["values"], strict=True)
            text = " ".join(f"{column}:{value}" for column, value in entries)
            rows[f"{pauli_name}{index}"] = text
    output.print_labelled_lines(rows)


def _logical_bases(extension: "Extension") -> _Bases:
    bases = {}
    for pauli_name, basis in zip("XZ", snfcss.logical_operators(extension), strict=True):
        bases[pauli_name] = [
            {"support": row.nonzero()[0].tolist(), "values": row[row != 0].tolist()}
            for row in basis
        ]
    return bases
