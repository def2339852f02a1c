"""k for a command that only mentions it, and so must neither fail nor wait in silence for it."""

from typing import TYPE_CHECKING

from snfcss._util.wording import escape_unprintable
from snfcss.cli import output
from snfcss.cli.progress import note_if_slow
from snfcss.errors import LimitError

if TYPE_CHECKING:
    from snfcss.codes.css import CSSCode
    from snfcss.codes.extension import Extension


class LogicalCounter:
    """Gives k, or None where the user has declined it or it has once proved out of reach."""

    def __init__(self, *, is_wanted: bool) -> None:
        self._is_wanted = is_wanted

    def __call__(self, *subjects: "CSSCode | Extension", saved: str = "") -> list[int | None]:
        """Return the k of each subject. `saved` names a file that is already complete."""
        counts: list[int | None] = [None] * len(subjects)
        if not self._is_wanted:
            return counts
        aside = f"{escape_unprintable(saved)} is already saved, and " if saved else ""
        try:
            with note_if_slow(f"computing k is slow for this code; {aside}--no-k skips it"):
                for index, subject in enumerate(subjects):
                    counts[index] = subject.k
        except (LimitError, MemoryError) as error:
            self._is_wanted = False
            cause = error if isinstance(error, LimitError) else "it needs more memory than there is"
            output.tell("note", f"skipped k: {cause}")
        return counts
