"""Kasai's file of an affine-permutation code: `P J L`, a seed, and the lists a, b, c and d."""

from snfcss._arguments import shown
from snfcss.codes.css import CSSCode
from snfcss.codes.families import affine_permutation
from snfcss.formats import records
from snfcss.formats.source import Source, blaming


def recognises(source: Source) -> bool:
    """Whether three sizes and a lone seed come first."""
    head = records.head(source)
    return [len(line) for line in head[:2]] == [3, 1] and head[0][0] > 0 and head[0][2] > 1


def read(source: Source) -> CSSCode:
    """Return the code. The seed only records how the lists were found."""
    lines = records.records(source)
    size, block_rows, width = records.expect(source, next(lines, None), 3, "the sizes P J L")
    if width < 2 or width % 2:
        raise source.error(f"L is {shown(width)}, but must be even and positive")
    records.expect(source, next(lines, None), 1, "the seed")
    a, b, c, d = (
        records.expect(source, next(lines, None), width // 2, f"the list {name}") for name in "abcd"
    )
    if (extra := next(lines, None)) is not None:
        raise source.error("nothing may follow the list d", extra.line)
    with blaming(source.name):
        return affine_permutation(size, block_rows, a, b, c, d)
