"""How a text format writes its rows, and so which lines could be data.

A format describes its rows by a `Notation`, and `margins.py` puts its questions to that. A row may
be damaged, so the answers rest on how much of a line is written as a row is.

Each test leans towards data. A title that is taken for a row costs an error message, but a row
that is taken for a title would give another code.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from snfcss.formats.text import brackets
from snfcss.formats.text.numbers import parse_whole_number

# Numbers that belong in a title, and must not be counted as entries.
_TITLE_NUMBERS = re.compile(
    r"""
      # [[7,1]] or [[7,1,3]]. With an n of 0 or 1, it would be a matrix of bits.
      \[\[ (?: [2-9] | [1-9][0-9]+ ) (?: ,[ ]? [0-9]+ ){1,2} \]\]

      # n = 7, unless more numbers follow, which makes it a label and a row.
    | \b [nkd] [ ]? [=:] [ ]? [0-9]+ \b (?! [\s,;]* [0-9] )

      # A date: 2024-01-10, 10.1.2024 or 1/10/2024.
    | \b (?: [0-9]{4} - [0-9]{2} - [0-9]{2} | [0-9]{1,2} [./] [0-9]{1,2} [./] [0-9]{4} ) \b

      # A time of day: 12:30 or 12:30:59.
    | \b [0-9]{1,2} (?: : [0-9]{2} ){1,2} \b
    """,
    re.VERBOSE,
)
_MISSING_VALUE = re.compile(
    r"""
      nan | null | none | n/?a
    | \# [a-z/0]+ [!?]?    # A spreadsheet's error value, such as #DIV/0!
    """,
    re.VERBOSE | re.IGNORECASE,
)
_TABLE_LABEL = re.compile(
    r"""
    (?: [^\W\d] [^:,;]* | [0-9]+ )    # Words that begin with a letter, or a number,
    : (?= [\s,;] | $ )                # and a colon that ends its cell.
    """,
    re.VERBOSE,
)
# The dot and the plus sign keep a number such as 1.0e+00 in one piece.
_WORD = re.compile(r"[\w.+]+")
_SEPARATORS = ",; \t"

# In fewer symbols than these, an honest title could seem to hold a row.
_SHORTEST_HIDDEN_ROW = 3
_SHORTEST_SCATTERED_ROW = 6


@dataclass(frozen=True, kw_only=True)
class Notation:
    """The way in which one format writes its rows.

    Some methods take `sample_row`: the cells of a true row of the file, which give the width.
    """

    cells: Callable[[str], Sequence[str]]
    """Splits a line that has no label."""
    is_entry: Callable[[str], bool]
    """Says whether a cell is valid data."""
    letters: str = ""
    """The entries that can be written without gaps, as in 0110 or XXII."""
    lookalikes: str = ""
    """What is typed by mistake for those letters, such as O for 0."""
    zeros: str = ""
    """The letters for a qubit that a check leaves alone, the usual one first."""
    width: Callable[[Sequence[str]], int] | None = None
    """Gives the length of a row from its cells. None if rows list qubits, and have any length."""
    qubit: re.Pattern[str] = re.compile("[0-9]+")
    """Finds a numbered qubit among other text, where rows list qubits."""
    states_its_sizes: bool = False
    """Whether the file says how much it holds, so that a lost line cannot go unnoticed."""
    is_table: bool = True
    """Whether a cell is one entry. If not, a cell is a whole row, as a Pauli string is."""
    label: re.Pattern[str] = _TABLE_LABEL
    """Matches a label at the start of a line."""
    unwrap: Callable[[str], str] = str
    """Takes the syntax of a programming language off a line."""

    @property
    def allows_headings(self) -> bool:
        """Whether a label may stand alone between the rows. In a table, it begins another table."""
        return not self.is_table

    def opens_bracketed_matrix(self, text: str) -> bool:
        """Whether a line begins a matrix in brackets, and the format allows one."""
        allows_brackets = self.is_table and not self.states_its_sizes
        return allows_brackets and brackets.opens_matrix(self.unwrap(text))

    def label_of(self, text: str) -> tuple[str, str]:
        """Return the label of a line, which may be empty, and the rest of the line."""
        text = self.unwrap(text)
        match = self.label.match(text)
        if not match:
            return "", text
        label = match[0].rstrip(_SEPARATORS)
        rest = text[match.end() :].lstrip(_SEPARATORS)
        return label, rest

    def allows_label_on_some_rows(self, label: str) -> bool:
        """Whether a label may be missing from other rows. It must not be a damaged first entry."""
        # A row of fixed width that lost an entry to its label is too short, and so it is caught.
        cannot_hide_entry = self.width is not None or label.endswith((":", "="))
        return self.allows_headings and cannot_hide_entry

    def is_name(self, cell: str) -> bool:
        """Whether a cell can only be the name of a row or a column."""
        return cell[:1].isalpha() and cell[0] not in self.letters and not self.is_entry(cell)

    def could_be_data(self, text: str, *, rows_have_labels: bool = False) -> bool:
        """Whether a line could be a row, even a damaged one."""
        if self.states_its_sizes:
            return self._is_mostly_entries(self.cells(text))
        text = _TITLE_NUMBERS.sub(" ", text).strip()
        if self.opens_bracketed_matrix(text):
            return True
        cells = self.cells(self.unwrap(text))
        if cells and all(parse_whole_number(cell) is not None for cell in cells):
            return True
        label, rest = self.label_of(text)
        may_have_label = rows_have_labels or self.allows_headings
        if label and may_have_label and self._looks_like_row(self.cells(rest)):
            return True
        return self._looks_like_row(cells)

    def has_shape_of_row(self, text: str, sample_row: Sequence[str]) -> bool:
        """Whether a line has as many cells as a row of a matrix, and is no header of names."""
        cells = self.cells(text)
        if not (self.is_table and self.width and len(cells) == len(sample_row)):
            return False
        # The names in a header differ, while a row repeats a few symbols.
        is_repetitive = len(set(cells)) <= 3 / 4 * len(cells)
        return is_repetitive or any(map(self.is_entry, cells))

    def holds_row(self, text: str, sample_row: Sequence[str]) -> bool:
        """Whether the words of a line hold a row: all of one, or most of a long one."""
        text = _TITLE_NUMBERS.sub(" - ", self.unwrap(text))
        if self.width is None:
            # One number may be that of a table or a figure, but two could be a check.
            is_header = self.is_table and self._is_header(_WORD.findall(text))
            return len(self.qubit.findall(text)) >= 2 and not is_header
        words = [word.lstrip("+") for word in _WORD.findall(text)]
        width = self.width(sample_row)
        if self._longest_run_of_entries(words) >= max(_SHORTEST_HIDDEN_ROW, width):
            return True
        most_of_row = 3 * width // 4
        return self._scattered_entry_count(words) >= max(_SHORTEST_SCATTERED_ROW, most_of_row)

    def holds_damaged_row(self, text: str, sample_row: Sequence[str]) -> bool:
        """Whether a word has the length of a row, and half of it is written as a row is."""
        width = self.width(sample_row) if self.width else 0
        if width < 2 or self._is_header(self.cells(text)):
            return False
        words = _WORD.findall(_TITLE_NUMBERS.sub(" ", text))
        if self.is_table and len(words) > 1:
            return False
        for word in words:
            letter_count = sum(symbol in self.letters for symbol in word)
            lookalike_count = sum(symbol in self.lookalikes for symbol in word)
            is_half_row = letter_count > 0 and letter_count + lookalike_count >= width / 2
            if len(word) == width and is_half_row:
                return True
        return False

    def _longest_run_of_entries(self, words: Sequence[str]) -> int:
        """Count the most entries that stand together, with no other word between them."""
        longest_run = 0
        run = 0
        for word in words:
            is_only_letters = not word.strip(self.letters)
            if is_only_letters:
                run += len(word)
            elif self.is_entry(word):
                run += 1
            else:
                run = 0
            longest_run = max(longest_run, run)
        return longest_run

    def _scattered_entry_count(self, words: Sequence[str]) -> int:
        """Count the format's letters in the words that consist mostly of them."""
        total = 0
        for word in words:
            letter_count = sum(map(word.count, self.letters))
            if letter_count > len(word) / 2:
                total += letter_count
        return total

    def _looks_like_row(self, cells: Sequence[str]) -> bool:
        """Whether enough of the cells, or of their symbols, are written as in a row."""
        if self._is_mostly_entries(cells):
            return True
        if not cells or self._is_header(cells):
            return False
        if self.is_table and len(cells) > 1 and all(map(self.is_entry, cells[:2])):
            return True
        if self._is_mostly_letters("".join(cells)):
            return True
        return self.width is None and self._looks_like_qubit_list(cells)

    def _looks_like_qubit_list(self, cells: Sequence[str]) -> bool:
        """Whether entries begin the line or fill half of it. A list may be too short for more."""
        words = _WORD.findall(" ".join(cells))
        entries = [word for word in words if self.is_entry(word)]
        if not entries:
            return False
        entries_fill_half = len("".join(entries)) >= len("".join(words)) / 2
        return entries_fill_half or self.is_entry(words[0])

    def _is_mostly_entries(self, cells: Sequence[str]) -> bool:
        """Whether over half of the cells are entries, or stand for missing ones."""
        count = sum(1 for cell in cells if self.is_entry(cell) or _MISSING_VALUE.fullmatch(cell))
        return count > len(cells) / 2

    def _is_mostly_letters(self, text: str) -> bool:
        """Whether over two thirds of the symbols, punctuation aside, are the format's letters."""
        symbols = [symbol for symbol in text if symbol.isalnum() or symbol in self.letters]
        letter_count = sum(symbol in self.letters for symbol in symbols)
        return 3 * letter_count > 2 * len(symbols)

    def _is_header(self, cells: Sequence[str]) -> bool:
        """Whether the cells are several distinct names. The first may be empty, above an index."""
        if len(cells) < 2 or len(set(cells)) < len(cells):
            return False
        names = cells[1:] if cells[0] == "" else cells
        return all(map(self.is_name, names))
