"""Import Matplotlib when it is first needed, as it is optional and slow to load."""

from typing import Any

from snfcss._util.extras import import_extra


def import_matplotlib(submodule: str | None = None) -> Any:
    """Return Matplotlib or one of its modules, or raise an error that says how to install it."""
    name = "matplotlib" if submodule is None else f"matplotlib.{submodule}"
    return import_extra(name, "plot")
