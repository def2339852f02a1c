"""Decode text in whatever encoding it was saved in."""

import codecs
import re

from snfcss.errors import InputError

# The mark of UTF-32 begins with that of UTF-16, so it goes first.
_ENCODING_OF_BYTE_ORDER_MARK = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_BYTE_ORDER_MARK = "\ufeff"
_DOS_END_OF_FILE = "\x1a"
_CARRIAGE_RETURN_LINE_END = re.compile(
    r"""
      (?<!\r) \r++ \n    # Each careless conversion to Windows' line ends adds a carriage return.
    | \r                 # The line end of old Macs
    """,
    re.VERBOSE,
)


def decode(data: bytes) -> str:
    """Return the text, with carriage returns made plain line ends."""
    encoding = _detect_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"the {encoding.upper()} text is cut off or damaged") from None
        # Numbers are the same in every legacy code page. Only comments and names differ.
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError("this is binary data, but not NumPy, MATLAB, gzip, zip or tar")
    text = text.lstrip(_BYTE_ORDER_MARK).rstrip(_DOS_END_OF_FILE)
    if "\r" in text:
        return _CARRIAGE_RETURN_LINE_END.sub("\n", text)
    return text


def _detect_encoding(data: bytes) -> str:
    """Name the encoding that the first bytes show, or else UTF-8."""
    for mark, encoding in _ENCODING_OF_BYTE_ORDER_MARK.items():
        if data.startswith(mark):
            return encoding
    # In UTF-16 without a mark, one of the two bytes of an ASCII character is zero.
    if data[:2].count(0) == 1:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8"
