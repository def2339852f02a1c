"""The number k of logical qudits, for a command that only mentions it.

The ranks behind k can cost far more than the command's real work. So the command must not fail
for the sake of k, nor wait for it in silence.
"""

from typing import TYPE_CHECKING

from snfcss._util.wording import escape_unprintable
from snfcss.cli import output
from snfcss.cli.progress import note_if_slow
from snfcss.errors import LimitError

if TYPE_CHECKING:
    from snfcss.codes.css import CSSCode
    from snfcss.codes.extension import Extension


class LogicalCounter:
    """Computes k, unless the user has declined it or it has once proved out of reach."""

    def __init__(self, *, is_enabled: bool) -> None:
        self._is_enabled = is_enabled

    def k_of_each(
        self, *subjects: "CSSCode | Extension", saved_file: str | None = None
    ) -> list[int | None]:
        """Return the k of each code or extension, or None where it is skipped.

        If this is slow, a note says that `saved_file` is complete, so that Ctrl-C loses nothing.
        """
        counts: list[int | None] = [None] * len(subjects)
        if not self._is_enabled:
            return counts
        advice = "--no-k skips it"
        if saved_file:
            advice = f"{escape_unprintable(saved_file)} is already saved, and {advice}"
        try:
            with note_if_slow(f"computing k is slow for this code; {advice}"):
                for index, subject in enumerate(subjects):
                    counts[index] = subject.k
        except LimitError as error:
            self._give_up(str(error))
        except MemoryError:
            self._give_up("it needs more memory than there is")
        return counts

    def _give_up(self, cause: str) -> None:
        self._is_enabled = False
        output.print_message("note", f"skipped k: {cause}")
