"""Kasai's file of an affine-permutation code: `P J L`, a seed, and the lists a, b, c and d."""

from snfcss._util.wording import quote_for_message
from snfcss.codes.css import CSSCode
from snfcss.codes.families import affine_permutation
from snfcss.formats.files.source import Source, error_context
from snfcss.formats.text import records


def recognises(source: Source) -> bool:
    """Whether three sizes and a lone seed come first, and then a list of the length they give."""
    head = records.head(source)
    if [len(line) for line in head[:2]] != [3, 1]:
        return False
    (size, _, width), (seed,) = head[:2]
    if size < 1 or width < 2 or any(2 * len(line) != width for line in head[2:3]):
        return False
    # With L = 2 every line has one number, as have the bit strings of (X | Z) below n, k and d.
    are_bit_strings = all(not str(number).strip("01") for line in head[1:] for number in line)
    return not (are_bit_strings and max(seed, *head[-1]) > size)


def read(source: Source) -> CSSCode:
    """Return the code. The seed only records how the lists were found."""
    lines = records.records(source)
    size, block_rows, width = records.expect(source, next(lines, None), 3, "the sizes P J L")
    if width < 2 or width % 2:
        raise source.error(f"L is {quote_for_message(width)}, but must be even and positive")
    records.expect(source, next(lines, None), 1, "the seed")
    a, b, c, d = (
        records.expect(source, next(lines, None), width // 2, f"the list {name}") for name in "abcd"
    )
    if (extra := next(lines, None)) is not None:
        raise source.error("nothing may follow the list d", extra.line)
    with error_context(source.name):
        return affine_permutation(size, block_rows, a, b, c, d)
