"""The table of formats. Detection, `--format`, `--to`, `--help` and the manual all come from it.

A format's functions are named here as "module.function", and imported when first called, so that
`--help` can read the table without loading NumPy.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from importlib import import_module
from typing import Any, TypeAlias

from snfcss._util import limits
from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError

_Function: TypeAlias = Callable[..., Any] | None


@dataclass(frozen=True)
class Format:
    """A way to store a binary code or an extension, or one of their two matrices."""

    name: str
    description: str
    """A phrase for the manual."""
    suffixes: tuple[str, ...] = ()
    """The endings of a file's name that pick this format for writing."""
    recognises: _Function = None
    """Says from a file's content whether it is in this format."""
    is_text: bool = True
    is_guess: bool = False
    """Whether it has no mark of its own, so that an error must say which format was tried."""
    read: _Function = None
    takes_n: bool = False
    """Whether the name may end in :N, for the number of qubits."""
    is_arrangement: bool = False
    """Whether it says only that a matrix, in whatever format, is the stabiliser matrix."""
    members: _Function = None
    """Gives the files inside an archive."""
    write_code: _Function = None
    """Gives the bytes of each file. Where there are two, it takes one matrix and gives one file."""
    write_extension: _Function = None
    files: int = 1
    """How many files are written."""
    polynomial: Callable[[int], int] | None = None
    """The polynomial that its readers assume for each m, if they assume one."""

    @property
    def is_read(self) -> bool:
        """Whether `--format` takes it."""
        return bool(self.read or self.members or self.is_arrangement)

    @property
    def is_written(self) -> bool:
        """Whether `--to` takes it."""
        return bool(self.write_code or self.write_extension)


def _call(reference: str, *arguments: Any, **options: Any) -> Any:
    module, _, function = reference.rpartition(".")
    return getattr(import_module(module, __package__), function)(*arguments, **options)


def _lazy(reference: str, **options: Any) -> Callable[..., Any]:
    return partial(_call, f".{reference}", **options)


_DEFAULT_POLYNOMIAL = partial(_call, "snfcss.field.polynomials.default_polynomial")


def _valued_alist(name: str, meaning: str, offset: int) -> Format:
    return Format(
        name,
        f"[Non-binary alist](#alist), in which v means {meaning}",
        read=_lazy("alist.read_extension", offset=offset),
        write_extension=_lazy("alist.write_extension", offset=offset),
        files=2,
        polynomial=_DEFAULT_POLYNOMIAL,
    )


def _counting_from(first: int, name: str, reader: str) -> Format:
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
        "npz",
        "[Both matrices](#matrices-by-name), or [our own extension](#npz)",
        suffixes=(".npz",),
        recognises=_lazy("contents.numpy_archive.recognises"),
        is_text=False,
        read=_lazy("numpy_matrices.read"),
        write_code=_lazy("numpy_matrices.write_both"),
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
    _valued_alist("alist-exponent", "α^v", offset=0),
    _valued_alist("alist-exponent+1", "α^(v−1)", offset=1),
    Format(
        "pauli",
        "[Pauli strings](#pauli-strings), such as `XXII` or `X0*X1`",
        suffixes=(".pauli",),
        recognises=_lazy("pauli.recognises"),
        read=_lazy("pauli.read"),
        takes_n=True,
        write_code=_lazy("pauli.write"),
    ),
    _counting_from(0, "pauli", "pauli.read"),
    _counting_from(1, "pauli", "pauli.read"),
    Format(
        "supports",
        "[The qubits of a check](#numbered-qubits) on each line",
        recognises=_lazy("support_lists.recognises"),
        is_guess=True,
        read=_lazy("support_lists.read"),
        takes_n=True,
    ),
    _counting_from(0, "supports", "support_lists.read"),
    _counting_from(1, "supports", "support_lists.read"),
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
        recognises=_lazy("text.records.is_write_only"),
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

READ = {format.name: format for format in FORMATS if format.is_read}
WRITTEN = {format.name: format for format in FORMATS if format.is_written}
BY_SUFFIX = {suffix: format for format in FORMATS for suffix in format.suffixes}


def detected(source: object) -> Format:
    """Return the format that a file's content shows. What shows nothing else is rows of bits."""
    # An archive could pass for one of its members, and only text can be decoded.
    in_turn = sorted(FORMATS, key=lambda f: (f.members is None, f.is_text, f.is_guess))
    return next((f for f in in_turn if f.recognises and f.recognises(source)), READ["text"])


def to_read(name: object) -> Format:
    """Return the format that a user names for an input."""
    sized = re.fullmatch(r"(.*):([0-9]{1,30})", name) if isinstance(name, str) else None
    format = _named(sized[1] if sized else name, READ, "reads")
    if sized is None:
        return format
    n = int(sized[2])
    if not (format.takes_n and format.read and n):
        takers = ", ".join(other.name for other in FORMATS if other.takes_n)
        raise InputError(
            f"{quote_for_message(name)}: a number of qubits, at least 1, goes with {takers}"
        )
    limits.COLUMNS.check(n, f"the format {quote_for_message(name)}")
    return replace(format, read=partial(format.read, n=n))


def to_write(name: object) -> Format:
    """Return the format that a user names for an output."""
    return _named(name, WRITTEN, "writes")


def _named(name: object, known: dict[str, Format], verb: str) -> Format:
    if not isinstance(name, str) or name.lower() not in known:
        raise InputError(
            f"{quote_for_message(name)} is not a format that snfcss {verb}: {', '.join(known)}"
        )
    return known[name.lower()]
