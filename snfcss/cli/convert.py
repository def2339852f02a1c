"""`snfcss convert`: a code or an extension in another format."""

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
    from snfcss.formats.save import SaveTarget, Writer

_OutputFiles = Annotated[
    list[str] | None,
    typer.Option(
        "-o",
        "--output",
        metavar="FILE",
        help=f"The name picks the format: {', '.join(table.FORMAT_BY_SUFFIX)}, or a name with "
        "Gamma for gd-css. Where each matrix has its own file, h.mtx stands for h_X.mtx and "
        "h_Z.mtx; or give -o twice.",
    ),
]
_OutputFormat = Annotated[
    str | None,
    typer.Option(
        "--to",
        metavar="NAME",
        help=f"The format to write, whatever the name: {', '.join(table.WRITABLE_FORMATS)}. "
        "Without -o, a format that is one file of text is printed.",
    ),
]
_BinaryImage = Annotated[
    bool,
    typer.Option(
        "--binary-image", help="Write the binary image of an extension: the code on m·n qubits."
    ),
]
_NewPolynomial = Annotated[
    str | None,
    typer.Option(
        metavar="P", help="Change to this primitive polynomial, by an isomorphism of the field."
    ),
]


def convert(
    input_names: options.SubjectNames,
    output_files: _OutputFiles = None,
    output_format: _OutputFormat = None,
    binary_image: _BinaryImage = False,
    polynomial: _NewPolynomial = None,
    format: options.Format = None,
    input_polynomial: options.InputPolynomial = None,
    as_json: options.Json = False,
) -> None:
    """Write a code or an extension in another format.

    --format names the format of the input, and --to that of the output.

    Example: snfcss convert qc136.json -o qc136.g
    """
    from snfcss.codes.extension import as_extension
    from snfcss.formats.save import fits_binary_format, resolve_target, writer_for

    if not output_files and output_format is None:
        raise InputError("give -o FILE to write a file, or --to NAME to print a format")
    if output_files and len(output_files) > 2:
        raise InputError(f"-o names one file, or two, but {len(output_files)} were given")

    subject = options.load_subject(input_names, format, input_polynomial)
    if polynomial is not None:
        subject = as_extension(subject).with_polynomial(polynomial)
    if binary_image and isinstance(subject, snfcss.Extension):
        subject = subject.binary_image()

    if output_files:
        target = resolve_target(
            *output_files, format=output_format, is_binary=fits_binary_format(subject)
        )
        _check_polynomial_is_kept(target.writer, subject, polynomial)
        options.refuse_to_overwrite_inputs(target.paths, input_names)
        options.save_to_target(subject, target)
        _print_file_names(target, as_json=as_json)
    else:
        assert output_format is not None
        writer = writer_for(output_format, is_binary=fits_binary_format(subject))
        _check_polynomial_is_kept(writer, subject, polynomial)
        print(_as_text(writer, subject), end="")
        output.note_if_converted(subject, writer.with_format_polynomial(subject))


def _check_polynomial_is_kept(
    writer: "Writer", subject: "CSSCode | Extension", polynomial: str | None
) -> None:
    """Refuse a --polynomial that the format would replace by its own."""
    if polynomial is not None and writer.with_format_polynomial(subject) != subject:
        raise InputError(
            f"this format has its own polynomial, so it cannot take {quote_for_message(polynomial)}"
        )


def _print_file_names(target: "SaveTarget", *, as_json: bool) -> None:
    names = [str(path) for path in target.paths]
    if as_json:
        output.print_json({"files": names})
    else:
        print("\n".join(map(escape_unprintable, names)))


def _as_text(writer: "Writer", subject: "CSSCode | Extension") -> str:
    """Return what the format's file would hold, if that can be printed."""
    if writer.format.files == 1:
        contents = writer.file_contents(subject)[0]
        if contents.isascii():
            return contents.decode()
    raise InputError("this format is not one file of text, so it needs -o FILE")
