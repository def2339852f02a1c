"""`snfcss search`. `search_output.py` prints its result."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import snfcss
from snfcss.cli import cluster, options, output, search_output
from snfcss.cli.distance import length_of
from snfcss.cli.progress import report_display
from snfcss.errors import InputError

if TYPE_CHECKING:
    from snfcss import SearchResult, SolutionSpace
    from snfcss.formats.save import SaveTarget

_DISTANCE_HELP = "Stop once a distance of D is proved. Without it, search until the time is up."
_MIN_K_HELP = (
    "The least k to accept. The default is max(1, n − rows of H_X − rows of H_Z) symbols, which "
    "every member has."
)
_MAX_WEIGHT_HELP = "With --qubits, the most qubits that a check of the light image may have."
_FRONTIER_HELP = "Save each code of the frontier in this folder, as N-K-D.json."
_PLOT_HELP = "Draw the frontier, in a .png, .svg or .pdf file."


def search(
    code: options.CodeNames,
    m: options.M = None,
    q: options.Q = None,
    distance: Annotated[int | None, typer.Option(metavar="D", help=_DISTANCE_HELP)] = None,
    min_k: Annotated[int | None, typer.Option(metavar="K", help=_MIN_K_HELP)] = None,
    qubits: options.Qubits = False,
    max_weight: Annotated[int | None, typer.Option(metavar="W", help=_MAX_WEIGHT_HELP)] = None,
    time: options.TimeLimit = 60,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    seed: options.Seed = None,
    file: options.OutputFile = None,
    frontier: Annotated[str | None, typer.Option(metavar="FOLDER", help=_FRONTIER_HELP)] = None,
    plot: Annotated[str | None, typer.Option(metavar="FILE", help=_PLOT_HELP)] = None,
    complete: options.Complete = False,
    budget: options.Budget = None,
    pairing: options.Pairing = "auto",
    polynomial: options.Polynomial = None,
    format: options.Format = None,
    as_json: options.Json = False,
) -> None:
    """Look for the extension with the best certified distance.

    The distance is at least the binary code's, unless --min-k is above the binary k or the field
    is odd. For a larger distance, k may fall as far as --min-k; the frontier lists the codes in
    between. The best one is saved even if it misses the target, which gives the exit status 1, and
    even after Ctrl-C.

    Example: snfcss search pp160 -m 2 --qubits --max-weight 10 --distance 14 -o code.json
    """
    options.check_time_and_jobs(time, jobs)
    options.check_at_least(1, distance=distance, max_weight=max_weight)
    options.check_at_least(0, min_k=min_k, seed=seed)
    if max_weight is not None and not qubits:
        raise InputError("--max-weight counts the qubits of a check, so it needs --qubits")
    size = options.field_size(m, q)
    inputs = [*code, pairing]
    destination = None if file is None else options.checked_output_target(file, size, inputs)
    folder = None if frontier is None else _checked_folder(frontier)
    picture = None if plot is None else options.checked_picture_path(plot, inputs)
    outputs = [*(destination.paths if destination else []), *filter(None, [folder, picture])]
    if len({path.resolve() for path in outputs}) < len(outputs):
        raise InputError("-o, --frontier and --plot must have different names")
    space = options.load_space(code, format, size, pairing, polynomial)
    extensions = options.chosen_extensions(space, complete, budget)
    if destination is not None:
        _check_format_keeps_result(destination, space, qubits=qubits)

    worker_error = None
    with cluster.connect(scheduler, jobs) as workers, report_display():
        try:
            result = snfcss.search(
                extensions,
                distance=distance,
                min_k=min_k,
                qubits=qubits,
                max_weight=max_weight,
                time_limit=time,
                seed=seed,
                **workers,
            )
        except snfcss.WorkerError as error:
            worker_error = error
            result = error.result

    saved = _save(result, destination, folder, picture)
    search_output.print_result(space, result, saved, as_json=as_json)

    if worker_error is not None:
        raise worker_error
    if result.reason == "interrupted":
        raise typer.Exit(output.INTERRUPTED)
    raise typer.Exit(output.DONE if result.meets_target else output.ANSWER_IS_NO)


def _check_format_keeps_result(
    destination: "SaveTarget", space: "SolutionSpace", *, qubits: bool
) -> None:
    """Write some extension in memory: a format that cannot hold one must not waste the search."""
    from snfcss.field.field import size_of

    field = space.field
    if field.characteristic == 2:
        assignment = snfcss.SeparableAssignment(
            space.code, field.m, seed=0, polynomial=field.polynomial
        )
        trial = assignment.extension
    elif space:
        trial = space.sample(seed=0)
    else:  # No extension is known yet, so only the field can be tried.
        if format_polynomial := destination.writer.format.polynomial:
            format_polynomial(size_of(field))
        return
    destination.file_contents(trial)
    if qubits and destination.writer.with_format_polynomial(trial) is not trial:
        raise InputError(
            f"{destination.name}: this format has another polynomial, which would change the "
            "binary image; save to a .json or .npz file"
        )


def _checked_folder(name: str) -> Path:
    """Refuse a folder that cannot be written to, or be made."""
    from snfcss.formats.files.atomic import check_writable
    from snfcss.formats.files.source import as_path

    folder = as_path(name)
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--frontier names a folder, but {folder} is a file")
    check_writable([folder / "N-K-D.json" if folder.exists() else folder])
    return folder


def _save(
    result: "SearchResult",
    destination: "SaveTarget | None",
    folder: Path | None,
    picture: Path | None,
) -> search_output.Saved:
    from snfcss.formats.files.atomic import report_write_errors
    from snfcss.plotting.figures import save_picture

    if destination is not None:
        options.save_to_target(result.extension, destination)
    point_files: list[str | None] = [None] * len(result.frontier)
    if folder is not None:
        with report_write_errors(folder):
            folder.mkdir(exist_ok=True)
        n = length_of(result.extension, qubits=result.qubits)
        for number, point in enumerate(result.frontier):
            path = folder / f"{n}-{point.distance.k}-{point.distance.lower}.json"
            snfcss.save(point.extension, path)
            point_files[number] = str(path)
    if picture is not None:
        save_picture(snfcss.plot_frontier(result), picture)
    return search_output.Saved(None if destination is None else str(destination.name), point_files)
