"""The file of a simulation: what sinter makes of it, and what is left of it after a kill."""

import csv
import gzip
import hashlib
import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
import sinter

import snfcss
from snfcss import InputError, load_code, load_error_rates, simulate
from snfcss.simulation import results_file
from tests.simulation.test_simulate import counts

STEANE = load_code("steane")
FILE = Path("rates.csv")
STORED = Path(__file__).parents[1] / "version_1" / "rates.csv"
OTHER_DECODERS_ROW = sinter.TaskStats(
    strong_id="a1", decoder="pymatching", json_metadata={"d": 3}, shots=9
)


def run_to(shots, p=0.3, **options):
    return simulate(STEANE, p, shots=shots, seed=0, csv=FILE, jobs=1, **options)


def sinters_counts():
    return [
        (s.json_metadata["p"], s.shots, s.custom_counts["detected"], s.custom_counts["undetected"])
        for s in sinter.read_stats_from_csv_files(FILE)
        if s.decoder != OTHER_DECODERS_ROW.decoder
    ]


def test_runs_add_up_to_one_run_for_us_and_for_sinter(folder):
    expected = counts(simulate(STEANE, [0.3, 0.1], shots=90, seed=0))
    run_to(20, name='a "name",\nin Ω')
    run_to(70, [0.3, 0.1], max_errors=9, name="renamed")
    assert counts(run_to(90, [0.3, 0.1])) == expected
    before = FILE.read_bytes()
    assert counts(run_to(5, [0.3, 0.1])) == counts(load_error_rates(FILE)) == expected
    assert (sinters_counts(), FILE.read_bytes()) == (expected, before)
    assert load_error_rates(FILE)[0].name == 'a "name",\nin Ω'


def test_another_code_or_decoder_does_not_add_to_the_counts(folder):
    run_to(1)
    run_to(2, max_iterations=5)
    run_to(3, post_processing=False)
    for seed in (0, 1):
        simulate(snfcss.extend(STEANE, 2, seed=seed), 0.3, shots=4 + seed, csv=FILE)
    assert [rate.shots for rate in load_error_rates(FILE)] == [1, 2, 3, 4, 5]


def test_a_file_cut_anywhere_resumes_to_the_same_counts(folder, monkeypatch):
    monkeypatch.setattr(results_file.os, "fsync", lambda file: None)
    run_to(1)
    expected = run_to(6)
    assert expected[0].undetected > 0
    whole = FILE.read_bytes()
    marks = [position for position, byte in enumerate(whole) if byte in b",\n}"]
    after_marks = [position + 1 for position in marks]
    for size in sorted({0, 3, *marks, *after_marks}):
        FILE.write_bytes(whole[:size])
        assert counts(run_to(6)) == sinters_counts() == counts(expected)


def test_a_reader_leaves_out_a_cut_row_and_leaves_the_file_alone(folder):
    run_to(1)
    run_to(2)
    cut = FILE.read_bytes()[:-3]
    FILE.write_bytes(cut)
    assert (load_error_rates(FILE)[0].shots, FILE.read_bytes()) == (1, cut)


def test_a_file_that_sinter_has_written_is_carried_on_and_keeps_its_other_rows(folder):
    run_to(30)
    rows = [*sinter.read_stats_from_csv_files(FILE), OTHER_DECODERS_ROW]
    FILE.write_text("\r\n".join([sinter.CSV_HEADER, *(row.to_csv_line() for row in rows)]))
    assert counts(run_to(50)) == sinters_counts() == counts(simulate(STEANE, 0.3, shots=50, seed=0))
    assert OTHER_DECODERS_ROW in sinter.read_stats_from_csv_files(FILE)


def test_sinter_plot_draws_our_file(folder):
    from sinter._command._main import main

    run_to(50, [0.2, 0.3])
    line = "plot --in rates.csv --x_func m.p --group_func m.name --out rates.png"
    main(command_line_args=line.split())
    assert Path("rates.png").read_bytes().startswith(b"\x89PNG")


def test_a_stored_file_opens_whole_and_its_id_is_as_specified(folder):
    shutil.copy(STORED, FILE)
    assert counts(load_error_rates(FILE)) == [(0.125, 100, 38, 4), (0.25, 100, 59, 5)]
    code = snfcss.CSSCode([[1, 1, 1, 1]], [[1, 1, 1, 1]])
    [rate] = simulate(code, 0.25, shots=101, csv=FILE, post_processing=False)
    assert (rate.name, rate.shots, len(load_error_rates(FILE))) == ("four", 101, 2)
    side = '{"exponents":[[0,0,0,0]],"supports":[[0,1,2,3]]}'
    text = f'{{"m":1,"n":4,"polynomial":3,"x":{side},"z":{side}}}'
    assert rate.digest == hashlib.sha256(text.encode()).hexdigest()
    about = {"channel": "depolarizing", "code": rate.digest, "decoder": "snfcss-bp"}
    text = json.dumps(about | {"max_iterations": 200, "p": 0.25}, separators=(",", ":"))
    assert f",{hashlib.sha256(text.encode()).hexdigest()}," in STORED.read_text()


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: b"1,0,1\n0,1,1\n", "line 1: expected sinter's header"),
        (lambda data: b"1,0,1", "line 1: expected sinter's header"),
        (lambda data: data + b"my notes", "line 4: 1 cell, but the header has 8"),
        (lambda data: data + b"2025, a note", "line 4: 2 cells"),
        (lambda data: data.replace(b"\n100,64", b"\n100,63")[:-1], "line 3: .* do not agree"),
        (lambda data: data[:-40] + b"\n" + data, "line 3: this is no row"),
        (lambda data: data.replace(b"\n100,", b"\n-1,", 1), "line 2: shots must be at least 0"),
        (lambda data: data.replace(b"\n100,", b"\n1e2,", 1), "line 2: shots must be an integer"),
        (lambda data: data.replace(b"\n100,", b"\n1,", 1), "line 2: .* do not agree"),
        (lambda data: data.replace(b'""n""', b'""N""'), "line 2: the metadata's n must be"),
        (lambda data: data.replace(b"\n", b",x\n"), "only be added under sinter's own header"),
        (gzip.compress, "not gzip"),
        (lambda data: data.decode().encode("utf-16"), "not UTF-16"),
    ],
)
def test_a_file_that_cannot_be_carried_on_is_refused_and_unchanged(folder, spoil, cause):
    data = spoil(STORED.read_bytes())
    FILE.write_bytes(data)
    with pytest.raises(InputError, match=f"rates.csv.*{cause}"):
        run_to(1)
    assert FILE.read_bytes() == data


def test_files_are_read_as_people_save_them_and_add_up(folder):
    Path("a.csv").write_bytes(gzip.compress(STORED.read_text().encode("utf-16")))
    Path("b.csv").write_bytes(b"\xef\xbb\xbf" + 2 * STORED.read_bytes().replace(b"\n", b"\r\n\n"))
    assert [rate.shots for rate in load_error_rates("a.csv", "b.csv")] == [300, 300]
    with pytest.raises(InputError, match="named twice"):
        load_error_rates("a.csv", "./a.csv")


@pytest.mark.parametrize("separator", ",;\t")
def test_a_spreadsheet_may_have_reordered_and_added_columns(folder, separator):
    header, *rows = csv.reader(STORED.read_text().splitlines())
    with FILE.open("w", newline="") as stream:
        table = [[name.upper() for name in header], *rows]
        csv.writer(stream, delimiter=separator).writerows(["", *row[::-1], ""] for row in table)
    assert load_error_rates(FILE) == load_error_rates(STORED)


def test_two_runs_cannot_add_to_one_file_at_once(folder):
    with (
        results_file.open_results_file(FILE),
        pytest.raises(InputError, match="another simulation"),
    ):
        run_to(1)
    assert run_to(1)[0].shots == 1


@pytest.mark.filterwarnings("error")
def test_a_legend_keeps_a_name_with_an_underscore_and_draws_no_missing_letter():
    names = "_first", "符号"
    rates = [
        replace(rate, name=name, digest=name) for name in names for rate in load_error_rates(STORED)
    ]
    figure = snfcss.plot_error_rates(rates)
    figure.draw_without_rendering()
    first, second = (text.get_text() for text in figure.legends[0].get_texts()[:2])
    assert first.startswith("_first: ")
    assert second.startswith(("符号: ", r"\u7b26\u53f7: "))


def test_the_picture_has_each_curve_its_limits_and_its_hashing_bound():
    rates = [*load_error_rates(STORED), *simulate(STEANE, 0.001, shots=20, seed=0, name="$_$")]
    figure = snfcss.plot_error_rates(rates)
    figure.draw_without_rendering()
    labels = [text.get_text() for text in figure.legends[0].get_texts()]
    assert labels[:2] == [
        "four: [[4,2]] qubits, rate 0.5, GF(2), no post-processing",
        "$_$: [[7,1]] qubits, rate 0.143, GF(2)",
    ]
    lines = [line.get_xydata().round(3).tolist() for line in figure.axes[0].lines]
    assert [[rate.p, rate.errors / 100] for rate in rates[:2]] in lines
    assert [[0.001, round(1 - 0.025 ** (1 / 20), 3)]] in lines
    assert [[0.074, 0], [0.074, 1]] in lines
    assert figure.axes[0].get_xscale() == "log"
    with pytest.raises(InputError, match="takes the results of"):
        snfcss.plot_error_rates("rates.csv")
