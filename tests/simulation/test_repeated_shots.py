"""No shot counts twice, whichever files are put together, by us or by sinter."""

import pickle
import shutil
from pathlib import Path

import pytest
import sinter
from hypothesis import given
from hypothesis import strategies as st
from sinter._command._main import main as sinter_main

from snfcss import CSSCode, InputError, load_code, load_error_rates, simulate
from snfcss.simulation import shot_ranges
from snfcss.simulation.shot_ranges import RowShots, ShotRange
from tests.simulation.test_simulate import counts

STEANE = load_code("steane")
STORED = Path(__file__).parents[1] / "version_1" / "rates.csv"

pytestmark = pytest.mark.usefixtures("folder")


def run_to(shots, csv=None, *, seed=0, **options):
    return simulate(STEANE, 0.3, shots=shots, seed=seed, csv=csv, jobs=1, **options)


@pytest.fixture
def combine(capsys):
    """A function that runs `sinter combine`, and returns the name of the file that it made."""

    def run_sinter_combine(arguments):
        sinter_main(command_line_args=["combine", *arguments.split()])
        Path("combined.csv").write_text(capsys.readouterr().out)
        return "combined.csv"

    return run_sinter_combine


def test_two_files_of_one_seed_count_once(caplog):
    expected = run_to(60, "a.csv")
    run_to(60, "b.csv")
    assert counts(load_error_rates("a.csv", "b.csv")) == counts(expected)
    assert "60 shots repeated others of the same seed, and count once" in caplog.text


def test_a_short_run_adds_nothing_to_a_longer_one_of_its_seed():
    run_to(25, "a.csv")
    expected = run_to(60, "b.csv")
    assert counts(load_error_rates("a.csv", "b.csv")) == counts(expected)


def test_two_seeds_add_up_for_us_and_for_sinter(combine, caplog):
    errors = run_to(60, "a.csv")[0].errors + run_to(40, "b.csv", seed=1)[0].errors
    (ours,) = load_error_rates("a.csv", "b.csv")
    (theirs,) = sinter.read_stats_from_csv_files("a.csv", "b.csv")
    assert (ours.shots, ours.errors) == (theirs.shots, theirs.errors) == (100, errors)
    assert counts(load_error_rates(combine("a.csv b.csv"))) == counts([ours])
    assert counts(load_error_rates("combined.csv", "a.csv", "b.csv")) == counts([ours])
    assert "100 shots repeated" in caplog.text


def test_shots_that_sinter_has_added_twice_are_refused_by_name(combine):
    run_to(60, "a.csv")
    run_to(25, "b.csv")
    with pytest.raises(InputError, match=r"combined.csv, line 2: .* seed 0 that are repeated"):
        load_error_rates(combine("a.csv b.csv"))


def test_a_run_with_a_new_seed_and_then_the_first_again_repeats_no_shot(caplog):
    for shots, seed in (20, 0), (40, 1), (60, 0):
        total = run_to(shots, "a.csv", seed=seed)
    assert counts(load_error_rates("a.csv")) == counts(total)
    assert (total[0].shots, caplog.messages) == (60, [])


def test_sinter_combines_files_that_name_one_code_differently(combine):
    run_to(10, "a.csv", name="one name")
    run_to(20, "b.csv", name="another", seed=1)
    (rate,) = load_error_rates(combine("a.csv b.csv"))
    assert rate.shots == 30


def test_a_file_without_custom_counts_opens_and_resumes(combine):
    (before,) = run_to(60, "a.csv")
    (rate,) = load_error_rates(combine("--strip_custom_counts a.csv"))
    assert (rate.shots, rate.errors, rate.unclassified) == (60, before.errors, before.errors)
    assert run_to(90, "combined.csv")[0].errors == run_to(90)[0].errors


def test_files_with_no_seed_on_record_add_up_with_a_note(caplog):
    shutil.copy(STORED, "a.csv")
    assert [rate.shots for rate in load_error_rates("a.csv", STORED)] == [200, 200]
    assert "if they were made with one seed, those shots count twice" in caplog.text


def test_files_with_no_seed_on_record_get_the_note_after_they_were_joined_into_one(folder, caplog):
    load_error_rates(STORED)
    assert caplog.messages == []
    (folder / "a.csv").write_bytes(2 * STORED.read_bytes())
    load_error_rates("a.csv")
    assert "a.csv and the rows below a.csv, line" in caplog.text


def test_a_file_with_no_seed_on_record_is_carried_on_in_rows_that_sinter_adds_to_its_own():
    shutil.copy(STORED, "a.csv")
    code = CSSCode([[1, 1, 1, 1]], [[1, 1, 1, 1]])
    simulate(code, 0.25, shots=130, csv="a.csv", post_processing=False)
    assert [stats.shots for stats in sinter.read_stats_from_csv_files("a.csv")] == [100, 130]


def test_a_rate_that_was_pickled_without_unclassified_failures_has_none():
    (rate,) = run_to(30)
    errors = rate.errors
    del vars(rate)["unclassified"]
    assert pickle.loads(pickle.dumps(rate)).errors == errors > 0


RANGES = st.builds(
    lambda seed, start, size: ShotRange(seed, start, start + size),
    st.integers(0, 1),
    st.integers(0, 4),
    st.integers(1, 3),
)
ROWS = st.lists(RANGES, min_size=1, max_size=2, unique_by=lambda shots: shots.seed)


def shots_in(rows):
    """Return the seed and the number of each shot in these rows, with any repeats."""
    ranges = [shots for row in rows for shots in row]
    return [(seed, number) for seed, start, stop in ranges for number in range(start, stop)]


@given(st.lists(ROWS, max_size=5))
def test_the_rows_that_are_chosen_hold_each_shot_exactly_once(rows):
    all_shots = shots_in(rows)
    try:
        are_counted = shot_ranges.rows_to_count([RowShots("a.csv", row, 0) for row in rows])
    except InputError:
        assert len(set(all_shots)) < len(all_shots)
    else:
        counted = [row for row, is_counted in zip(rows, are_counted, strict=True) if is_counted]
        assert sorted(shots_in(counted)) == sorted(set(all_shots))
