"""Text in whatever encoding it was saved in."""

import codecs
import re

from snfcss.errors import InputError

# The mark of UTF-32 begins with that of UTF-16, so it goes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decoded(data: bytes) -> str:
    """Return the text, with carriage returns made plain line ends."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:2].count(0) == 1:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"the {encoding.upper()} text is cut off or damaged") from None
        # Numbers are the same in every legacy code page. Only comments and names differ.
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError("this is binary data, but not NumPy, MATLAB, gzip, zip or tar")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    return re.sub(r"(?<!\r)\r++\n|\r", "\n", text) if "\r" in text else text
