"""The arguments that several commands share."""

from typing import TYPE_CHECKING, Annotated

import typer

import snfcss
from snfcss.errors import InputError

if TYPE_CHECKING:
    from snfcss.codes.css import CSSCode
    from snfcss.solutions.space import SolutionSpace

Code = Annotated[
    list[str],
    typer.Argument(
        metavar="CODE",
        help="One file, two files (H_X, then H_Z), or a built-in name: paper, steane, toric:L, "
        "gross, qc136, apm9216, apm39000. Files may be leaderboard JSON, Matrix Market, .npz, "
        ".npy, CSV or plain text.",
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
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]


def load(code: list[str]) -> "CSSCode":
    """Return the code that a CODE argument names."""
    if len(code) > 2:
        raise InputError(f"CODE is one file, two files or a name, but {len(code)} were given")
    return snfcss.load_code(*code)


def space(code: list[str], m: int, pairing: str, polynomial: str | None = None) -> "SolutionSpace":
    """Return the solution space that the shared arguments describe."""
    from snfcss.formats.pairing_file import load_pairing

    binary = load(code)
    return snfcss.SolutionSpace(
        binary, m, pairing=load_pairing(pairing, binary), polynomial=polynomial
    )
