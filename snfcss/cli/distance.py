"""`snfcss distance`."""

from dataclasses import asdict
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any, TypeAlias

import typer

import snfcss
from snfcss._util.arguments import checked_integer
from snfcss._util.sizes import parameters_text
from snfcss._util.wording import count_with_noun
from snfcss.cli import cluster, options, output

if TYPE_CHECKING:
    from snfcss import CSSCode, Distance, Extension
    from snfcss.codes.binary_image import Weights

_SEED_HELP = "Steers the guesses at a witness. An exact distance does not depend on it."
_LOGICALS_HELP = "Also print paired bases of the X and Z logical operators."

_Bases: TypeAlias = dict[str, list[dict[str, list[int]]]]
"""For "X" and for "Z", the support and the values of each operator in a basis."""


def distance(
    subject: options.SubjectNames,
    qubits: options.Qubits = False,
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
    operator, the witness. Both count symbols, unless --qubits is given. Ctrl-C prints the
    bounds so far.

    Example: snfcss distance gross
    """
    from snfcss.codes.extension import as_extension

    options.check_time_and_jobs(time, jobs)
    seed = checked_integer(seed, "--seed", least=0)
    extension = as_extension(options.load_subject(subject, format))
    bases = _logical_bases(extension.binary_image() if qubits else extension) if logicals else {}
    print_result = partial(_print_result, extension, bases, qubits=qubits, as_json=as_json)
    with cluster.connect(scheduler, jobs) as workers:
        try:
            found = snfcss.distance(extension, qubits=qubits, time_limit=time, seed=seed, **workers)
        except (KeyboardInterrupt, snfcss.WorkerError) as stop:
            if found_so_far := getattr(stop, "result", None):
                print_result(found_so_far)
            raise
    print_result(found)
    if found.k > 0 and not found.is_exact:
        output.print_message("note", "the time ran out before the bounds met; --time gives more")


def length_of(extension: "Extension", *, qubits: bool) -> int:
    """Return n, in qubits or in symbols."""
    return extension.code.n * (extension.field.m if qubits else 1)


def distance_record(extension: "Extension", found: "Distance", *, qubits: bool) -> dict[str, Any]:
    """Return the JSON keys of a distance."""
    field = extension.field
    return {
        "n": length_of(extension, qubits=qubits),
        "m": field.m,
        "q": field.order,
        "polynomial": field.polynomial,
        **asdict(found),
        "exact": found.is_exact,
        **(image_weights(extension)._asdict() if qubits else {}),
    }


def image_weights(extension: "Extension") -> "Weights":
    """Return the check weight and the qubit degree of the image that --qubits describes."""
    from snfcss.codes.binary_image import weights_of
    from snfcss.codes.extension import lightest_image

    return weights_of(lightest_image(extension))


def distance_rows(extension: "Extension", found: "Distance", *, qubits: bool) -> dict[str, str]:
    """Return the labelled lines of a distance."""
    from snfcss.codes.binary_image import has_light_image

    field = extension.field
    n = length_of(extension, qubits=qubits)
    rows = {"code": parameters_text(n, found.k, found.lower, found.upper)}
    if field.characteristic != 2:
        rows["code"] += f" over {field}"
    elif field.m > 1 and qubits:
        kind = "light" if has_light_image(field) else "plain"
        rows["code"] += f" in qubits, the {kind} image of a code over {field}"
    elif field.m > 1:
        rows["code"] += f" over {field}, in symbols of {field.m} qubits"
    if qubits:
        rows["checks"] = str(image_weights(extension))
    witness = found.witness
    if witness is None:
        rows["distance"] = "none: with k = 0 there is no logical operator"
        return rows

    if found.is_exact:
        rows["distance"] = f"{found.lower}, exact"
    else:
        rows["distance"] = f"at least {found.lower} (proved), at most {found.upper} (the witness)"
    how_many = count_with_noun(len(witness.support), "qubit" if qubits else "column")
    columns = " ".join(map(str, witness.support))
    rows["witness"] = f"{witness.type}-type, on {how_many}: {columns}"
    return rows


def _print_result(
    extension: "Extension", bases: _Bases, found: "Distance", *, qubits: bool, as_json: bool
) -> None:
    if as_json:
        record = distance_record(extension, found, qubits=qubits)
        if bases:
            record["logicals"] = bases
        output.print_json(record)
        return
    rows = distance_rows(extension, found, qubits=qubits)
    for pauli_name, basis in bases.items():
        for index, operator in enumerate(basis):
            entries = zip(operator["support"], operator["values"], strict=True)
            text = " ".join(f"{column}:{value}" for column, value in entries)
            rows[f"{pauli_name}{index}"] = text
    output.print_labelled_lines(rows)


def _logical_bases(subject: "Extension | CSSCode") -> _Bases:
    bases = {}
    for pauli_name, basis in zip("XZ", snfcss.logical_operators(subject), strict=True):
        bases[pauli_name] = [
            {"support": row.nonzero()[0].tolist(), "values": row[row != 0].tolist()}
            for row in basis
        ]
    return bases
