"""`snfcss convert`: a code or an extension in another format."""

from typing import TYPE_CHECKING, Annotated

import typer

import snfcss
from snfcss._util.wording import escape_unprintable, quote_for_message
from snfcss.cli import options, output, submission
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
_Light = Annotated[
    bool,
    typer.Option(
        "--light", help="With --binary-image, take the lightest rows that each check has."
    ),
]
_Authors = Annotated[
    list[str] | None,
    typer.Option(
        "--author", metavar="NAME", help="For --to leaderboard, an author. Give it once for each."
    ),
]
_Construction = Annotated[
    str | None, typer.Option(metavar="TEXT", help="For --to leaderboard, how the code was built.")
]
_Time = Annotated[
    float | None,
    typer.Option(
        metavar="SECONDS",
        help="For --to leaderboard, the time limit on finding the distance, or inf. "
        f"The default is {submission.DEFAULT_SECONDS}.",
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
    light: _Light = False,
    authors: _Authors = None,
    construction: _Construction = None,
    time: _Time = None,
    polynomial: _NewPolynomial = None,
    format: options.Format = None,
    input_polynomial: options.InputPolynomial = None,
    as_json: options.Json = False,
) -> None:
    """Write a code or an extension in another format.

    --format names the format of the input, and --to that of the output. The leaderboard takes qubit
    codes, so of an extension it gets the light image, unless --binary-image asks for the plain one.

    Example: snfcss convert qc136.json -o qc136.g
    """
    from snfcss.codes.binary_image import weights_of
    from snfcss.formats.save import fits_binary_format, resolve_target, writer_for

    if not output_files and output_format is None:
        raise InputError("give -o FILE to write a file, or --to NAME to print a format")
    if output_files and len(output_files) > 2:
        raise InputError(f"-o names one file, or two, but {len(output_files)} were given")
    is_submission = output_format is not None and output_format.lower() == "leaderboard"
    submission.check_options(authors, construction, time, is_wanted=is_submission)
    if is_submission and not binary_image:
        binary_image = light = True
    if light and not binary_image:
        raise InputError("--light goes with --binary-image")

    source = options.load_subject(input_names, format, input_polynomial)
    if polynomial is not None:
        source = _with_polynomial(source, polynomial)
    image = None
    if binary_image and isinstance(source, snfcss.Extension):
        image = source.binary_image(light=light)
    subject = source if image is None else image

    def checked(writer: "Writer") -> "Writer":
        _check_polynomial_is_kept(writer, subject, polynomial)
        if authors:
            return submission.with_claims(writer, source, authors, construction, time)
        return writer

    if output_files:
        target = resolve_target(
            *output_files, format=output_format, is_binary=fits_binary_format(subject)
        )
        target = target._replace(writer=checked(target.writer))
        options.refuse_to_overwrite_inputs(target.paths, input_names)
        options.save_to_target(subject, target)
        _print_file_names(target, image if light else None, as_json=as_json)
    else:
        assert output_format is not None
        writer = checked(writer_for(output_format, is_binary=fits_binary_format(subject)))
        print(_as_text(writer, subject), end="")
        output.note_if_converted(subject, writer.with_format_polynomial(subject))
    if image is not None:
        kind = "light" if light else "plain"
        output.print_message("note", f"the {kind} image has {image.n} qubits, {weights_of(image)}")


def _with_polynomial(subject: "CSSCode | Extension", polynomial: str) -> "Extension":
    from snfcss.codes.extension import as_extension

    extension = as_extension(subject)
    changed = extension.with_polynomial(polynomial)
    if changed is not extension and extension.provenance.get("qubits"):
        output.print_message(
            "warning", "another polynomial gives another binary image than the search described"
        )
    return changed


def _check_polynomial_is_kept(
    writer: "Writer", subject: "CSSCode | Extension", polynomial: str | None
) -> None:
    """Refuse a --polynomial that the format would replace by its own."""
    if polynomial is not None and writer.with_format_polynomial(subject) != subject:
        raise InputError(
            f"this format has its own polynomial, so it cannot take {quote_for_message(polynomial)}"
        )


def _print_file_names(
    target: "SaveTarget", light_image: "CSSCode | None", *, as_json: bool
) -> None:
    from snfcss.codes.binary_image import weights_of

    names = [str(path) for path in target.paths]
    if as_json:
        weights = {} if light_image is None else weights_of(light_image)._asdict()
        output.print_json({"files": names, **weights})
    else:
        print("\n".join(map(escape_unprintable, names)))


def _as_text(writer: "Writer", subject: "CSSCode | Extension") -> str:
    """Return what the format's file would hold, if that can be printed."""
    if writer.format.files == 1:
        contents = writer.file_contents(subject)[0]
        if contents.isascii():
            return contents.decode()
    raise InputError("this format is not one file of text, so it needs -o FILE")
