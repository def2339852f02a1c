"""`snfcss distance`."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

import typer

import snfcss
from snfcss._util.arguments import checked_integer
from snfcss._util.sizes import parameters_text
from snfcss._util.wording import count_with_noun
from snfcss.cli import options, output

if TYPE_CHECKING:
    from snfcss.codes.extension import Extension
    from snfcss.design.distance.certify import Distance

_SEED = "Steers the guesses at a witness. An exact distance does not depend on it."
_LOGICALS = "Also print paired bases of the X and Z logical operators."


def distance(
    subject: options.Subject,
    time: options.Time = 10,
    jobs: options.Jobs = None,
    seed: Annotated[int, typer.Option(metavar="S", help=_SEED)] = 0,
    logicals: Annotated[bool, typer.Option("--logicals", help=_LOGICALS)] = False,
    format: options.Format = None,
    as_json: options.Json = False,
) -> None:
    """Find the distance of an extension or a binary code, or bound it.

    The lower bound is proved by an exhaustive search. The upper bound is the weight of a logical
    operator, the witness. Both count symbols. Ctrl-C prints the bounds so far.

    Example: snfcss distance gross
    """
    from snfcss._runtime.workers import worker_pool
    from snfcss.codes.extension import as_extension
    from snfcss.design.distance.certify import first_bounds, reported

    options.check_effort(time, jobs)
    seed, status = checked_integer(seed, "--seed", least=0), 0
    extension = as_extension(options.load_any(subject, format))
    bases = _bases(extension) if logicals else {}
    with worker_pool(time, jobs) as workers:
        bounds = first_bounds(extension, seed, workers)
        try:
            if bounds is not None:
                bounds.close(workers)
        except KeyboardInterrupt:
            status = output.INTERRUPTED
    found = reported(bounds)
    if as_json:
        output.print_json(as_record(extension, found) | ({"logicals": bases} if logicals else {}))
    else:
        rows = as_rows(extension, found)
        for type, basis in bases.items():
            for index, row in enumerate(basis):
                pairs = zip(row["support"], row["values"], strict=True)
                rows[f"{type}{index}"] = " ".join(f"{column}:{value}" for column, value in pairs)
        output.print_table(rows)
    if found.k and not found.is_exact and not status:
        output.tell("note", "the time ran out before the bounds met; --time gives more")
    raise typer.Exit(status)


def as_record(extension: "Extension", found: "Distance") -> dict[str, Any]:
    """Return the JSON keys of a distance."""
    field = extension.field
    sizes = {"n": extension.code.n, "m": field.m, "polynomial": field.polynomial}
    return sizes | asdict(found) | {"exact": found.is_exact}


def as_rows(extension: "Extension", found: "Distance") -> dict[str, str]:
    """Return the lines of a distance."""
    n, m, witness = extension.code.n, extension.field.m, found.witness
    code = parameters_text(n, found.k, found.lower, found.upper)
    rows = {"code": code if m == 1 else f"{code} over {extension.field}, in symbols of {m} qubits"}
    if witness is None:
        return rows | {"distance": "none: with k = 0 there is no logical operator"}
    bounds = f"at least {found.lower} (proved), at most {found.upper} (the witness)"
    rows["distance"] = f"{found.lower}, exact" if found.is_exact else bounds
    columns = count_with_noun(len(witness.support), "column")
    rows["witness"] = f"{witness.type}-type, on {columns}: {' '.join(map(str, witness.support))}"
    return rows


def _bases(extension: "Extension") -> dict[str, list[dict[str, list[int]]]]:
    return {
        type: [{"support": r.nonzero()[0].tolist(), "values": r[r != 0].tolist()} for r in basis]
        for type, basis in zip("XZ", snfcss.logical_operators(extension), strict=True)
    }
