"""`snfcss verify`: whether a saved extension is orthogonal.

Loading is the whole check, since every `Extension` multiplies H_Γ·H_Δᵀ out as it is made.
"""

from typing import TYPE_CHECKING, Annotated

import typer

import snfcss
from snfcss._util.wording import count_with_noun, escape_unprintable
from snfcss.cli import options, output

if TYPE_CHECKING:
    from snfcss.codes.extension import Extension

# With the lines around them, these fit a terminal of 24 lines.
_MAX_LISTED_PAIRS = 20

_Files = Annotated[
    list[str],
    typer.Argument(
        metavar="EXT", help="An extension in any format: one file, or two (H_Γ, then H_Δ)."
    ),
]


def verify(
    files: _Files,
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
        _print_invalid(name, error.pairs, as_json=as_json)
        raise typer.Exit(output.ANSWER_IS_NO) from None
    _print_valid(name, extension, as_json=as_json)


def _print_valid(name: str, extension: "Extension", *, as_json: bool) -> None:
    """Print the verdict with the sizes, which show that the file was read as it was meant."""
    code = extension.code
    field = extension.field
    if as_json:
        sizes = {"n": code.n, "m": field.m, "q": field.order, "polynomial": field.polynomial}
        output.print_json({"valid": True, "failing_pairs": [], **sizes})
        return
    columns = count_with_noun(code.n, "column")
    x_checks = count_with_noun(code.hx.shape[0], "X check")
    z_checks = count_with_noun(code.hz.shape[0], "Z check")
    print(f"valid: {name} is orthogonal over {field} ({columns}, {x_checks}, {z_checks})")


def _print_invalid(name: str, pairs: tuple[tuple[int, int], ...], *, as_json: bool) -> None:
    """Print the verdict with the pairs of an X check and a Z check that are not orthogonal."""
    if as_json:
        output.print_json({"valid": False, "failing_pairs": pairs})
        return
    print(f"invalid: {name} is not orthogonal in {count_with_noun(len(pairs), 'pair')} of checks")
    for x_check, z_check in pairs[:_MAX_LISTED_PAIRS]:
        print(f"  X check {x_check} and Z check {z_check}")
    if len(pairs) > _MAX_LISTED_PAIRS:
        print(f"  and {len(pairs) - _MAX_LISTED_PAIRS:,} more, which --json lists")
