"""The table of formats. Detection, `--format`, `--to`, `--help` and the manual all come from it.

To add a format:

1. Write a module in this folder, with those of the functions described on `Format` that apply.
   `kasai_parameters.py` is a short reader to start from, and `gap.py` a short writer.
2. Give it a row in `FORMATS`, beside similar formats: the order is that of the manual and of
   detection. Name each function as `_lazy("module.function")`. It is imported when first called, so
   that `--help` can read the table without loading NumPy.
3. Run tests/formats/test_table.py, which prints the row that docs/formats.md now needs.
4. Add a sample to tests/formats/forms.py, so that it is read and damaged along with the others.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any

from snfcss._util import limits
from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError

if TYPE_CHECKING:
    from snfcss.codes.extension import Extension
    from snfcss.field.sizes import FieldSize
    from snfcss.formats.files.source import Source

# Thirty digits are far past the limit on n, and keep a huge string away from int().
_NAME_WITH_N = re.compile(r"(?P<name>.*):(?P<n>[0-9]{1,30})")


@dataclass(frozen=True)
class Format:
    """A way to store a binary code or an extension, or one of their two matrices.

    Every function is optional. Those for reading take a `Source` (files/source.py), which is one
    file, already unpacked if it was gzipped. It has the first bytes as `head`, all of them as
    `data`, and the decoded `text`. Those for writing return bytes, and never touch the disk.

    Attributes:
        name: What `--format`, `--to` and `format=` take, in lower case.
        description: A phrase in Markdown, for the table in docs/formats.md.
        suffixes: The endings of a file's name that pick this format for writing, in lower case
            and with their dot. Reading never goes by the name.
        recognises: `recognises(source) -> bool` says whether a file is in this format. It is
            called on files of other formats too, so it should look only at the beginning, and
            return False for what is foreign. `detect_format` gives the order of these calls.
            Without it, the format is read only when the user names it.
        is_text: Whether `recognises` looks at the text. Binary formats are tried first, because
            decoding a binary file is an error.
        is_guess: Whether the format has no mark of its own, such as a banner. It is then tried
            last, and an error in reading says which format was guessed.
        read: `read(source)` returns what one file holds, which is one of these:

            - A `CSSCode` or an `Extension`, if the file has the whole code.
            - One binary matrix, as a NumPy array or a SciPy sparse array.
            - One matrix over GF(q), as an `ExponentMatrix`.
            - A `OneSide`: a binary matrix that the file itself calls H_X or H_Z.
            - An `alist.Unoriented` or a `support_lists.SupportLists`, whose meaning depends on
              the other file.

            loading/reading.py makes a code of two matrices, or of a lone (X | Z). For a bad file,
            raise `source.error(cause, line)`, and build a code inside
            `with error_context(source.name)`, so that its errors name the file too. Append to
            `source.notes` whatever was skipped or assumed. A reader of text takes its rows from
            text/margins.py or text/records.py, which skip and note a title. One with a banner of
            its own reads `source.lines()` itself, as matrix_market.py does.
        takes_n: Whether the name may end in :N, for the number of qubits. The call is then
            `read(source, n=N)`.
        is_arrangement: Whether this is no format of files, but says only that one matrix, in
            whatever format, is the stabiliser matrix. It then has no functions.
        members: `members(source)` gives a pair (name, bytes) for each file inside an archive,
            and counts their sizes against `source.budget` before it unpacks them. An archive has
            this and `recognises`, and no `read`.
        write_code: Writes a binary code. If `files` is 1, `write_code(code)` takes the `CSSCode`
            and returns a list with the bytes of the one file. If `files` is 2,
            `write_code(matrix)` is called for H_X and for H_Z. It takes one CSR array of ones,
            and returns the bytes of its file. It raises `InputError` for a code that the format
            cannot hold.
        write_extension: `write_extension(extension)` returns a list with the bytes of each file,
            that of H_Γ first. A format with only this writer gets a binary code as its extension
            to GF(2).
        files: How many files are written: 1, or 2 if each matrix has its own. Any other number
            needs a rule for the names in save.py, as gd-css has.
        polynomial: `polynomial(size)` returns the primitive polynomial that the format's readers
            assume for a `FieldSize`, or refuses that size. An extension is converted to it before
            `write_extension` is called. None means that any will do.
    """

    name: str
    description: str
    suffixes: tuple[str, ...] = ()
    recognises: "Callable[[Source], bool] | None" = None
    is_text: bool = True
    is_guess: bool = False
    read: Callable[..., Any] | None = None
    takes_n: bool = False
    is_arrangement: bool = False
    members: "Callable[[Source], Iterable[tuple[str, bytes]]] | None" = None
    write_code: Callable[..., Any] | None = None
    write_extension: "Callable[[Extension], list[bytes]] | None" = None
    files: int = 1
    polynomial: "Callable[[FieldSize], int] | None" = None

    @property
    def is_read(self) -> bool:
        """Whether `--format` takes it."""
        return bool(self.read or self.members or self.is_arrangement)

    @property
    def is_written(self) -> bool:
        """Whether `--to` takes it."""
        return bool(self.write_code or self.write_extension)


def _import_and_call(reference: str, *arguments: Any, **options: Any) -> Any:
    """Call "module.function". A leading dot makes the module's name relative to this folder."""
    module_name, _, function_name = reference.rpartition(".")
    function = getattr(import_module(module_name, __package__), function_name)
    return function(*arguments, **options)


def _lazy(reference: str, **options: Any) -> Callable[..., Any]:
    """Stand in for "module.function" of this folder, and add these keywords to each call."""
    return partial(_import_and_call, f".{reference}", **options)


_DEFAULT_POLYNOMIAL = partial(_import_and_call, "snfcss.field.primitive.default_polynomial")


def _non_binary_alist(name: str, meaning: str, offset: int) -> Format:
    """Return the row of an alist whose values are the exponents plus `offset`."""
    return Format(
        name,
        f"[Non-binary alist](#alist), in which v means {meaning}",
        read=_lazy("alist.read_extension", offset=offset),
        write_extension=_lazy("alist.write_extension", offset=offset),
        files=2,
        polynomial=_DEFAULT_POLYNOMIAL,
    )


def _with_first_qubit(first: int, name: str, reader: str) -> Format:
    """Return the row of the variant of a format in which the qubits count from `first`."""
    return Format(
        f"{name}-from-{first}",
        f"`{name}`, with [qubits that count](#numbered-qubits) from {first}",
        read=_lazy(reader, first=first),
        takes_n=True,
    )


FORMATS = (
    Format(
        "json",
        "[Both matrices](#matrices-by-name), or [our own extension](#json)",
        suffixes=(".json",),
        recognises=_lazy("files.json_object.recognises"),
        read=_lazy("json_files.read"),
        write_code=_lazy("leaderboard.write"),
        write_extension=_lazy("extension_json.write"),
    ),
    Format(
        "leaderboard",
        "[A submission](#leaderboard-submissions) to the qLDPC challenge",
        read=_lazy("json_files.read"),
        write_code=_lazy("submission.write"),
    ),
    Format(
        "npz",
        "[Both matrices](#matrices-by-name), or [our own extension](#npz)",
        suffixes=(".npz",),
        recognises=_lazy("contents.numpy_archive.recognises"),
        is_text=False,
        read=_lazy("numpy_matrices.read"),
        write_code=_lazy("numpy_matrices.write_code"),
        write_extension=_lazy("extension_npz.write"),
    ),
    Format(
        "npy",
        "A matrix from `numpy.save`",
        suffixes=(".npy",),
        read=_lazy("numpy_matrices.read"),
        write_code=_lazy("numpy_matrices.write_dense"),
        files=2,
    ),
    Format(
        "scipy",
        "A matrix from `scipy.sparse.save_npz`",
        read=_lazy("numpy_matrices.read"),
        write_code=_lazy("numpy_matrices.write_sparse"),
        files=2,
    ),
    Format(
        "mat",
        "[MATLAB's variables](#matrices-by-name), up to version 7",
        recognises=_lazy("matlab.recognises"),
        is_text=False,
        read=_lazy("matlab.read"),
    ),
    Format(
        "octave",
        "[Octave's variables](#matrices-by-name), as text",
        recognises=_lazy("octave.recognises"),
        read=_lazy("octave.read"),
    ),
    Format(
        "mtx",
        "[Matrix Market](#matrix-market-and-mtxe), and MTXE for an extension",
        suffixes=(".mtx",),
        recognises=_lazy("matrix_market.recognises"),
        read=_lazy("mtxe.read"),
        write_code=_lazy("matrix_market.write_binary"),
        write_extension=_lazy("mtxe.write"),
        files=2,
        polynomial=_DEFAULT_POLYNOMIAL,
    ),
    Format(
        "mtxe",
        "[MTXE](#matrix-market-and-mtxe), which names its field",
        suffixes=(".mtxe",),
        read=_lazy("mtxe.read"),
        write_extension=_lazy("mtxe.write"),
        files=2,
        polynomial=_DEFAULT_POLYNOMIAL,
    ),
    Format(
        "gd-css",
        "An extension for [Kasai's decoder](#kasais-files), under a name that holds `Gamma`",
        recognises=_lazy("gd_css.recognises"),
        read=_lazy("gd_css.read"),
        write_extension=_lazy("gd_css.write"),
        files=8,
        polynomial=_lazy("gd_css.polynomial"),
    ),
    Format(
        "kasai",
        "[Kasai's parameters](#kasais-files) of an affine-permutation code",
        recognises=_lazy("kasai_parameters.recognises"),
        is_guess=True,
        read=_lazy("kasai_parameters.read"),
    ),
    Format(
        "alist",
        "An [alist](#alist) in either order, or a quaternary one of all checks",
        suffixes=(".alist",),
        recognises=_lazy("alist.recognises"),
        is_guess=True,
        read=_lazy("alist.read"),
        write_code=_lazy("alist.write"),
        files=2,
    ),
    Format(
        "alist-columns",
        "An [alist](#alist) in MacKay's order",
        read=_lazy("alist.read", rows_first=False),
        write_code=_lazy("alist.write"),
        files=2,
    ),
    Format(
        "alist-rows",
        "An [alist](#alist) in the order of `ldpc`",
        read=_lazy("alist.read", rows_first=True),
        write_code=_lazy("alist.write", rows_first=True),
        files=2,
    ),
    _non_binary_alist("alist-exponent", "α^v", offset=0),
    _non_binary_alist("alist-exponent+1", "α^(v−1)", offset=1),
    Format(
        "pauli",
        "[Pauli strings](#pauli-strings), such as `XXII` or `X0*X1`",
        suffixes=(".pauli",),
        recognises=_lazy("pauli.recognises"),
        read=_lazy("pauli.read"),
        takes_n=True,
        write_code=_lazy("pauli.write"),
    ),
    _with_first_qubit(0, "pauli", "pauli.read"),
    _with_first_qubit(1, "pauli", "pauli.read"),
    Format(
        "supports",
        "[The qubits of a check](#numbered-qubits) on each line",
        recognises=_lazy("support_lists.recognises"),
        is_guess=True,
        read=_lazy("support_lists.read"),
        takes_n=True,
    ),
    _with_first_qubit(0, "supports", "support_lists.read"),
    _with_first_qubit(1, "supports", "support_lists.read"),
    Format(
        "text",
        "[Rows of bits](#rows-of-bits)",
        suffixes=(".txt",),
        read=_lazy("plain_text.read"),
        write_code=_lazy("plain_text.write", separator=" "),
        files=2,
    ),
    Format(
        "csv",
        "`text`, written with commas",
        suffixes=(".csv",),
        read=_lazy("plain_text.read"),
        write_code=_lazy("plain_text.write", separator=","),
        files=2,
    ),
    Format(
        "text-index",
        "`text` whose first column is an index",
        read=_lazy("plain_text.read", has_index=True),
    ),
    Format(
        "text-no-index",
        "`text` whose first column holds entries",
        read=_lazy("plain_text.read", has_index=False),
    ),
    Format(
        "symplectic",
        "[The stabiliser matrix](#the-stabiliser-matrix), in any format of one matrix",
        is_arrangement=True,
    ),
    Format("symplectic-interleaved", "The same, with its columns interleaved", is_arrangement=True),
    Format(
        "tar",
        "A [tar archive](#folders-and-archives), gzipped or not",
        recognises=_lazy("archives.is_tar"),
        is_text=False,
        members=_lazy("archives.tar_members"),
    ),
    Format(
        "zip",
        "A [zip archive](#folders-and-archives)",
        recognises=_lazy("archives.is_zip"),
        is_text=False,
        members=_lazy("archives.zip_members"),
    ),
    Format(
        "gap",
        "An extension as [a GAP script](#gap-and-tables)",
        suffixes=(".g", ".gap"),
        recognises=_lazy("text.writing.is_write_only"),
        write_extension=_lazy("gap.write"),
        polynomial=_DEFAULT_POLYNOMIAL,
    ),
    Format(
        "hex",
        "An extension as [the paper's table](#gap-and-tables), also under `.txt`",
        suffixes=(".hex",),
        write_extension=_lazy("hex_table.write_text"),
    ),
    Format(
        "latex",
        "That table in LaTeX",
        suffixes=(".tex",),
        write_extension=_lazy("hex_table.write_latex"),
    ),
)

READABLE_FORMATS = {format.name: format for format in FORMATS if format.is_read}
WRITABLE_FORMATS = {format.name: format for format in FORMATS if format.is_written}
FORMAT_BY_SUFFIX = {suffix: format for format in FORMATS for suffix in format.suffixes}


def detect_format(source: "Source") -> Format:
    """Return the first format that recognises a file. If none does, it is rows of bits.

    Archives are tried first, because one could pass for a file inside it. Then come the other
    binary formats, the text formats with a mark of their own, and the guesses. Within each group,
    the order is that of the table.
    """

    def group(format: Format) -> tuple[bool, bool, bool]:
        return format.members is None, format.is_text, format.is_guess

    for format in sorted(FORMATS, key=group):
        if format.recognises and format.recognises(source):
            return format
    return READABLE_FORMATS["text"]


def format_to_read(name: object) -> Format:
    """Return the format that a user names for an input. After name:N, its reader knows n."""
    match = _NAME_WITH_N.fullmatch(name) if isinstance(name, str) else None
    if match is None:
        return _look_up(name, READABLE_FORMATS, "reads")
    format = _look_up(match["name"], READABLE_FORMATS, "reads")
    n = int(match["n"])
    if not format.takes_n or format.read is None or n == 0:
        formats_with_n = ", ".join(other.name for other in FORMATS if other.takes_n)
        raise InputError(
            f"{quote_for_message(name)}: a number of qubits, at least 1, goes with {formats_with_n}"
        )
    limits.COLUMNS.check(n, f"the format {quote_for_message(name)}")
    return replace(format, read=partial(format.read, n=n))


def format_to_write(name: object) -> Format:
    """Return the format that a user names for an output."""
    return _look_up(name, WRITABLE_FORMATS, "writes")


def _look_up(name: object, known: dict[str, Format], verb: str) -> Format:
    if not isinstance(name, str) or name.lower() not in known:
        raise InputError(
            f"{quote_for_message(name)} is not a format that snfcss {verb}: {', '.join(known)}"
        )
    return known[name.lower()]
