"""The arguments that several commands share: first their declarations, then their use.

A declaration is an annotated type, which a command gives to a parameter. Where the declaration
names no flag, Typer takes it from the parameter's name: `pairing` becomes `--pairing`.
"""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import snfcss
from snfcss._util import limits
from snfcss._util.arguments import checked_integer
from snfcss._util.wording import quote_for_message
from snfcss.cli import output
from snfcss.errors import InputError, LimitError
from snfcss.formats import table

if TYPE_CHECKING:
    from snfcss.codes.css import CSSCode
    from snfcss.codes.extension import Extension
    from snfcss.field.sizes import FieldSize
    from snfcss.formats.save import SaveTarget
    from snfcss.solutions.extension_set import ExtensionSet
    from snfcss.solutions.space import SolutionSpace

# These bounds admit every q within the limits, and keep a power cheap to compute.
_MOST_BITS_COMPUTED = 1_000_000
_ORDER = re.compile(r"(?P<base>-?[0-9]{1,4000})|(?P<prime>[0-9]{1,200})(\^|\*\*)(?P<m>[0-9]{1,5})")

# What to read.
CodeNames = Annotated[
    list[str],
    typer.Argument(
        metavar="CODE",
        help="One file, two files (H_X, then H_Z), a folder or an archive, or a built-in name: "
        "paper, steane, toric:L, gross, qc136, pp160, apm9216, apm39000. "
        "--format lists the formats.",
    ),
]
SubjectNames = Annotated[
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
        f"{', '.join(table.READABLE_FORMATS)}. "
        "After pauli and supports, :N gives the number of qubits.",
    ),
]
InputPolynomial = Annotated[
    str | None,
    typer.Option(
        metavar="P", help="The polynomial of an input that does not state one: alist or gd-css."
    ),
]

# Which solutions to take.
M = Annotated[
    int | None, typer.Option("-m", metavar="M", help="The field is GF(2^M). The default is 8.")
]
Q = Annotated[
    str | None,
    typer.Option(
        "-q",
        metavar="Q",
        help="In place of -m, the field is GF(Q): a prime power such as 9 or 3^5.",
    ),
]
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
        help="A primitive polynomial in place of Conway's: 285, 0x11d or x^2+2x+2.",
    ),
]
Classes = Annotated[
    bool,
    typer.Option("--classes", help="Take only the smallest member of each class of rescalings."),
]
Complete = Annotated[
    bool,
    typer.Option(
        "--complete",
        help="Use every extension, and not only those of one pairing. This differs only where two "
        "checks share more than two columns.",
    ),
]
Budget = Annotated[
    int | None,
    typer.Option(
        metavar="STEPS",
        help="With --complete, the most steps that counting the extensions may take. "
        f"The default is {limits.CELL_BUDGET}.",
    ),
]
Seed = Annotated[
    int | None,
    typer.Option(
        metavar="S", help="Gives the same extension again. Without it, one is drawn and shown."
    ),
]

# What to count.
Qubits = Annotated[
    bool,
    typer.Option(
        "--qubits", help="Count the qubits of the light binary image in n, k and d, not symbols."
    ),
]

# How much work to do, and where.
NoK = Annotated[
    bool, typer.Option("--no-k", help="Do not compute k, which can be slow for a large code.")
]
TimeLimit = Annotated[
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

# What to write.
OutputFile = Annotated[
    str | None,
    typer.Option(
        "-o",
        "--output",
        metavar="EXT",
        help="Save to this .json or .npz file, or in another format: see `convert`.",
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]


def at_most_two(names: list[str]) -> list[str]:
    """Return the names that were given for a code or an extension, unless there are too many."""
    if len(names) > 2:
        raise InputError(f"a code is one file, two files or a name, but {len(names)} were given")
    return names


def load_subject(
    names: list[str], format: str | None, polynomial: str | None = None
) -> "CSSCode | Extension":
    """Load the code or the extension that the argument EXT|CODE names."""
    from snfcss.load import load_code_or_extension

    return load_code_or_extension(*at_most_two(names), format=format, polynomial=polynomial)


def field_size(m: int | None, q: str | None) -> "FieldSize":
    """Return the size of the field that -m or -q names."""
    from snfcss.field.sizes import checked_size

    if q is None:
        return checked_size(m, None)
    if m is not None:
        raise InputError("give -m for GF(2^m) or -q for GF(q), but not both")
    match = _ORDER.fullmatch(q.strip())
    if match is None:
        raise InputError(f"-q must be a prime power such as 9 or 3^5, not {quote_for_message(q)}")
    base = int(match["base"] or match["prime"])
    exponent = int(match["m"] or 1)
    if base.bit_length() * exponent > _MOST_BITS_COMPUTED:
        raise LimitError(f"-q {quote_for_message(q)} is far past the limit on the size of a field")
    return checked_size(None, base**exponent)


def field_flag(space: "SolutionSpace | ExtensionSet") -> str:
    """Return the option that names a space's field, for a command that we suggest."""
    return f"-q {space.q}" if space.q % 2 else f"-m {space.m}"


def load_space(
    names: list[str],
    format: str | None,
    size: "FieldSize",
    pairing: str,
    polynomial: str | None = None,
) -> "SolutionSpace":
    """Load the code that the argument CODE names, and return its solution space."""
    return space_of(snfcss.load_code(*at_most_two(names), format=format), size, pairing, polynomial)


def space_of(
    code: "CSSCode", size: "FieldSize", pairing: str, polynomial: str | None = None
) -> "SolutionSpace":
    """Return the solution space of a code, with the pairing that --pairing names."""
    from snfcss.formats.pairing_file import load_pairing

    # The limit on m must be checked before 2^m is computed.
    m, q = (None, size.order) if size.is_odd else (size.m, None)
    pairs = load_pairing(pairing, code)
    return snfcss.SolutionSpace(code, m, q=q, pairing=pairs, polynomial=polynomial)


def chosen_extensions(
    space: "SolutionSpace", complete: bool, budget: int | None
) -> "SolutionSpace | ExtensionSet":
    """Return the space or, if --complete asks for them, all extensions of its code."""
    from snfcss.solutions.extension_set import set_around

    check_at_least(1, budget=budget)
    if budget is not None and not complete:
        raise InputError("--budget goes with --complete")
    return set_around(space, budget) if complete else space


def checked_output_target(file: str | Path, size: "FieldSize", inputs: list[str]) -> "SaveTarget":
    """Return where -o will save an extension. Refuse a name that cannot work, or is an input."""
    from snfcss.field.sizes import BINARY
    from snfcss.formats.save import resolve_target

    destination = resolve_target(file, is_binary=size == BINARY)
    refuse_to_overwrite_inputs(destination.paths, inputs)
    return destination


def checked_picture_path(file: str, inputs: list[str]) -> Path:
    """Return where a picture will be saved. Refuse a name that cannot work, or is an input."""
    from snfcss.formats.files.source import as_path
    from snfcss.plotting.figures import check_picture_name

    path = as_path(file)
    check_picture_name(path)
    refuse_to_overwrite_inputs([path], inputs)
    return path


def refuse_to_overwrite_inputs(outputs: list[Path], inputs: list[str]) -> None:
    """Refuse an output that is one of the files read. One input may stand for several files."""
    from snfcss.formats.files.source import as_path
    from snfcss.formats.loading.folders import input_files

    input_paths = [path for name in inputs for path in input_files(as_path(name))]
    for output_path in outputs:
        if any(_is_same_file(input_path, output_path) for input_path in input_paths):
            raise InputError(f"{output_path} is the input; give -o another name")


def save_to_target(subject: "CSSCode | Extension", destination: "SaveTarget") -> None:
    """Save to the target of -o, and say so if its format needed another polynomial."""
    converted_subject = destination.writer.with_format_polynomial(subject)
    destination.write(converted_subject)
    output.note_if_converted(subject, converted_subject)


def check_time_and_jobs(time: float | None, jobs: int | None) -> None:
    """Refuse a bad --time or --jobs, naming the flag where the library would name a parameter."""
    from snfcss._runtime.clock import checked_seconds
    from snfcss._runtime.workers import checked_jobs

    checked_seconds(time, "--time")
    checked_jobs(jobs, "--jobs")


def check_at_least(least: int, **values: int | None) -> None:
    """Refuse any integer option below `least`. The keyword `min_k` stands for the flag --min-k."""
    for name, value in values.items():
        if value is not None:
            flag = "--" + name.replace("_", "-")
            checked_integer(value, flag, least=least)


def _is_same_file(first: Path, second: Path) -> bool:
    """Whether both paths exist and lead to one file."""
    try:
        return first.samefile(second)
    except OSError:
        return False
