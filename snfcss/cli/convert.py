"""`snfcss convert`."""

import json
from typing import TYPE_CHECKING, Annotated

import typer

import snfcss
from snfcss._util.wording import escape_unprintable, quote_for_message
from snfcss.cli import options, output
from snfcss.errors import InputError
from snfcss.formats import table

if TYPE_CHECKING:
    from snfcss.codes.css import CSSCode
    from snfcss.codes.extension import Extension
    from snfcss.formats.save import Writer

_OUTPUT = (
    f"The name picks the format: {', '.join(table.BY_SUFFIX)}, or a name with Gamma for gd-css. "
    "Where each matrix has its own file, h.mtx stands for h_X.mtx and h_Z.mtx; or give -o twice."
)
_TO = (
    f"The format to write, whatever the name: {', '.join(table.WRITTEN)}. "
    "Without -o, a format that is one file of text is printed."
)
_IMAGE = "Write the binary image of an extension: the code on m·n qubits."
_POLYNOMIAL = "Change to this primitive polynomial, by an isomorphism of the field."


def convert(
    subject: options.Subject,
    files: Annotated[
        list[str] | None, typer.Option("-o", "--output", metavar="FILE", help=_OUTPUT)
    ] = None,
    to: Annotated[str | None, typer.Option(metavar="NAME", help=_TO)] = None,
    image: Annotated[bool, typer.Option("--binary-image", help=_IMAGE)] = False,
    polynomial: Annotated[str | None, typer.Option(metavar="P", help=_POLYNOMIAL)] = None,
    format: options.Format = None,
    input_polynomial: options.InputPolynomial = None,
    as_json: options.Json = False,
) -> None:
    """Write a code or an extension in another format.

    --format names the format of the input, and --to that of the output.

    Example: snfcss convert qc136.json -o qc136.g
    """
    from snfcss.codes.extension import as_extension
    from snfcss.formats.save import checked_target, checked_writer, is_binary

    if not files and to is None:
        raise InputError("give -o FILE to write a file, or --to NAME to print a format")
    if len(files := files or []) > 2:
        raise InputError(f"-o names one file, or two, but {len(files)} were given")
    content = options.load_any(subject, format, input_polynomial)
    if polynomial is not None:
        content = as_extension(content).with_polynomial(polynomial)
    if image and isinstance(content, snfcss.Extension):
        content = content.binary_image()
    target = checked_target(*files, format=to, is_binary=is_binary(content)) if files else None
    writer = target.writer if target else checked_writer(str(to), is_binary=is_binary(content))
    if polynomial is not None and writer.converted(content) != content:
        raise InputError(
            f"this format has its own polynomial, so it cannot take {quote_for_message(polynomial)}"
        )
    if target is None:
        print(_as_text(writer, content), end="")
        output.note_if_converted(content, writer.converted(content))
        return
    options.protect_inputs(target.paths, subject)
    options.save(content, target)
    names = list(map(str, target.paths))
    print(json.dumps({"files": names}) if as_json else "\n".join(map(escape_unprintable, names)))


def _as_text(writer: "Writer", content: "CSSCode | Extension") -> str:
    if writer.format.files > 1 or not (data := writer.contents(content)[0]).isascii():
        raise InputError("this format is not one file of text, so it needs -o FILE")
    return data.decode()
