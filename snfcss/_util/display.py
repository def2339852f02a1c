"""What `print` and Jupyter show of an object: a few facts, none of which keeps the user waiting."""

from abc import ABC, abstractmethod
from html import escape

from snfcss._util.wording import escape_unprintable

QUICK_ENTRIES = 5_000
"""With at most so many nonzeros, k and the classes take a moment, so a display finds them."""


class Displayed(ABC):
    """An object with a heading and labelled facts. `repr` stays one line."""

    @abstractmethod
    def _facts(self) -> tuple[str, dict[str, str]]:
        """Return the heading and the facts. A fact of several lines is a block of our own text."""

    def __str__(self) -> str:
        heading, facts = self._facts()
        indent = 2 + max(map(len, facts))
        rows = (
            f"  {label:{indent}}" + text.replace("\n", "\n  " + " " * indent)
            for label, text in facts.items()
        )
        return "\n".join([escape_unprintable(heading), *rows])

    def _repr_html_(self) -> str:
        heading, facts = self._facts()
        left = 'style="text-align:left;vertical-align:top"'
        rows = [f'<tr><th colspan="2" {left}>{escape(escape_unprintable(heading))}</th></tr>']
        for label, text in facts.items():
            cell = f'<pre style="margin:0">{escape(text)}</pre>' if "\n" in text else escape(text)
            rows.append(f"<tr><td {left}>{label}</td><td {left}>{cell}</td></tr>")
        return f"<table>{''.join(rows)}</table>"
