"""`convert` and `plot`, and the formats in the other commands."""

import json
from pathlib import Path

import pytest

from snfcss import SolutionSpace, extend, load_code, load_extension, save
from tests.strategies import unpaired_extension

EXTENSION = extend(load_code("paper"), 8, seed=0)


def test_an_extension_passes_through_every_format_that_is_read(run):
    save(EXTENSION, "a.json")
    for line in (
        "a.json -o b.mtx",
        "b_X.mtx b_Z.mtx -o c_Gamma",
        "c_Delta -o x -o z --to alist-exponent+1",
        "x z --format alist-exponent+1 -o d.npz",
    ):
        status, _, err = run(f"convert {line}")
        assert (status, err) == (0, "")
    assert load_extension("d.npz") == EXTENSION
    status, out, _ = run("convert d.npz --binary-image -o image.alist --json")
    assert (status, json.loads(out)) == (0, {"files": ["image_X.alist", "image_Z.alist"]})
    assert load_code("image.alist") == EXTENSION.binary_image()


def test_verify_names_the_rows_of_a_changed_entry_in_gd_css(run):
    assert run("extend paper --seed 0 -o H_Gamma")[0] == run("verify H_Gamma")[0] == 0
    assert load_extension("H_Gamma") in SolutionSpace(EXTENSION.code, 8)
    first, rest = Path("H_Gamma_value").read_text().split(" ", 1)
    Path("H_Gamma_value").write_text(f"{int(first) % 255 + 1} {rest}")
    status, out, _ = run("verify H_Gamma --json")
    z_checks_on_column = EXTENSION.code.hz.toarray()[:, 0].nonzero()[0].tolist()
    assert (status, json.loads(out)["failing_pairs"]) == (1, [[0, z] for z in z_checks_on_column])


def test_a_change_of_polynomial_is_announced(run):
    extension = unpaired_extension(0x43)
    save(extension, "a.json")
    assert "converted to this format's polynomial, x^6 + x^4" in run("convert a.json -o b.mtx")[2]
    status, _, err = run("convert b.mtx --polynomial 0x43 -o c.json")
    assert (status, err) == (0, "")
    assert load_extension("c.json") == extension


def test_the_polynomial_of_an_input_can_be_given(run):
    save(unpaired_extension(0x43), "Gamma")
    assert run("verify Gamma --input-polynomial 0x43")[0] == 0
    assert run("verify Gamma --input-polynomial 0x5b")[0] == 1


@pytest.mark.parametrize(
    "command", ["extend", "analyze", "distance", "basis", "search", "enumerate"]
)
def test_every_command_takes_a_format(run, command):
    Path("h").write_text("a,b,c,d\n0,1,1,1,1\n")
    field_option = "" if command == "distance" else "-m 1"
    assert run(f"{command} h h {field_option}")[0] == 2
    assert run(f"{command} h h {field_option} --format text-index")[0] == 0


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("convert a.json", "give -o FILE"),
        ("convert a.json -o a.json", "a.json is the input"),
        ("convert Gamma -o Delta", "Gamma is the input"),
        ("convert Gamma -o Delta_row --to json", "Delta_row is the input"),
        ("convert e.mtx --binary-image -o e.mtx", "e_X.mtx is the input"),
        ("convert a.json -o b.pauli", "--binary-image"),
        ("convert a.json --to npz", "needs -o FILE"),
        ("convert a.json --to mtx", "needs -o FILE"),
        ("convert a.json -o b --to word", "'word' is not a format that snfcss writes: json, "),
        ("convert a.json -o b --format gap", "'gap' is not a format that snfcss reads: json, "),
        ("convert a.json -o b.g --polynomial 0x187", "has its own polynomial"),
        ("convert a.json -o b.json --format mtx", "a.json, line 1: expected the banner"),
        ("convert apm39000 -o b.tex", "b.tex: the table has 1,014,000,000 digits"),
        ("convert steane --to csv -o a.json", "a.json exists, and would be loaded in place of"),
        ("convert steane --to gd-css -o e.mtx", "e_X.mtx exists"),
        ("convert steane --to mtx -o .", ". exists"),
        ("verify e.g", "writes GAP scripts and tables, but does not read them"),
        ("plot a.json -o b.jpg", "must end in .png, .svg, .pdf"),
        ("plot steane -m 4 -o b.png", "-m goes with --tally"),
        ("plot steane --tally k --congruences -o b.png", "give one of them"),
    ],
)
def test_bad_usage_is_named_and_changes_no_file(run, folder, line, message):
    for name in ("a.json", "Gamma", "e.mtx", "e.g"):
        save(EXTENSION, name)
    before = {path: path.read_bytes() for path in folder.iterdir()}
    status, out, err = run(line)
    assert (status, out) == (2, "")
    assert message in err
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("a.json", "paper: 13 columns over GF(256)"),
        ("a.json --congruences", "The congruences"),
        ("toric:3 -m 2 --tally k", "All 9 classes of toric:3 over GF(4)"),
        ("toric:3 -m 2 --tally k --limit 4", "The first 4 of the classes"),
    ],
)
def test_plot_saves_the_picture_asked_for(run, line, text):
    save(EXTENSION, "a.json")
    assert run(f"plot {line} -o p.svg") == (0, "p.svg\n", "")
    assert text in Path("p.svg").read_text("utf-8")
