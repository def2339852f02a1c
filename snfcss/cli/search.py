"""`snfcss search`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

import snfcss
from snfcss.cli import cluster, options, output
from snfcss.cli.distance import distance_record, distance_rows
from snfcss.cli.progress import report_display

if TYPE_CHECKING:
    from snfcss import SearchResult, SolutionSpace

_DISTANCE_HELP = "Stop once a distance of D is proved. Without it, search until the time is up."
_MIN_K_HELP = "The least k to accept. The default is max(1, n − rows of H_X − rows of H_Z)."


def search(
    code: options.CodeNames,
    m: options.M = 8,
    distance: Annotated[int | None, typer.Option(metavar="D", help=_DISTANCE_HELP)] = None,
    min_k: Annotated[int | None, typer.Option(metavar="K", help=_MIN_K_HELP)] = None,
    time: options.TimeLimit = 60,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    seed: options.Seed = None,
    file: options.OutputFile = None,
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
    options.check_time_and_jobs(time, jobs)
    options.check_at_least(1, distance=distance)
    options.check_at_least(0, min_k=min_k, seed=seed)
    destination = (
        None if file is None else options.checked_output_target(file, m, inputs=[*code, pairing])
    )
    space = options.load_space(code, format, m, pairing, polynomial)
    if destination is not None:
        # Write some extension in memory: a format that cannot hold one must not waste the search.
        trial = snfcss.SeparableAssignment(space.code, m, seed=0, polynomial=polynomial)
        destination.file_contents(trial.extension)

    worker_error = None
    with cluster.connect(scheduler, jobs) as workers, report_display():
        try:
            result = snfcss.search(
                space, distance=distance, min_k=min_k, time_limit=time, seed=seed, **workers
            )
        except snfcss.WorkerError as error:
            worker_error = error
            result = error.result

    saved_as = None
    if destination is not None:
        options.save_to_target(result.extension, destination)
        saved_as = str(destination.name)
    if as_json:
        output.print_json(_search_record(space, result, saved_as))
    else:
        output.print_labelled_lines(_search_rows(space, result, saved_as))
    _print_caveats(space, result, distance)

    if worker_error is not None:
        raise worker_error
    if result.reason == "interrupted":
        raise typer.Exit(output.INTERRUPTED)
    raise typer.Exit(0 if result.meets_target else 1)


def _search_record(
    space: "SolutionSpace", result: "SearchResult", saved_as: str | None
) -> dict[str, Any]:
    provenance = result.extension.provenance
    return {
        **distance_record(result.extension, result.distance),
        "meets_target": result.meets_target,
        "reason": result.reason,
        "explanation": result.explanation,
        "optimal": result.is_optimal,
        "complete": space.is_complete,
        "separable": result.extension.is_separable,
        "min_k": provenance["min_k"],
        "seed": provenance["seed"],
        "file": saved_as,
    }


def _search_rows(
    space: "SolutionSpace", result: "SearchResult", saved_as: str | None
) -> dict[str, str]:
    outcome = result.explanation
    if result.is_optimal:
        scope = "" if space.is_complete else " for this pairing"
        outcome = f"optimal{scope}: {outcome}"
    return {
        **distance_rows(result.extension, result.distance),
        "search": outcome,
        "seed": str(result.extension.provenance["seed"]),
        "saved": saved_as or "no; add -o out.json to keep it",
    }


def _print_caveats(space: "SolutionSpace", result: "SearchResult", target: int | None) -> None:
    if result.extension.is_separable:
        output.print_message("note", "the result is the binary code with rows and columns rescaled")
    if not result.meets_target:
        wanted = f"k ≥ {result.extension.provenance['min_k']}"
        if target is not None:
            wanted += f" and d ≥ {target}"
        output.print_message("warning", f"the target of {wanted} was missed: {result.explanation}")
    output.note_if_incomplete(space)
