"""How values, counts and a user's text are written in messages."""

import reprlib

# The digits of a longer integer would fill more than a line, and Python refuses the longest.
_MOST_QUOTED_BITS = 256


def quote_for_message(value: object) -> str:
    """Return any value as one short printable line, for an error message.

    >>> print(quote_for_message("eight"), quote_for_message(list(range(100))))
    'eight' [0, 1, 2, 3, 4, 5, ...]
    >>> quote_for_message(2**1000)
    'an integer of 1001 bits'
    """
    if isinstance(value, int) and value.bit_length() > _MOST_QUOTED_BITS:
        return f"an integer of {value.bit_length()} bits"
    if _is_numpy_scalar(value):
        # Its repr would name its type, as in np.int64(3).
        return quote_for_message(str(value)) if isinstance(value, str) else str(value)
    try:
        short_repr = reprlib.repr(value)
    except ValueError:  # It holds an integer too long to print.
        return f"a {type(value).__name__}"
    return " ".join(short_repr.split())


def _is_numpy_scalar(value: object) -> bool:
    """Whether this is one of NumPy's scalars or an array with no axes. NumPy is not imported."""
    return type(value).__module__ == "numpy" and getattr(value, "ndim", None) == 0


def escape_unprintable(text: str) -> str:
    r"""Escape whatever would break a line or steer a terminal.

    >>> print(escape_unprintable("a\nb\x1b[0m é"))
    a\nb\x1b[0m é
    """
    return "".join(
        character if character.isprintable() else ascii(character).strip("'") for character in text
    )


def count_with_noun(count: int, noun: str) -> str:
    """Write a count with its noun, which must have a plural in -s or, from -y, in -ies.

    >>> count_with_noun(1, "row"), count_with_noun(1200, "row"), count_with_noun(2, "entry")
    ('1 row', '1,200 rows', '2 entries')
    """
    if count == 1:
        return f"{count:,} {noun}"
    plural = noun.removesuffix("y") + "ies" if noun.endswith("y") else noun + "s"
    return f"{count:,} {plural}"
