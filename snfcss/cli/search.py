"""`snfcss search`."""

from typing import Annotated

import typer

import snfcss
from snfcss.cli import cluster, options, output
from snfcss.cli.distance import as_record, as_rows
from snfcss.cli.progress import reports_shown

_DISTANCE = "Stop once a distance of D is proved. Without it, search until the time is up."
_MIN_K = "The least k to accept. The default is max(1, n − rows of H_X − rows of H_Z)."


def search(
    code: options.Code,
    m: options.M = 8,
    distance: Annotated[int | None, typer.Option(metavar="D", help=_DISTANCE)] = None,
    min_k: Annotated[int | None, typer.Option(metavar="K", help=_MIN_K)] = None,
    time: options.Time = 60,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    seed: options.Seed = None,
    file: options.Output = None,
    pairing: options.Pairing = "auto",
    polynomial: options.Polynomial = None,
    format: options.Format = None,
    as_json: options.Json = False,
) -> None:
    """Look for the extension with the best certified distance.

    The distance is at least the binary code's, unless --min-k is above the binary k. For a larger
    distance, k may fall as far as --min-k. The best one is saved even if it misses the target,
    which gives the exit status 1, and even after Ctrl-C.

    Example: snfcss search qc136 -m 8 --distance 12 --min-k 34 -o better.json
    """
    options.check_effort(time, jobs)
    options.check_least(1, distance=distance)
    options.check_least(0, min_k=min_k, seed=seed)
    target = None if file is None else options.target(file, m, inputs=[*code, pairing])
    space = options.space(code, format, m, pairing, polynomial)
    if target is not None:  # A format that cannot hold the result must not waste the search.
        target.contents(
            snfcss.SeparableAssignment(space.code, m, seed=0, polynomial=polynomial).extension
        )
    failure = None
    with cluster.connected(scheduler, jobs) as workers, reports_shown():
        try:
            result = snfcss.search(
                space, distance=distance, min_k=min_k, time_limit=time, seed=seed, **workers
            )
        except snfcss.WorkerError as error:
            failure, result = error, error.result
    extension, record = result.extension, result.extension.provenance
    if target is not None:
        options.save(extension, target)
    file = target and str(target.name)
    if as_json:
        output.print_json(
            as_record(extension, result.distance)
            | {key: getattr(result, key) for key in ("meets_target", "reason", "explanation")}
            | {"optimal": result.is_optimal, "complete": space.is_complete}
            | {"separable": extension.is_separable, "min_k": record["min_k"]}
            | {"seed": record["seed"], "file": file}
        )
    else:
        scope = "" if space.is_complete else " for this pairing"
        rows = as_rows(extension, result.distance)
        rows["search"] = f"optimal{scope}: " * result.is_optimal + result.explanation
        saved = file or "no; add -o out.json to keep it"
        output.print_table(rows | {"seed": str(record["seed"]), "saved": saved})
    if extension.is_separable:
        output.tell("note", "the result is the binary code with rows and columns rescaled")
    if not result.meets_target:
        wanted = f"k ≥ {record['min_k']}" + ("" if distance is None else f" and d ≥ {distance}")
        output.tell("warning", f"the target of {wanted} was missed: {result.explanation}")
    output.note_if_incomplete(space)
    is_interrupted = result.reason == "interrupted"
    raise failure or typer.Exit(
        output.INTERRUPTED if is_interrupted else int(not result.meets_target)
    )
