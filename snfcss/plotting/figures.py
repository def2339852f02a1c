"""Matplotlib figures: how we make one, and how one is saved."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from snfcss._util.extras import import_extra
from snfcss._util.wording import escape_unprintable, quote_for_message
from snfcss.errors import InputError
from snfcss.formats.contents.numpy_archive import captured
from snfcss.formats.files.atomic import check_writable, write_atomically

DPI = 110
_SUFFIXES = (".png", ".svg", ".pdf")


def matplotlib(module: str) -> Any:
    """Import a part of Matplotlib."""
    return import_extra(f"matplotlib.{module}", "plot")


def new_figure(width: float, height: float, title: str | None) -> Any:
    """Return a figure of this size in inches. It needs no screen, and pyplot does not hold it."""
    if not isinstance(title, str | None):
        raise InputError(f"title must be text, not {quote_for_message(title)}")
    figure = _self_showing(matplotlib("figure").Figure)(
        figsize=(width, height), dpi=DPI, layout="constrained"
    )
    if title:
        set_plain(figure.suptitle(""), short(title))
    return figure


def short(text: str) -> str:
    """Make a user's text fit on one line of a label."""
    return escape_unprintable(text if len(text) <= 100 else f"{text[:99]}…")


def set_plain(label: Any, text: str) -> None:
    """Make a label show text as it is, with no mathematics, and in fonts that have its letters.

    A letter that no installed font has is written as its escape, as it would show as a box.
    """
    fonts = matplotlib("font_manager")
    families = list(label.get_fontfamily())
    missing = {letter for letter in text if not letter.isascii()}
    for family, path in _fonts_in_turn(fonts, label.get_fontproperties()) if missing else ():
        with suppress(OSError, RuntimeError):  # A font can be broken, or gone.
            font = fonts.get_font(path)
            if found := {letter for letter in missing if font.get_char_index(ord(letter))}:
                families += [family] * (family not in families)
                missing -= found
        if not missing:
            break
    drawable = "".join(ascii(letter)[1:-1] if letter in missing else letter for letter in text)
    label.set(text=drawable, fontfamily=families, parse_math=False, usetex=False)


def _fonts_in_turn(fonts: Any, properties: Any) -> Iterator[tuple[str, str]]:
    """Yield families and their files: a label's own, and then all installed ones."""
    # Matplotlib's font of last resort claims every letter, and draws boxes.
    installed = {font.name for font in fonts.fontManager.ttflist if "Last Resort" not in font.name}
    for family in [*properties.get_family(), *sorted(installed)]:
        wanted = properties.copy()
        wanted.set_family(family)
        with suppress(ValueError):
            yield family, fonts.findfont(wanted, fallback_to_default=False)


def check_picture_name(path: Path) -> None:
    """Refuse a name under which no picture can be saved, or the lack of Matplotlib."""
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(
            f"{escape_unprintable(str(path))}: the name must end in {', '.join(_SUFFIXES)}"
        )
    check_writable([path])
    matplotlib("figure")


def save_picture(figure: Any, path: Path) -> None:
    """Write a figure atomically."""
    write_atomically([path], [captured(figure.savefig, format=path.suffix.lower()[1:], dpi=DPI)])


@cache
def _self_showing(base: type) -> Any:
    """Jupyter shows a bare `Figure` only once pyplot is in use. This kind shows itself."""

    def as_png(figure: Any) -> bytes:
        return captured(figure.savefig, format="png")

    def as_plain_figure(figure: Any, protocol: int) -> tuple[object, ...]:
        return base, (), figure.__getstate__()

    return type("Figure", (base,), {"_repr_png_": as_png, "__reduce_ex__": as_plain_figure})
