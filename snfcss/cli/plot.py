"""`snfcss plot`: one of four pictures, chosen by the input and the options."""

import os
from typing import TYPE_CHECKING, Annotated, Any

import typer

import snfcss
from snfcss._util.wording import escape_unprintable
from snfcss.cli import cluster, options, output
from snfcss.errors import InputError

if TYPE_CHECKING:
    from snfcss.solutions.space import SolutionSpace

_Inputs = Annotated[
    list[str],
    typer.Argument(
        metavar="EXT|CODE|CSV",
        help="An extension, a binary code, or any number of CSV files from `simulate`.",
    ),
]
_OutputFile = Annotated[
    str,
    typer.Option("-o", "--output", metavar="FILE", help="Save to this .png, .svg or .pdf file."),
]
_Congruences = Annotated[
    bool,
    typer.Option("--congruences", help="Draw the pattern of A, the matrix of the congruences."),
]
_Tally = Annotated[
    str | None,
    typer.Option(
        metavar="k|k,d",
        help="Draw how many classes have each k, or each k,d: k and exact distance.",
    ),
]
_M = Annotated[
    int | None,
    typer.Option(
        "-m",
        metavar="M",
        help="For --tally and --congruences, the field is GF(2^M). "
        "The default is 8, or the extension's.",
    ),
]
_Limit = Annotated[int | None, typer.Option(metavar="L", help="Count only the first L classes.")]


def plot(
    input_names: _Inputs,
    output_file: _OutputFile,
    congruences: _Congruences = False,
    tally: _Tally = None,
    m: _M = None,
    q: options.Q = None,
    limit: _Limit = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    pairing: options.Pairing = "auto",
    format: options.Format = None,
) -> None:
    """Draw the matrices coloured by exponent, the congruences, a tally, or error rates.

    Example: snfcss plot qc136.json -o qc136.png
    """
    from snfcss.plotting.figures import save_picture
    from snfcss.solutions.sequence import members_of

    if tally is None:
        _refuse_options_of_tally(
            {"--limit": limit} if congruences else {"--limit": limit, "-m": m, "-q": q}, scheduler
        )
    elif congruences:
        raise InputError("--congruences and --tally are two pictures; give one of them")
    options.check_time_and_jobs(time=None, jobs=jobs)
    options.check_at_least(1, limit=limit)
    path = options.checked_picture_path(output_file, input_names)

    if _holds_error_rates(input_names[0]):
        if congruences or tally is not None:
            raise InputError(
                f"{input_names[0]} holds error rates; --congruences and --tally take a code"
            )
        figure = snfcss.plot_error_rates(snfcss.load_error_rates(*input_names))
    elif congruences:
        figure = snfcss.plot_congruences(_load_space(input_names, format, m, q, pairing))
    elif tally is not None:
        space = _load_space(input_names, format, m, q, pairing)
        members_of(space).require_member()
        with cluster.connect(scheduler, jobs) as workers:
            counts = snfcss.tally(space.classes, tally, limit=limit, **workers)
            title = _tally_title(space, counts)
            output.note_if_incomplete(space, "enumerate --complete")
            figure = snfcss.plot_tally(counts, title=title)
    else:
        figure = snfcss.plot_matrices(options.load_subject(input_names, format))
    save_picture(figure, path)
    print(escape_unprintable(str(path)))


def _refuse_options_of_tally(values: dict[str, int | str | None], scheduler: str | None) -> None:
    """Refuse the options that would have no effect without --tally."""
    for flag, value in values.items():
        if value is not None:
            raise InputError(
                f"{flag} goes with --tally; to draw an extension, save one and name it"
            )
    if scheduler is not None:
        raise InputError("--scheduler goes with --tally")


def _holds_error_rates(name: str) -> bool:
    """Whether a name is that of a CSV file from `simulate`."""
    from snfcss.formats.files.source import Source, as_path
    from snfcss.simulation.sinter_csv import is_sinter_csv

    is_file = os.path.isfile(as_path(name))  # noqa: PTH113 (Path.is_file can raise.)
    return is_file and is_sinter_csv(Source(name))


def _load_space(
    input_names: list[str], format: str | None, m: int | None, q: str | None, pairing: str
) -> "SolutionSpace":
    """Return the solution space of a code, or of the code under an extension."""
    from snfcss.field.field import size_of

    size = options.field_size(m, q)
    subject = options.load_subject(input_names, format)
    if isinstance(subject, snfcss.CSSCode):
        return options.space_of(subject, size, pairing)
    if m is None and q is None:
        size = size_of(subject.field)
    return options.space_of(subject.code, size, pairing)


def _tally_title(space: "SolutionSpace", counts: dict[Any, int]) -> str:
    """Say which classes were counted, of which code and over which field."""
    class_count = sum(counts.values())
    if class_count < space.classes.size:
        classes = f"The first {class_count:,} of the classes"
    elif class_count > 1:
        classes = f"All {class_count:,} classes"
    else:
        classes = "The one class"
    code_name = space.code.name or "the code"
    caveat = "" if space.is_complete else " (one pairing)"
    return f"{classes} of {code_name} over {space.field}{caveat}"
