"""Kasai's file of an affine-permutation code: `P J L`, a seed, and the lists a, b, c and d.

Each matrix has J × L blocks of size P. Each list has a line of its own, with L/2 coefficients of
the maps a·x + b and c·x + d.
"""

from snfcss._util.wording import quote_for_message
from snfcss.codes.css import CSSCode
from snfcss.codes.families import affine_permutation
from snfcss.formats.files.source import Source, error_context
from snfcss.formats.text import records


def recognises(source: Source) -> bool:
    """Whether three sizes and a lone seed come first, and then a list of the length they give."""
    head = records.peek_head(source)
    if len(head) < 2 or len(head[0]) != 3 or len(head[1]) != 1:
        return False
    block_size, _, block_columns = head[0]
    seed = head[1][0]
    if block_size < 1 or block_columns < 2:
        return False
    if len(head) > 2 and 2 * len(head[2]) != block_columns:
        return False
    # With L = 2 every line has one number, as have the bit strings of (X | Z) below n, k and d.
    # Read as numbers, those are larger than the coefficients of a map modulo P would be.
    has_only_bits = all(not str(number).strip("01") for line in head[1:] for number in line)
    are_bit_strings = has_only_bits and max(seed, *head[-1]) > block_size
    return not are_bit_strings


def read(source: Source) -> CSSCode:
    """Return the code. The seed only records how the lists were found."""
    lines = records.read_records(source)

    def next_line(count: int, meaning: str) -> list[int]:
        return records.expect_numbers(source, next(lines, None), count, meaning)

    block_size, block_rows, block_columns = next_line(3, "the sizes P J L")
    if block_columns < 2 or block_columns % 2:
        raise source.error(
            f"L is {quote_for_message(block_columns)}, but must be even and positive"
        )
    next_line(1, "the seed")
    coefficients = [next_line(block_columns // 2, f"the list {name}") for name in "abcd"]
    if (extra := next(lines, None)) is not None:
        raise source.error("nothing may follow the list d", extra.line)
    with error_context(source.name):
        return affine_permutation(block_size, block_rows, *coefficients)
