"""Show a user's text, such as the name of a code, exactly as it is.

Matplotlib would read $…$ as mathematics, and draw a box for each letter that its font lacks.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from snfcss._util.wording import escape_unprintable
from snfcss.plotting.matplotlib_import import import_matplotlib

# About as many characters as fit across a figure.
_LONGEST_LABEL = 100


def fit_on_one_line(text: str) -> str:
    """Cut a long text short, and escape its line ends and other unprintable characters."""
    if len(text) > _LONGEST_LABEL:
        text = text[: _LONGEST_LABEL - 1] + "…"
    return escape_unprintable(text)


def set_literal_text(label: Any, text: str) -> None:
    """Make a Matplotlib `Text` show text with no mathematics, and in fonts that have its letters.

    A letter that no installed font has is written as its escape.
    """
    families, missing_letters = _choose_font_families(label, text)
    drawable_text = "".join(
        _escape(letter) if letter in missing_letters else letter for letter in text
    )
    label.set(text=drawable_text, fontfamily=families, parse_math=False, usetex=False)


def _choose_font_families(label: Any, text: str) -> tuple[list[str], set[str]]:
    """Return the label's font families with those that the text needs, and the letters in none."""
    font_manager = import_matplotlib("font_manager")
    families = list(label.get_fontfamily())
    missing_letters = {letter for letter in text if not letter.isascii()}
    if not missing_letters:
        return families, missing_letters
    for family, path in _candidate_fonts(font_manager, label.get_fontproperties()):
        with suppress(OSError, RuntimeError):  # A font can be broken, or gone.
            font = font_manager.get_font(path)
            supplied = {letter for letter in missing_letters if font.get_char_index(ord(letter))}
            if supplied and family not in families:
                families.append(family)
            missing_letters -= supplied
        if not missing_letters:
            break
    return families, missing_letters


def _candidate_fonts(font_manager: Any, properties: Any) -> Iterator[tuple[str, str]]:
    """Yield font families and their files: a label's own, and then all installed ones."""
    # Matplotlib's font of last resort claims every letter, and draws boxes.
    installed_families = {
        font.name for font in font_manager.fontManager.ttflist if "Last Resort" not in font.name
    }
    for family in [*properties.get_family(), *sorted(installed_families)]:
        wanted = properties.copy()
        wanted.set_family(family)
        with suppress(ValueError):
            yield family, font_manager.findfont(wanted, fallback_to_default=False)


def _escape(letter: str) -> str:
    """Return a letter that is not ASCII as Python escapes it."""
    return ascii(letter).strip("'")
