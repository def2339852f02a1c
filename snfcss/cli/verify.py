"""`snfcss verify`."""

from typing import Annotated

import typer

import snfcss
from snfcss._util.wording import count_with_noun, escape_unprintable
from snfcss.cli import options, output

_FILES = "An extension in any format: one file, or two (H_Γ, then H_Δ)."
_MOST_LISTED = 20


def verify(
    files: Annotated[list[str], typer.Argument(metavar="EXT", help=_FILES)],
    format: options.Format = None,
    input_polynomial: options.InputPolynomial = None,
    as_json: options.Json = False,
) -> None:
    """Check a saved extension by multiplying it out in the field.

    The solver takes no part. If some checks are not orthogonal, they are listed (counting from 0)
    and the exit status is 1.

    Example: snfcss verify qc136.json
    """
    name = escape_unprintable(" with ".join(options.at_most_two(files)))
    try:
        extension = snfcss.load_extension(*files, format=format, polynomial=input_polynomial)
    except snfcss.NotOrthogonalError as error:
        _report_failure(name, error.pairs, as_json)
        raise typer.Exit(1) from None
    code, field = extension.code, extension.field
    if as_json:
        sizes = {"n": code.n, "m": field.m, "polynomial": field.polynomial}
        output.print_json({"valid": True, "failing_pairs": [], **sizes})
    else:
        x, z = (
            count_with_noun(code.hx.shape[0], "X check"),
            count_with_noun(code.hz.shape[0], "Z check"),
        )
        columns = count_with_noun(code.n, "column")
        print(f"valid: {name} is orthogonal over {field} ({columns}, {x}, {z})")


def _report_failure(name: str, pairs: tuple[tuple[int, int], ...], as_json: bool) -> None:
    if as_json:
        output.print_json({"valid": False, "failing_pairs": pairs})
        return
    print(f"invalid: {name} is not orthogonal in {count_with_noun(len(pairs), 'pair')} of checks")
    for x, z in pairs[:_MOST_LISTED]:
        print(f"  X check {x} and Z check {z}")
    if len(pairs) > _MOST_LISTED:
        print(f"  and {len(pairs) - _MOST_LISTED:,} more, which --json lists")
