"""What `print` and Jupyter show of an object: a few facts, none of which keeps the user waiting."""

from abc import ABC, abstractmethod
from html import escape

from snfcss._util.wording import escape_unprintable

MOST_ENTRIES_SOLVED_FOR_DISPLAY = 5_000
"""With at most so many nonzeros, k and the classes take a moment, so a display finds them."""

_GAP = "  "
_CELL_STYLE = 'style="text-align:left;vertical-align:top"'


class Displayable(ABC):
    """An object that is shown as a heading over a table of labelled facts.

    A subclass defines `_facts`, and gains `str` and Jupyter's HTML. Its `repr` stays one line.
    """

    @abstractmethod
    def _facts(self) -> tuple[str, dict[str, str]]:
        """Return the heading, and the text of each fact by its label.

        The heading may hold a user's text, as unprintable characters in it are escaped. The facts
        must be our own text, and may have several lines.
        """

    def __str__(self) -> str:
        heading, facts = self._facts()
        label_width = max(len(label) for label in facts)
        lines = [escape_unprintable(heading)]
        for label, text in facts.items():
            margin = _GAP + label.ljust(label_width) + _GAP
            indented_text = text.replace("\n", "\n" + " " * len(margin))
            lines.append(margin + indented_text)
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        heading, facts = self._facts()
        heading_html = escape(escape_unprintable(heading))
        rows = [f'<tr><th colspan="2" {_CELL_STYLE}>{heading_html}</th></tr>']
        for label, text in facts.items():
            fact_html = escape(text)
            if "\n" in text:
                fact_html = f'<pre style="margin:0">{fact_html}</pre>'
            rows.append(
                f"<tr><td {_CELL_STYLE}>{label}</td><td {_CELL_STYLE}>{fact_html}</td></tr>"
            )
        return f"<table>{''.join(rows)}</table>"
