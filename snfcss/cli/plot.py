"""`snfcss plot`."""

from typing import Annotated, Any

import typer

import snfcss
from snfcss._arguments import integer, printable
from snfcss.cli import options, output
from snfcss.errors import InputError

_OUTPUT = "Save to this .png, .svg or .pdf file."
_CONGRUENCES = "Draw the pattern of A, the matrix of the congruences."
_TALLY = "Draw how many classes have each k, or each k,d: k and exact distance."
_LIMIT = "Count only the first L classes."
_M = "For --tally and --congruences, the field is GF(2^M). The default is 8, or the extension's."


def plot(
    subject: options.Subject,
    file: Annotated[str, typer.Option("-o", "--output", metavar="FILE", help=_OUTPUT)],
    congruences: Annotated[bool, typer.Option("--congruences", help=_CONGRUENCES)] = False,
    tally: Annotated[str | None, typer.Option(metavar="k|k,d", help=_TALLY)] = None,
    m: Annotated[int | None, typer.Option("-m", metavar="M", help=_M)] = None,
    limit: Annotated[int | None, typer.Option(metavar="L", help=_LIMIT)] = None,
    jobs: options.Jobs = None,
    pairing: options.Pairing = "auto",
    format: options.Format = None,
) -> None:
    """Draw the two matrices coloured by exponent, the congruences, or a tally of the classes.

    Example: snfcss plot qc136.json -o qc136.png
    """
    from snfcss.formats.figures import check_picture_name, save_picture
    from snfcss.formats.pairing_file import load_pairing
    from snfcss.formats.source import as_path

    if congruences and tally is not None:
        raise InputError("--congruences and --tally are two pictures; give one of them")
    if tally is None and (limit is not None or (m is not None and not congruences)):
        option = "-m" if limit is None else "--limit"
        raise InputError(f"{option} goes with --tally; to draw an extension, save one and name it")
    options.check_effort(None, jobs)
    limit = None if limit is None else integer(limit, "--limit", least=1)
    check_picture_name(path := as_path(file))
    options.protect_inputs([path], subject)
    content = options.load_any(subject, format)
    if congruences or tally is not None:
        code, own_m = (
            (content, 8) if isinstance(content, snfcss.CSSCode) else (content.code, content.field.m)
        )
        m = own_m if m is None else m
        space = snfcss.SolutionSpace(code, m, pairing=load_pairing(pairing, code))
        figure = (
            snfcss.plot_congruences(space) if tally is None else _tally(space, tally, limit, jobs)
        )
    else:
        figure = snfcss.plot_matrices(content)
    save_picture(figure, path)
    print(printable(str(path)))


def _tally(space: "snfcss.SolutionSpace", by: str, limit: int | None, jobs: int | None) -> Any:
    counts = snfcss.tally(space.classes, by, limit=limit, jobs=jobs)
    total = sum(counts.values())
    share = f"All {total:,} classes" if total > 1 else "The one class"
    if total < space.classes.size:
        share = f"The first {total:,} of the classes"
    scope = "" if space.is_complete else " (one pairing)"
    title = f"{share} of {space.code.name or 'the code'} over {space.field}{scope}"
    output.note_if_incomplete(space)
    return snfcss.plot_tally(counts, title=title)
