"""The file that a simulation appends to, and resumes from.

Shots are counted in order, and a row is one write. So, wherever a run is killed, the file holds
exactly the first so many shots, and perhaps a broken line, which the next run removes.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import filelock

from snfcss._util import limits
from snfcss._util.wording import escape_unprintable
from snfcss.formats.files.atomic import report_write_errors
from snfcss.formats.files.source import Source
from snfcss.simulation import rate_totals, shot_ranges
from snfcss.simulation.counts import counts_of, with_counts
from snfcss.simulation.digests import experiment_id, new_strong_id
from snfcss.simulation.rates import ErrorRate
from snfcss.simulation.shot_ranges import ShotRange
from snfcss.simulation.sinter_csv import HEADER, format_row
from snfcss.simulation.sinter_reader import SINTER_LAYOUT, Row, SinterTable


class ExperimentLog:
    """The rows that a file has for one code, decoder and p, and to which one run adds.

    Attributes:
        total: The sum of the rows, under the name that they have in the file.
        first_shot: The number of this run's first shot. It comes after all the shots that are
            counted, and after all that this run's seed has had.
    """

    def __init__(
        self, rows: list[Row], empty_rate: ErrorRate, seed: int, append: Callable[[str], None]
    ) -> None:
        if rows:
            self.total = rate_totals.add_up(rows)
            self._strong_id = rows[0].strong_id
        else:
            self.total = empty_rate
            self._strong_id = new_strong_id(empty_rate)
        ranges = [shot_range for row in rows for shot_range in row.shots.ranges]
        stops_of_seed = [shot_range.stop for shot_range in ranges if shot_range.seed == seed]
        self.first_shot = max([self.total.shots, *stops_of_seed])
        self._shots_before_run = self.total.shots
        self._seed = seed
        self._append = append

    def record(self, total: ErrorRate) -> None:
        """Append a row with whatever a total has beyond the file."""
        new_counts = counts_of(total) - counts_of(self.total)
        shots_recorded_in_run = self.total.shots - self._shots_before_run
        start = self.first_shot + shots_recorded_in_run
        # In this order, Ctrl-C may lose a row, which is computed again, but cannot repeat one.
        self.total = total
        if new_counts.shots > 0:
            new_shots = ShotRange(self._seed, start, start + new_counts.shots)
            range_counts = shot_ranges.to_custom_counts(new_shots, self.first_shot)
            self._append(format_row(with_counts(total, new_counts), self._strong_id, range_counts))


class ResultsFile:
    """A locked file of sinter's CSV, which is read, and made ready for more rows."""

    def __init__(self, path: Path, stream: BinaryIO) -> None:
        self._path = path
        self._stream = stream
        source = self._read()
        table = SinterTable(source)
        self._check_appendable(source, table)
        self._rows_by_experiment = rate_totals.group_by_experiment(table.rows)
        rate_totals.note_possible_repeats(self._rows_by_experiment.values())
        self._prepare_for_rows(source.data, table)

    def experiment_log(self, empty_rate: ErrorRate, seed: int) -> ExperimentLog:
        """Return the log of the same code, decoder and p as a rate that has no shots yet."""
        rows = self._rows_by_experiment.get(experiment_id(empty_rate), [])
        return ExperimentLog(rows, empty_rate, seed, self._append)

    def _stored_size(self) -> int:
        return os.fstat(self._stream.fileno()).st_size

    def _read(self) -> Source:
        # On Windows, only the stream that holds the lock can read the file.
        self._stream.seek(0)
        limits.FILE_BYTES.check(self._stored_size(), escape_unprintable(str(self._path)))
        return Source(self._path, stored=self._stream.read())

    def _check_appendable(self, source: Source, table: SinterTable) -> None:
        """Refuse a file that can be read, but that a row of ours would spoil."""
        is_gzipped = self._stored_size() != len(source.data)
        is_utf_16 = b"\0" in source.data
        if is_gzipped or is_utf_16:
            raise source.error("rows can only be added to plain text: not gzip, and not UTF-16")
        if table.layout not in (None, SINTER_LAYOUT):
            raise source.error(f"rows can only be added under sinter's own header, {HEADER}")

    def _prepare_for_rows(self, data: bytes, table: SinterTable) -> None:
        """Leave the file with a header, and with a line end after its last whole line."""
        last_line_start = max(data.rfind(b"\r"), data.rfind(b"\n")) + 1
        if table.is_cut_off:
            self._stream.truncate(last_line_start)
        elif last_line_start < len(data):
            self._append("\n")
        if table.layout is None:
            self._append(f"{HEADER}\n")

    def _append(self, text: str) -> None:
        """Write to the end of the file, and wait until the text is on the disk."""
        with report_write_errors(self._path):
            unwritten = text.encode()
            while unwritten:  # An unbuffered stream may take only a part.
                written_size = self._stream.write(unwritten)
                unwritten = unwritten[written_size:]
            os.fsync(self._stream.fileno())


@contextmanager
def open_results_file(path: Path) -> Iterator[ResultsFile]:
    """Open or create a file, and keep other runs out of it: they would count the same shots."""
    with report_write_errors(path):
        if path.exists() and not path.is_file():
            raise OSError(0, "it exists and is not a regular file")
        stream = path.open("a+b", buffering=0)
    with stream:
        with report_write_errors(path):
            _lock(stream)
            results_file = ResultsFile(path, stream)
        yield results_file


def _lock(stream: BinaryIO) -> None:
    """Lock a file until its stream is closed. Raise OSError if another run has the lock."""
    try:
        has_lock = filelock.lock_descriptor(stream.fileno(), blocking=False)
    except OSError:
        return  # Some network file systems have no locks.
    if not has_lock:
        raise OSError(0, "another simulation is adding to it; give each its own file")
