"""`snfcss plot`."""

import os
from typing import Annotated, Any

import typer

import snfcss
from snfcss._util.wording import escape_unprintable
from snfcss.cli import cluster, options, output
from snfcss.errors import InputError

_SUBJECT = "An extension, a binary code, or any number of CSV files from `simulate`."
_OUTPUT = "Save to this .png, .svg or .pdf file."
_CONGRUENCES = "Draw the pattern of A, the matrix of the congruences."
_TALLY = "Draw how many classes have each k, or each k,d: k and exact distance."
_LIMIT = "Count only the first L classes."
_M = "For --tally and --congruences, the field is GF(2^M). The default is 8, or the extension's."


def plot(
    subject: Annotated[list[str], typer.Argument(metavar="EXT|CODE|CSV", help=_SUBJECT)],
    file: Annotated[str, typer.Option("-o", "--output", metavar="FILE", help=_OUTPUT)],
    congruences: Annotated[bool, typer.Option("--congruences", help=_CONGRUENCES)] = False,
    tally: Annotated[str | None, typer.Option(metavar="k|k,d", help=_TALLY)] = None,
    m: Annotated[int | None, typer.Option("-m", metavar="M", help=_M)] = None,
    limit: Annotated[int | None, typer.Option(metavar="L", help=_LIMIT)] = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    pairing: options.Pairing = "auto",
    format: options.Format = None,
) -> None:
    """Draw the matrices coloured by exponent, the congruences, a tally, or error rates.

    Example: snfcss plot qc136.json -o qc136.png
    """
    from snfcss.formats.files.source import as_path
    from snfcss.plotting.figures import check_picture_name, save_picture

    if congruences and tally is not None:
        raise InputError("--congruences and --tally are two pictures; give one of them")
    if tally is None and (limit is not None or (m is not None and not congruences)):
        option = "-m" if limit is None else "--limit"
        raise InputError(f"{option} goes with --tally; to draw an extension, save one and name it")
    if scheduler is not None and tally is None:
        raise InputError("--scheduler goes with --tally")
    options.check_effort(None, jobs)
    options.check_least(1, limit=limit)
    check_picture_name(path := as_path(file))
    options.protect_inputs([path], subject)
    if _is_table(subject[0]):
        if congruences or tally is not None:
            raise InputError(
                f"{subject[0]} holds error rates; --congruences and --tally take a code"
            )
        figure = snfcss.plot_error_rates(snfcss.load_error_rates(*subject))
    elif congruences:
        figure = snfcss.plot_congruences(_space(subject, format, m, pairing))
    elif tally is not None:
        space = _space(subject, format, m, pairing)
        with cluster.connected(scheduler, jobs) as workers:
            figure = _tally(space, snfcss.tally(space.classes, tally, limit=limit, **workers))
    else:
        figure = snfcss.plot_matrices(options.load_any(subject, format))
    save_picture(figure, path)
    print(escape_unprintable(str(path)))


def _is_table(name: str) -> bool:
    from snfcss.formats.files.source import Source, as_path
    from snfcss.simulation.sinter_csv import is_table

    return os.path.isfile(as_path(name)) and is_table(Source(name))  # noqa: PTH113 (Path's can raise)


def _space(
    subject: list[str], format: str | None, m: int | None, pairing: str
) -> "snfcss.SolutionSpace":
    from snfcss.formats.pairing_file import load_pairing

    content = options.load_any(subject, format)
    code, own_m = (
        (content, 8) if isinstance(content, snfcss.CSSCode) else (content.code, content.field.m)
    )
    return snfcss.SolutionSpace(
        code, own_m if m is None else m, pairing=load_pairing(pairing, code)
    )


def _tally(space: "snfcss.SolutionSpace", counts: dict[Any, int]) -> Any:
    total = sum(counts.values())
    share = f"All {total:,} classes" if total > 1 else "The one class"
    if total < space.classes.size:
        share = f"The first {total:,} of the classes"
    scope = "" if space.is_complete else " (one pairing)"
    title = f"{share} of {space.code.name or 'the code'} over {space.field}{scope}"
    output.note_if_incomplete(space)
    return snfcss.plot_tally(counts, title=title)
