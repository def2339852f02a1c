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
from snfcss.formats.files.atomic import reported
from snfcss.formats.files.source import Source
from snfcss.simulation import rate_totals, shot_ranges, sinter_csv
from snfcss.simulation.rates import ErrorRate
from snfcss.simulation.shot_ranges import ShotRange
from snfcss.simulation.sinter_csv import HEADER, LAYOUT, Row, Table


class Series:
    """The rows of one code, decoder and p, and the run that adds to them.

    `total` is what the file has, under its name there. `first_shot` is the number of the first
    shot for this run: the one after all that are counted, and after all that this seed has had.
    """

    def __init__(
        self, rows: list[Row], empty: ErrorRate, seed: int, write: Callable[[str], None]
    ) -> None:
        self.total = rate_totals.total_of(rows) if rows else empty
        stops = (each.stop for row in rows for each in row.record.ranges if each.seed == seed)
        self.first_shot = max([self.total.shots, *stops])
        self._strong_id = rows[0].strong_id if rows else sinter_csv.new_strong_id(empty)
        self._earlier_shots = self.total.shots
        self._seed = seed
        self._write = write

    def record(self, total: ErrorRate) -> None:
        """Append whatever a total has beyond the file."""
        news = total._minus(self.total)
        start = self.first_shot + self.total.shots - self._earlier_shots
        # In this order, Ctrl-C may lose a row, which is computed again, but cannot repeat one.
        self.total = total
        if news.shots > 0:
            shots = ShotRange(self._seed, start, start + news.shots)
            counts = shot_ranges.as_counts(shots, self.first_shot)
            self._write(sinter_csv.row_text(news, self._strong_id, counts))


class Ledger:
    """An open file of sinter's CSV."""

    def __init__(self, path: Path, stream: BinaryIO) -> None:
        self._path = path
        self._stream = stream
        # On Windows, only the stream that holds the lock can read the file.
        stream.seek(0)
        limits.FILE_BYTES.check(os.fstat(stream.fileno()).st_size, escape_unprintable(str(path)))
        source = Source(path, stored=stream.read())
        table = Table(source)
        if os.fstat(stream.fileno()).st_size != len(source.data) or b"\0" in source.data:
            raise source.error("rows can only be added to plain text: not gzip, and not UTF-16")
        if table.layout not in (None, LAYOUT):
            raise source.error(f"rows can only be added under sinter's own header, {HEADER}")
        self._rows = rate_totals.by_experiment(table.rows)
        rate_totals.note_possible_repeats(self._rows.values())
        last_line = source.data[max(map(source.data.rfind, b"\r\n")) + 1 :]
        if table.is_cut:
            stream.truncate(len(source.data) - len(last_line))
        elif last_line:
            self._write("\n")
        if table.layout is None:
            self._write(f"{HEADER}\n")

    def series(self, empty: ErrorRate, seed: int) -> Series:
        """Return the series of the same code, decoder and p as a rate that has no shots yet."""
        return Series(self._rows.get(sinter_csv.experiment_id(empty), []), empty, seed, self._write)

    def _write(self, text: str) -> None:
        with reported(self._path):
            data = text.encode()
            while data:
                data = data[self._stream.write(data) :]
            os.fsync(self._stream.fileno())


@contextmanager
def opened(path: Path) -> Iterator[Ledger]:
    """Open or create a file, and keep other runs out of it: they would count the same shots."""
    with reported(path):
        if path.exists() and not path.is_file():
            raise OSError(0, "it exists and is not a regular file")
        stream = path.open("a+b", buffering=0)
    with stream:
        with reported(path):
            _lock(stream)
            ledger = Ledger(path, stream)
        yield ledger


def _lock(stream: BinaryIO) -> None:
    try:
        is_locked = filelock.lock_descriptor(stream.fileno(), blocking=False)
    except OSError:
        return  # Some network file systems have no locks.
    if not is_locked:
        raise OSError(0, "another simulation is adding to it; give each its own file")
