"""Add up the rows of error rates, with each shot counted once."""

from collections import defaultdict
from collections.abc import Iterable

from snfcss._util import notes
from snfcss._util.wording import count_with_noun
from snfcss.formats.files.source import PathLike, Source
from snfcss.simulation import shot_ranges
from snfcss.simulation.rates import ErrorRate
from snfcss.simulation.sinter_csv import Row, Table


def load_error_rates(*paths: PathLike) -> list[ErrorRate]:
    """Return the totals in files that `simulate` wrote, in the order of their first rows.

    Shots that several rows hold, as those of two runs with one seed do, count once. A last row
    that was cut off is left out, and so are the rows of other programs' decoders. Each of these
    is noted through the logger "snfcss".

    Args:
        paths: Files in sinter's CSV. They may have been through `sinter combine`.

    Returns:
        A total for each code, decoder and p, under the name that its first row has.

    Raises:
        InputError: If a file is damaged, or repeats shots that cannot be told from its others.
    """
    rows: list[Row] = []
    sources = [Source(path) for path in paths]
    for index, source in enumerate(sources):
        if any(source.path.samefile(other.path) for other in sources[:index]):
            raise source.error("it is named twice, and its shots would count twice")
        table = Table(source)
        if not table.rows:
            raise source.error("it has no shots from `snfcss simulate`")
        rows += table.rows
    series = by_experiment(rows).values()
    totals = [total_of(own) for own in series]
    for source in sources:
        source.report_notes()
    repeats = sum(row.rate.shots for row in rows) - sum(total.shots for total in totals)
    if repeats:
        notes.note(
            f"{count_with_noun(repeats, 'shot')} repeated others of the same seed, and count once"
        )
    note_possible_repeats(series)
    return totals


def note_possible_repeats(series: Iterable[list[Row]]) -> None:
    """Note the first experiment whose rows come from several files, and lack a seed."""
    if doubtful := next(filter(None, map(_files_that_may_repeat, series)), None):
        notes.note(
            f"{doubtful} were added up, though not all of their shots have a seed on record; "
            "if they were made with one seed, those shots count twice"
        )


def by_experiment(rows: Iterable[Row]) -> dict[str, list[Row]]:
    """Group the rows that have the same code, decoder and p, whatever their names."""
    groups = defaultdict(list)
    for row in rows:
        groups[row.experiment].append(row)
    return dict(groups)


def total_of(rows: list[Row]) -> ErrorRate:
    """Return the sum of one experiment's rows, under the name of the first."""
    are_counted = shot_ranges.rows_to_count([row.record for row in rows])
    total = rows[0].rate._minus(rows[0].rate)
    for row, is_counted in zip(rows, are_counted, strict=True):
        if is_counted:
            total = total._plus(*row.rate._counts)
    return total


def _files_that_may_repeat(rows: list[Row]) -> str | None:
    files = dict.fromkeys(row.file for row in rows)
    is_in_doubt = len(files) > 1 and any(row.record.unrecorded for row in rows)
    return " and ".join(files) if is_in_doubt else None
