"""Notes on a code that was read without fault, but is probably not the one that was meant."""

import re

from snfcss.codes.css import CSSCode
from snfcss.formats.contents.named_matrices import OneSide
from snfcss.formats.files.source import Source

_PARAMETERS = re.compile(
    r"""
    \[\[ [ ]? (?P<n> [0-9]{1,9} )
    , [ ]? (?P<k> [0-9]{1,9} )
    (?: , [^],]{1,12} )?    # The distance need not be a number: it may be "d" or "<= 12".
    \]\]
    """,
    re.VERBOSE,
)
_NAME_OF_ONE_SIDE = re.compile(
    r"""
      (?<![a-z]) [hq]? _? (?P<word> [xz] ) (?![a-z])      # A word of its own: x, hx, h_z or qz
    | (?<=[a-z]) H _? (?P<camel_case> [xzXZ] ) (?![a-z])  # The end of a word, as in grossHx
    """,
    re.VERBOSE,
)


def parameters_in(text: str) -> set[tuple[int, int]]:
    """Return the n and k of each [[n,k,d]] in some text.

    >>> parameters_in("Steane's [[7,1,3]] code")
    {(7, 1)}
    """
    pairs = {(int(match["n"]), int(match["k"])) for match in _PARAMETERS.finditer(text)}
    # Anything else, such as [[1,0,1]], is rather a row of a matrix.
    return {(n, k) for n, k in pairs if n > max(1, k)}


def side_in_name(source: Source) -> str | None:
    """Return "x" or "z" if a file is named as that side, as hx.txt is."""
    stem, _, _ = source.path.name.partition(".")
    match = _NAME_OF_ONE_SIDE.search(stem) or _NAME_OF_ONE_SIDE.search(stem.lower())
    if not match:
        return None
    letter = match["word"] or match["camel_case"]
    return letter.lower()


def note_if_swapped(sources: list[Source], contents: tuple[object, object]) -> None:
    """Note two files whose names, or the names of their matrices, say H_Z and then H_X."""
    sides = [
        content.side if isinstance(content, OneSide) else side_in_name(source)
        for source, content in zip(sources, contents, strict=True)
    ]
    if sides == ["z", "x"]:
        first, second = sources
        first.notes.append(f"read as H_X, and {second.name} as H_Z, as H_X comes first")


def note_if_not_as_stated(sources: list[Source], code: CSSCode) -> None:
    """Note a title or a comment that speaks of another n or k than the code has."""
    for source in sources:
        if source.stated_parameters and (code.n, code.k) not in source.stated_parameters:
            n, k = min(source.stated_parameters)
            source.notes.append(f"it speaks of [[{n},{k}]], but gives [[{code.n},{code.k}]]")


def note_if_k_is_zero(source: Source, code: CSSCode) -> None:
    """Note a list of operators that encodes nothing, as one with logical operators in it does."""
    check_count = code.hx.shape[0] + code.hz.shape[0]
    # With fewer checks than qubits, k is positive, and the ranks need not be computed.
    if check_count >= code.n and code.k == 0:
        source.notes.append("its rows give k = 0; if some are logical operators, remove those")
