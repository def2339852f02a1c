"""How a text format writes its rows, and so which lines could be data.

Each test leans towards data. A title that is taken for a row costs an error message, but a row
that is taken for a title would give another code.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from snfcss.formats.text import brackets
from snfcss.formats.text.numbers import whole_number

# Numbers that are no entries: parameters such as [[7,1,3]] or n = 7, dates, and times of day.
_NO_ENTRIES = re.compile(
    r"\[\[(?:[2-9]|[1-9][0-9]+)(?:, ?[0-9]+){1,2}\]\]"
    r"|\b[nkd] ?[=:] ?[0-9]+\b(?![\s,;]*[0-9])"
    r"|\b(?:[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{1,2}[./][0-9]{1,2}[./][0-9]{4})\b"
    r"|\b[0-9]{1,2}(?::[0-9]{2}){1,2}\b"
)
_MISSING_VALUE = re.compile(r"nan|null|none|n/?a|#[a-z/0]+[!?]?", re.IGNORECASE)
_WORD = re.compile(r"[\w.+]+")
# In fewer symbols than these, an honest title could seem to hold a row.
_SHORTEST_HIDDEN_ROW = 3
_SHORTEST_SCATTERED_ROW = 6
_TABLE_LABEL = re.compile(r"(?:[^\W\d][^:,;]*|[0-9]+):(?=[\s,;]|$)")


@dataclass(frozen=True, kw_only=True)
class Notation:
    """The spelling of the rows of one format."""

    cells: Callable[[str], Sequence[str]]
    """Splits a line that has no label."""
    is_entry: Callable[[str], bool]
    letters: str = ""
    """The entries that can be written without gaps, as in 0110 or XXII."""
    lookalikes: str = ""
    """What is typed by mistake for those."""
    zeros: str = ""
    """The letters for a qubit that a check leaves alone, the usual one first."""
    width: Callable[[Sequence[str]], int] | None = None
    """Gives the length of a row from its cells, where all rows have one length."""
    qubit: re.Pattern[str] = re.compile("[0-9]+")
    """Finds a numbered qubit among other text, where rows have any length."""
    counts_its_lines: bool = False
    """Whether the file states its own sizes, so that a lost line cannot go unnoticed."""
    is_table: bool = True
    """Whether a cell is one entry. If not, a cell is a whole row, and headings may part them."""
    label: re.Pattern[str] = _TABLE_LABEL
    unwrap: Callable[[str], str] = str
    """Takes the syntax of a programming language off a line."""

    @property
    def has_headings(self) -> bool:
        """Whether a label may stand alone between the rows. In a table it begins another one."""
        return not self.is_table

    @property
    def has_brackets(self) -> bool:
        """Whether the rows may be nested lists."""
        return self.is_table and not self.counts_its_lines

    def label_of(self, text: str) -> tuple[str, str]:
        """Return the label of a line, which may be empty, and the rest of it."""
        text = self.unwrap(text)
        if found := self.label.match(text):
            return found[0].rstrip(",; \t"), text[found.end() :].lstrip(",; \t")
        return "", text

    def allows_lone_label(self, label: str) -> bool:
        """Whether a label may be on some rows only. It must not be a damaged first entry."""
        return self.has_headings and (self.width is not None or label.endswith((":", "=")))

    def is_name(self, cell: str) -> bool:
        """Whether a cell can only be the name of a row or a column."""
        return cell[:1].isalpha() and cell[0] not in self.letters and not self.is_entry(cell)

    def could_be_data(self, text: str, *, is_labelled: bool = False) -> bool:
        """Whether a line could be a row, even a damaged one. `is_labelled`: rows have labels."""
        if self.counts_its_lines:
            return self._is_mostly_entries(self.cells(text))
        text = _NO_ENTRIES.sub(" ", text).strip()
        if self.has_brackets and brackets.opens(self.unwrap(text)):
            return True
        cells = self.cells(self.unwrap(text))
        if cells and all(whole_number(cell) is not None for cell in cells):
            return True
        label, rest = self.label_of(text)
        if label and (is_labelled or self.has_headings) and self._looks_like_row(self.cells(rest)):
            return True
        return self._looks_like_row(cells)

    def has_shape_of(self, text: str, sample: Sequence[str]) -> bool:
        """Whether a line has as many cells as a row of a matrix, and is no header of names."""
        cells = self.cells(text)
        if not (self.is_table and self.width and len(cells) == len(sample)):
            return False
        return 4 * len(set(cells)) <= 3 * len(cells) or any(map(self.is_entry, cells))

    def holds_row(self, text: str, sample: Sequence[str]) -> bool:
        """Whether the words of a line hold a row: whole, or most of a long one."""
        text = _NO_ENTRIES.sub(" - ", self.unwrap(text))
        if self.width is None:
            is_header = self.is_table and self._is_header(_WORD.findall(text))
            return len(self.qubit.findall(text)) >= 2 and not is_header
        words = [word.lstrip("+") for word in _WORD.findall(text)]
        width = self.width(sample)
        counts = (sum(map(word.count, self.letters)) for word in words)
        scattered = sum(n for n, word in zip(counts, words, strict=True) if 2 * n > len(word))
        is_whole = self._longest_run(words) >= max(_SHORTEST_HIDDEN_ROW, width)
        return is_whole or scattered >= max(_SHORTEST_SCATTERED_ROW, 3 * width // 4)

    def holds_damaged_row(self, text: str, sample: Sequence[str]) -> bool:
        """Whether a word has the length of a row, and half of it is written as a row is."""
        width = self.width(sample) if self.width else 0
        if width < 2 or self._is_header(self.cells(text)):
            return False
        words = _WORD.findall(_NO_ENTRIES.sub(" ", text))
        if self.is_table and len(words) > 1:
            return False
        for word in words:
            exact = sum(symbol in self.letters for symbol in word)
            alike = sum(symbol in self.lookalikes for symbol in word)
            if len(word) == width and exact and 2 * (exact + alike) >= width:
                return True
        return False

    def _longest_run(self, words: Sequence[str]) -> int:
        """Count the most entries that stand together."""
        longest = run = 0
        for word in words:
            if not word.strip(self.letters):
                run += len(word)
            elif self.is_entry(word):
                run += 1
            else:
                run = 0
            longest = max(longest, run)
        return longest

    def _looks_like_row(self, cells: Sequence[str]) -> bool:
        if self._is_mostly_entries(cells):
            return True
        if not cells or self._is_header(cells):
            return False
        if self.is_table and len(cells) > 1 and all(map(self.is_entry, cells[:2])):
            return True
        symbols = [
            symbol for symbol in "".join(cells) if symbol.isalnum() or symbol in self.letters
        ]
        if 3 * sum(symbol in self.letters for symbol in symbols) > 2 * len(symbols):
            return True
        if self.width:
            return False
        # Rows of any length show less, so one entry is enough where it leads or fills the line.
        words = _WORD.findall(" ".join(cells))
        entries = [word for word in words if self.is_entry(word)]
        is_filled = 2 * len("".join(entries)) >= len("".join(words))
        return bool(entries) and (is_filled or self.is_entry(words[0]))

    def _is_mostly_entries(self, cells: Sequence[str]) -> bool:
        count = sum(self.is_entry(cell) or bool(_MISSING_VALUE.fullmatch(cell)) for cell in cells)
        return 2 * count > len(cells)

    def _is_header(self, cells: Sequence[str]) -> bool:
        """Whether the cells are distinct names. The first may be empty, above an index."""
        if not len(set(cells)) == len(cells) > 1:
            return False
        return all(map(self.is_name, cells[cells[0] == "" :]))
