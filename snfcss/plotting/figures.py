"""Make and save Matplotlib figures without pyplot, so with no screen and no global state."""

from functools import cache
from pathlib import Path
from typing import Any

from snfcss._util.wording import escape_unprintable, quote_for_message
from snfcss.errors import InputError
from snfcss.formats.files.atomic import check_writable, write_atomically
from snfcss.formats.files.in_memory import bytes_written_by
from snfcss.plotting.labels import fit_on_one_line, set_literal_text
from snfcss.plotting.matplotlib_import import import_matplotlib

# Readers who are colour-blind can tell these two apart.
BLUE = "#0072b2"
ORANGE = "#d55e00"

_DOTS_PER_INCH = 110
_SUFFIXES = (".png", ".svg", ".pdf")


def new_figure(width: float, height: float, title: str | None) -> Any:
    """Return an empty figure of this size in inches."""
    if not isinstance(title, str | None):
        raise InputError(f"title must be text, not {quote_for_message(title)}")
    figure_class = _with_jupyter_display(import_matplotlib("figure").Figure)
    figure = figure_class(figsize=(width, height), dpi=_DOTS_PER_INCH, layout="constrained")
    if title:
        set_literal_text(figure.suptitle(""), fit_on_one_line(title))
    return figure


def check_picture_name(path: Path) -> None:
    """Refuse a name under which no picture can be saved, or the lack of Matplotlib."""
    if path.suffix.lower() not in _SUFFIXES:
        name = escape_unprintable(str(path))
        raise InputError(f"{name}: the name must end in {', '.join(_SUFFIXES)}")
    check_writable([path])
    import_matplotlib("figure")


def save_picture(figure: Any, path: Path) -> None:
    """Write a figure atomically, in the format that the suffix names."""
    file_format = path.suffix.lower().removeprefix(".")
    content = bytes_written_by(figure.savefig, format=file_format, dpi=_DOTS_PER_INCH)
    write_atomically([path], [content])


@cache
def _with_jupyter_display(figure_class: type) -> Any:
    """Return a subclass of `Figure` that Jupyter shows. It shows a plain one only with pyplot."""

    def as_png(figure: Any) -> bytes:
        return bytes_written_by(figure.savefig, format="png")

    def pickle_as_plain_figure(figure: Any, protocol: int) -> tuple[object, ...]:
        # The subclass is made at run time, so a pickle could not find it by name.
        return figure_class, (), figure.__getstate__()

    methods = {"_repr_png_": as_png, "__reduce_ex__": pickle_as_plain_figure}
    return type("Figure", (figure_class,), methods)
