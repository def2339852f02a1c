"""Add up the rows of results files, with each shot counted once."""

from collections import defaultdict
from collections.abc import Iterable

from snfcss._util import notes
from snfcss._util.wording import count_with_noun
from snfcss.formats.files.source import PathLike, Source
from snfcss.simulation import shot_ranges
from snfcss.simulation.counts import Counts, counts_of, with_counts
from snfcss.simulation.rates import ErrorRate
from snfcss.simulation.sinter_reader import Row, SinterTable


def load_error_rates(*paths: PathLike) -> list[ErrorRate]:
    """Read the files that `simulate` wrote, and add up their rows.

    Shots that several rows hold, as those of two runs with one seed do, count once. A last row
    that was cut off is left out, and so are the rows of other programs' decoders. Each of these
    is noted through the logger "snfcss".

    Args:
        *paths: Files in sinter's CSV. They may be gzipped, and may have been through
            `sinter combine` or a spreadsheet.

    Returns:
        A total for each code, decoder and p, in the order of their first rows. Each has the name
        that its first row has.

    Raises:
        InputError: If a file cannot be read, is damaged, is named twice, has no shots from
            `simulate`, or repeats shots that cannot be told from its others.
        LimitError: If a file is too large.

    Examples:
        >>> import pathlib, tempfile
        >>> import snfcss
        >>> code = snfcss.load_code("steane")
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     first = pathlib.Path(folder, "first.csv")
        ...     second = pathlib.Path(folder, "second.csv")
        ...     _ = snfcss.simulate(code, 0.1, shots=30, seed=1, csv=first)
        ...     _ = snfcss.simulate(code, [0.1, 0.2], shots=20, seed=2, csv=second)
        ...     rates = snfcss.load_error_rates(first, second)
        >>> [(rate.p, rate.shots) for rate in rates]
        [(0.1, 50), (0.2, 20)]
    """
    sources = [Source(path) for path in paths]
    rows = _read_rows(sources)
    experiments = group_by_experiment(rows).values()
    totals = [add_up(experiment_rows) for experiment_rows in experiments]

    for source in sources:
        source.report_notes()
    repeated_shots = sum(row.rate.shots for row in rows) - sum(total.shots for total in totals)
    if repeated_shots:
        shots = count_with_noun(repeated_shots, "shot")
        notes.note(f"{shots} repeated others of the same seed, and count once")
    note_possible_repeats(experiments)
    return totals


def group_by_experiment(rows: Iterable[Row]) -> dict[str, list[Row]]:
    """Group the rows that have the same code, decoder and p, whatever their names."""
    groups = defaultdict(list)
    for row in rows:
        groups[row.experiment].append(row)
    return dict(groups)


def add_up(rows: list[Row]) -> ErrorRate:
    """Return the sum of one experiment's rows, without repeats, under the name of the first."""
    are_counted = shot_ranges.rows_to_count([row.shots for row in rows])
    total = Counts()
    for row, is_counted in zip(rows, are_counted, strict=True):
        if is_counted:
            total += counts_of(row.rate)
    return with_counts(rows[0].rate, total)


def note_possible_repeats(experiments: Iterable[list[Row]]) -> None:
    """Note the first experiment whose rows come from several files, and do not all have a seed."""
    for rows in experiments:
        files = dict.fromkeys(row.file for row in rows)
        if len(files) > 1 and any(row.shots.unrecorded for row in rows):
            notes.note(
                f"{' and '.join(files)} were added up, though not all of their shots have a seed "
                "on record; if they were made with one seed, those shots count twice"
            )
            return


def _read_rows(sources: list[Source]) -> list[Row]:
    """Return our rows in all the files. Each file must have some, and be named only once."""
    rows: list[Row] = []
    for index, source in enumerate(sources):
        if any(source.path.samefile(earlier.path) for earlier in sources[:index]):
            raise source.error("it is named twice, and its shots would count twice")
        table = SinterTable(source)
        if not table.rows:
            raise source.error("it has no shots from `snfcss simulate`")
        rows += table.rows
    return rows
