"""What the writers of text formats share: rows of numbers, and comments that are safe to write."""

import json
from collections.abc import Iterable, Sequence

from snfcss.formats.files.source import Source

WRITE_ONLY_COMMENT = "Written by snfcss, which does not read this format."
"""The first line of our GAP scripts and tables, after a comment mark and a space."""

# A name is cut to this length, so that a comment stays readable.
_LONGEST_QUOTED_TEXT = 150


def is_write_only(source: Source) -> bool:
    """Whether the file begins with `WRITE_ONLY_COMMENT`."""
    return source.text.startswith(WRITE_ONLY_COMMENT, len("# "))


def rows_as_text(rows: Iterable[Sequence[object]], end: str = "\n") -> str:
    """Write each row as a line, with single spaces."""
    return "".join(" ".join(map(str, row)) + end for row in rows)


def quote_for_comment(text: str) -> str:
    r"""Make a user's text safe inside a comment: short, on one line, in ASCII and in quotes.

    >>> print(quote_for_comment('a\nQUIT; \\'))
    "a\nQUIT; \\"
    """
    if len(text) > _LONGEST_QUOTED_TEXT:
        text = text[:_LONGEST_QUOTED_TEXT] + "..."
    # JSON escapes every control character but DEL.
    quoted = json.dumps(text).replace("\x7f", r"\u007f")
    # TeX reads ^^M as a line end.
    return quoted.replace("^^", r"^\u005e")
