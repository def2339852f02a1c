"""`extend`, `verify` and `analyze`, and what all commands share: help, errors and output."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import snfcss


def test_extend_saves_what_the_library_draws_and_verify_accepts_it(run):
    status, out, err = run("extend qc136 -m 8 --seed 0 -o e.json --json")
    wanted = {"n": 136, "m": 8, "k": 34, "binary_k": 38, "separable": False, "file": "e.json"}
    result = json.loads(out)
    assert status == 0
    assert {key: result[key] for key in wanted} == wanted
    assert "warning: this extension has k = 34, while the binary code has k = 38" in err
    assert snfcss.load_extension("e.json") == snfcss.extend(snfcss.load_code("qc136"), 8, seed=0)
    status, out, _ = run("verify e.json --json")
    assert (status, json.loads(out)["valid"]) == (0, True)


def test_the_seed_that_extend_draws_gives_the_same_file_again(run):
    seed = json.loads(run("extend steane -o a.npz --json")[1])["seed"]
    run(f"extend steane -o b.npz --seed {seed}")
    assert Path("a.npz").read_bytes() == Path("b.npz").read_bytes()


def test_count_draws_with_consecutive_seeds_and_warns_once(run):
    _, out, err = run("extend toric:3 -m 4 --seed 5 --count 11 -o e.json --json")
    results = [json.loads(line) for line in out.splitlines()]
    assert [result["file"] for result in results[9:]] == ["e-09.json", "e-10.json"]
    third_extension = snfcss.extend(snfcss.load_code("toric:3"), 4, seed=7)
    assert snfcss.load_extension("e-02.json") == third_extension
    worse_results = [result for result in results if result["k"] < 2]
    assert err.count("warning") == 1
    assert err.count(f"{len(worse_results)} of 11 extensions have k = 0") == 1


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("paper -m 8", "the code is rigid at m = 8, so no seed helps"),
        ("gross -m 1", "use -m 2 or more"),
        ("steane -m 2 --count 30", "there are 3 classes, so try another --seed"),
        ("steane", "possibly incomplete"),
    ],
)
def test_extend_says_why_a_result_may_disappoint(run, line, advice):
    status, _, err = run(f"extend {line} --seed 0")
    assert status == 0
    assert advice in err


@pytest.mark.parametrize("method", ["smith", "gauss", "unit", "iterative", "separable"])
def test_each_method_saves_what_the_library_draws(run, method):
    _, out, err = run(f"extend toric:3 -m 5 --seed 1 --method {method} -o e.json --json")
    expected = snfcss.extend(snfcss.load_code("toric:3"), 5, seed=1, method=method)
    assert (snfcss.load_extension("e.json"), json.loads(out)["method"]) == (expected, method)
    assert (err == "") == (method == "separable")


@pytest.mark.parametrize("method", ["unit", "iterative --max-steps 10"])
def test_a_stall_is_reported_with_status_1_and_saves_nothing(run, folder, method):
    status, out, err = run(f"extend qc136 --method {method} -o e.json")
    assert (status, out, list(folder.iterdir())) == (1, "", [])
    assert "stalled" in err


def test_verify_names_the_failing_pairs_and_exits_1(run):
    run("extend paper -m 8 --seed 0 -o e.json")
    saved = json.loads(Path("e.json").read_text())
    saved["x"]["exponents"][0][0] = (saved["x"]["exponents"][0][0] + 1) % 255
    Path("e.json").write_text(json.dumps(saved))
    status, out, _ = run("verify e.json --json")
    assert (status, json.loads(out)) == (1, {"valid": False, "failing_pairs": [[0, 0], [0, 1]]})
    assert "X check 0 and Z check 1" in run("verify e.json")[1]


def test_analyze_prints_the_whole_structure_as_json(run):
    assert json.loads(run("analyze qc136 -m 8 --pairing adjacent --json")[1]) == {
        "n": 136,
        "k": 38,
        "m": 8,
        "q": 256,
        "exists": True,
        "odd_q": {"modulus": 2, "for_every_pairing": True},
        "certificate": None,
        "pairing": "adjacent",
        "variables": 816,
        "equations": 612,
        "overlaps": {"2": 612},
        "complete": True,
        "rigid": False,
        "separable_rank": 237,
        "solution_orders": [[17, 1], [255, 243]],
        "class_orders": [[17, 1], [255, 6]],
        "smith": {"rank": 573, "torsion": [2, 2, 2, 2, 2, 2, 2, 34]},
        "smith_proved": True,
        "free_class_rank": 6,
        "extra_classes": [[8, 17]],
        "symmetries": {"order": 68, "exact": True, "orbits": 2},
        "pairs": [],
    }


@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("paper", "yes, at every m"),
        ("gross -m 1", "yes at m = 1, but there are more classes at m = 2"),
        ("steane --pairing adjacent", "possibly not"),
        ("gross -m 10000", "(2^10000 − 1)^295"),
    ],
)
def test_analyze_explains_the_space(run, line, text):
    assert text in run(f"analyze {line}")[1]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("odd.txt odd.txt", "X check 0 and Z check 0 share 3 columns (0, 1, 2)"),
        ("odd.txt even.txt", "H_X has 3 columns, but H_Z has 2"),
        ("even.txt two.txt", "two.txt, line 1: entry 2: '2' is not 0 or 1"),
        ("cut.json", "cut off"),
        ("missing.json", "no such file"),
        (".", "out.json is the input"),
        ("a b c", "3 were given"),
        ("steane -m 0", "m must be at least 1"),
        ("steane -m 129", "give a primitive one"),
        ("steane -m eight", "-m"),
        ("steane --polynomial 283", "not primitive"),
        ("steane --seed -1", "--seed must be at least 0"),
        ("steane --count 0", "--count must be at least 1"),
        ("steane --method best", "method must be one of smith, gauss"),
        ("steane --method gauss", "needs q − 1 to be prime"),
        ("steane --max-steps 5", "for the method iterative"),
        ("steane --pairing best", "no such file, and no such pairing (auto, adjacent)"),
        ("steane --pairing cut.json", "cut off"),
        ("steane --colour", "--colour"),
        ("out.json", "out.json is the input"),
    ],
)
def test_bad_input_gets_one_line_and_status_2_and_harms_no_file(run, folder, line, cause):
    files = {
        "odd.txt": "1 1 1",
        "even.txt": "1 1",
        "two.txt": "1 2",
        "cut.json": '{"n": 7, "che',
        "out.json": "precious",
    }
    for name, text in files.items():
        Path(name).write_text(text)
    status, out, err = run(f"extend {line} -o out.json")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert err.startswith("error: ")
    assert cause in err
    assert {file.name: file.read_text() for file in folder.iterdir()} == files


@pytest.mark.parametrize("command", ["extend", "analyze", "verify", "basis", "enumerate"])
def test_each_command_has_help_with_an_example_that_runs(run, command):
    run("extend qc136 -o qc136.json")
    example = run(f"{command} --help")[1].split("Example: snfcss ")[1].splitlines()[0]
    assert run(example)[0] == 0


def python(*arguments, **options):
    return subprocess.run([sys.executable, *arguments], text=True, check=False, **options)


def modules_imported_by(*arguments):
    """Return the words of Python's log of imports, among which are the modules' names."""
    return set(python("-X", "importtime", *arguments, capture_output=True).stderr.split())


def test_help_loads_none_of_the_mathematics():
    imports = modules_imported_by("-m", "snfcss", "--help")
    assert "typer" in imports
    assert not {"numpy", "scipy", "flint"} & imports


def test_extend_loads_no_compiler_and_nothing_that_it_does_not_need():
    scipy_imports = modules_imported_by("-c", "import scipy.sparse.csgraph")
    own_imports = modules_imported_by("-m", "snfcss", "extend", "gross") - scipy_imports
    assert "flint" in own_imports
    assert not {"numba", "sympy", "matplotlib", "rich", "scipy.special"} & own_imports


def test_an_ascii_terminal_gets_ascii_spellings():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = python("-m", "snfcss", "analyze", "qc136", capture_output=True, env=environment)
    assert "Z/17 x (Z/255)^6" in done.stdout


def test_the_code_page_of_windows_gets_the_names_of_greek_letters():
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = python("-m", "snfcss", "verify", "--help", capture_output=True, env=environment)
    assert "H_Gamma" in done.stdout


@pytest.mark.parametrize("count", ["1", "500"])
def test_a_closed_pipe_ends_a_command_quietly(count):
    reader, writer = os.pipe()
    os.close(reader)
    line = ["-m", "snfcss", "extend", "toric:3", "--count", count]
    done = python(*line, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")
