"""The JSON of the qLDPC challenge leaderboard."""

import json
from pathlib import Path

import pytest

from snfcss import CSSCode, InputError, load_code, load_extension

TEXT = '{"name": "four", "n": 5, "checks": {"X": [[3, 2, 1, 0], []], "Z": [[0, 1]]}, "k": 9}'
CODE = CSSCode([[1, 1, 1, 1, 0], [0] * 5], [[1, 1, 0, 0, 0]])


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode(),
        TEXT.upper().encode("utf-8-sig"),
        json.dumps(json.loads(TEXT, parse_int=float), indent=2).encode("utf-16"),
    ],
)
def test_the_supports_give_the_code_whatever_the_files_name(folder, data):
    Path("code.txt").write_bytes(data)
    code = load_code("code.txt")
    assert (code, code.name.lower(), code.k) == (CODE, "four", 3)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("9}", "9", "line 1: the JSON ends early"),
        ("9}", "9}}", "line 1: bad JSON: extra data"),
        ("9}", "9" * 5000 + "}", "a number too long"),
        ("9}", "[" * 100_000, "nested too deeply"),
        ('"k"', '"n"', "the key 'n' is given twice"),
        ('"k"', '"N"', "both 'n' and 'N'"),
        ('"n": 5,', "", "the key 'n' is missing"),
        ('"Z"', '"Y"', "the key 'checks.Z' is missing"),
        ("checks", "rows", "neither"),
        ("5", "1000000000000", "the limit is"),
        ("[0, 1]", "[0, 5]", "checks.Z, row 0: there is no column 5"),
        ("[0, 1]", "[0, -1]", "there is no column -1"),
        ("[0, 1]", f"[0, {2**64}]", f"there is no column {2**64}"),
        ("[0, 1]", "[1, 1]", "column 1 is listed twice"),
        ("[0, 1]", "[0, true]", "row 0: each entry must be an integer, not True"),
        ("[0, 1]", "[0, 1.5]", "must be an integer, not 1.5"),
        ("[0, 1]", "0, 1", "row 0: 0 is not a list"),
        ("[0, 1]", "[0, 4]", r"share 1 column \(0\)"),
    ],
    ids=lambda text: text[:30],
)
def test_a_bad_file_is_refused_with_the_place_and_cause(folder, old, new, message):
    Path("code.json").write_text(TEXT.replace(old, new))
    with pytest.raises(InputError, match=f"^code.json.*{message}"):
        load_code("code.json")


def test_a_code_is_neither_one_matrix_nor_an_extension(folder):
    Path("code.json").write_text(TEXT)
    with pytest.raises(InputError, match="holds a whole code"):
        load_code("code.json", "code.json")
    with pytest.raises(InputError, match="not an extension"):
        load_extension("code.json")


def test_a_file_named_like_a_built_in_code_is_never_passed_over(folder):
    Path("gross").write_text(TEXT)
    with pytest.raises(InputError, match="both a built-in code and a file"):
        load_code("gross")
    assert load_code("./gross") == load_code(Path("gross")) == CODE
