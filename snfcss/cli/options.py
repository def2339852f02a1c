"""The arguments that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import snfcss
from snfcss._util.arguments import checked_integer
from snfcss.cli import output
from snfcss.errors import InputError
from snfcss.formats import table

if TYPE_CHECKING:
    from snfcss.codes.css import CSSCode
    from snfcss.codes.extension import Extension
    from snfcss.formats.save import Target
    from snfcss.solutions.space import SolutionSpace

Code = Annotated[
    list[str],
    typer.Argument(
        metavar="CODE",
        help="One file, two files (H_X, then H_Z), a folder or an archive, or a built-in name: "
        "paper, steane, toric:L, gross, qc136, apm9216, apm39000. --format lists the formats.",
    ),
]
Subject = Annotated[
    list[str],
    typer.Argument(
        metavar="EXT|CODE",
        help="An extension or a binary code: one file, two files (X, then Z) or a built-in name.",
    ),
]
Format = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="The format of the input, where its content does not settle it: "
        f"{', '.join(table.READ)}. After pauli and supports, :N gives the number of qubits.",
    ),
]
InputPolynomial = Annotated[
    str | None,
    typer.Option(
        metavar="P", help="The polynomial of an input that does not state one: alist or gd-css."
    ),
]
M = Annotated[int, typer.Option("-m", metavar="M", help="The field is GF(2^M).")]
Pairing = Annotated[
    str,
    typer.Option(
        metavar="P",
        help="Which columns cancel where two checks share more than two. 'auto' looks for pairs "
        "that leave many classes. 'adjacent' takes the first with the second, the third with the "
        "fourth. Or name a file: a saved extension, or the output of `analyze --json`.",
    ),
]
Polynomial = Annotated[
    str | None,
    typer.Option(
        metavar="P",
        help="A primitive polynomial in place of Conway's: 285, 0x11d or x^8+x^4+x^3+x^2+1.",
    ),
]
Classes = Annotated[
    bool,
    typer.Option("--classes", help="Take only the smallest member of each class of rescalings."),
]
NoK = Annotated[
    bool, typer.Option("--no-k", help="Do not compute k, which can be slow for a large code.")
]
Seed = Annotated[
    int | None,
    typer.Option(
        metavar="S", help="Gives the same extension again. Without it, one is drawn and shown."
    ),
]
Output = Annotated[
    str | None,
    typer.Option(
        "-o",
        "--output",
        metavar="EXT",
        help="Save to this .json or .npz file, or in another format: see `convert`.",
    ),
]
Time = Annotated[
    float,
    typer.Option(metavar="SECONDS", help="The time limit, or inf. Compiling does not count."),
]
Jobs = Annotated[
    int | None, typer.Option(metavar="N", help="How many cores to use. The default is all.")
]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Work on the Dask cluster with this scheduler."),
]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]


def load_any(
    subject: list[str], format: str | None, polynomial: str | None = None
) -> "CSSCode | Extension":
    """Return the extension or the code that an argument names."""
    from snfcss.load import load_code_or_extension

    return load_code_or_extension(*at_most_two(subject), format=format, polynomial=polynomial)


def space(
    code: list[str], format: str | None, m: int, pairing: str, polynomial: str | None = None
) -> "SolutionSpace":
    """Return the solution space that the shared arguments describe."""
    from snfcss.formats.pairing_file import load_pairing

    binary = snfcss.load_code(*at_most_two(code), format=format)
    return snfcss.SolutionSpace(
        binary, m, pairing=load_pairing(pairing, binary), polynomial=polynomial
    )


def target(file: str | Path, m: int, inputs: list[str]) -> "Target":
    """Return where -o saves an extension, if it can, and if that is none of the inputs."""
    from snfcss.formats.save import checked_target

    found = checked_target(file, is_binary=m == 1)
    protect_inputs(found.paths, inputs)
    return found


def protect_inputs(outputs: list[Path], inputs: list[str]) -> None:
    """Refuse to write over a file that is read."""
    from snfcss.formats.files.source import as_path
    from snfcss.formats.loading.folders import files_read

    read = [path for name in inputs for path in files_read(as_path(name))]
    for path in outputs:
        if any(_is_same_file(other, path) for other in read):
            raise InputError(f"{path} is the input; give -o another name")


def save(subject: "CSSCode | Extension", where: "Target") -> None:
    """Save to the target of -o, and say so if that changed the polynomial."""
    written = where.writer.converted(subject)
    where.write(written)
    output.note_if_converted(subject, written)


def check_effort(time: float | None, jobs: int | None) -> None:
    """Refuse a bad --time or --jobs by its name, before any work."""
    from snfcss._runtime.clock import checked_seconds
    from snfcss._runtime.workers import checked_jobs

    checked_seconds(time, "--time")
    checked_jobs(jobs, "--jobs")


def check_least(least: int, **values: int | None) -> None:
    """Refuse an integer option that is too small, by its name."""
    for name, value in values.items():
        if value is not None:
            checked_integer(value, f"--{name.replace('_', '-')}", least=least)


def at_most_two(code: list[str]) -> list[str]:
    """Return the names of a code or an extension, if there are not too many."""
    if len(code) > 2:
        raise InputError(f"a code is one file, two files or a name, but {len(code)} were given")
    return code


def _is_same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:
        return False
