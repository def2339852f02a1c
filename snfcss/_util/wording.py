"""How values, counts and a user's text are written in messages."""

import reprlib


def quote_for_message(value: object) -> str:
    """Return a value as one short printable line, for an error message."""
    if isinstance(value, int) and value.bit_length() > 256:
        return f"an integer of {value.bit_length()} bits"
    if type(value).__module__ == "numpy" and getattr(value, "ndim", None) == 0:
        return quote_for_message(str(value)) if isinstance(value, str) else str(value)
    try:
        return " ".join(reprlib.repr(value).split())
    except ValueError:  # It holds an integer too long to print.
        return f"a {type(value).__name__}"


def escape_unprintable(text: str) -> str:
    r"""Escape whatever would break a line or steer a terminal.

    >>> print(escape_unprintable("a\nb\x1b[0m é"))
    a\nb\x1b[0m é
    """
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def count_with_noun(count: int, noun: str) -> str:
    """Write a count with its noun.

    >>> count_with_noun(1, "row"), count_with_noun(1200, "row"), count_with_noun(2, "entry")
    ('1 row', '1,200 rows', '2 entries')
    """
    plural = noun[:-1] + "ies" if noun.endswith("y") else noun + "s"
    return f"{count:,} {noun if count == 1 else plural}"
