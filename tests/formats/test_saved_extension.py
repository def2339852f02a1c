"""Our own two formats for an extension, JSON and .npz, and what `save` does on failure."""

import json
import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, note
from hypothesis import strategies as st

from snfcss import CSSCode, Extension, Field, InputError, extend, load_code, load_extension, save
from snfcss.testing import css_codes

VERSION_1_FILES = Path(__file__).parents[1] / "version_1"
SMALL = extend(load_code("steane"), 3, seed=0)
TEXT = """{"format": "snfcss-extension", "version": 1, "m": 2, "polynomial": 7, "n": 3,
 "x": {"supports": [[2, 0]], "exponents": [[1, 0]]},
 "z": {"supports": [[0, 2]], "exponents": [[2, 1]]}}"""


@given(code=css_codes(), m=st.sampled_from([1, 2, 8, 9, 32, 33, 61, 62, 63, 64, 65, 128]))
def test_an_extension_comes_back_whole(tmp_path, code, m):
    extension = extend(CSSCode(code.hx, code.hz, name="naïve\n\ud800"), m, seed=2**70)
    for name in ("out.json", "out.NPZ"):
        note(f"file: {name}")
        save(extension, tmp_path / name)
        loaded = load_extension(tmp_path / name)
        assert loaded == extension
        assert loaded.provenance == extension.provenance
        assert loaded.code.name == extension.code.name
        assert load_code(tmp_path / name) == code


@pytest.mark.parametrize("suffix", [".json", ".npz"])
@pytest.mark.parametrize(("m", "polynomial"), [(6, 0x43), (127, 2**127 + 3)])
def test_version_1_files_still_open(m, polynomial, suffix):
    loaded = load_extension(VERSION_1_FILES / f"m{m}{suffix}")
    largest = 2**m - 2
    code = CSSCode([[1, 0, 1], [0, 0, 0]], [[1, 0, 1]])
    assert loaded == Extension(code, Field(m, polynomial), [largest, 5, 5, largest])
    assert (loaded.code.name, loaded.provenance) == ("kept", {"note": ["any", "JSON"]})


def test_exponents_follow_their_columns_when_a_support_is_unsorted(folder):
    Path("e.json").write_text(TEXT)
    assert load_extension("e.json").exponents.tolist() == [0, 1, 2, 1]


def test_lines_of_comments_in_json_are_skipped(folder):
    Path("e.json").write_text("```json\n// note\n" + TEXT.replace("\n", "\n # note\n") + "\n```")
    assert load_extension("e.json").exponents.tolist() == [0, 1, 2, 1]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 3', "snfcss-extension version 3, but .* upgrade"),
        ('"polynomial": 7', '"polynomial": 5', "not primitive"),
        ('"m": 2', '"m": 0', "m must be at least 1"),
        ("[[1, 0]]", "[[1]]", "x, row 0: 2 columns, but 1 exponent"),
        ("[[1, 0]]", "[]", "x.supports has 1 row, but x.exponents has 0"),
        ("[[1, 0]]", "[[3, 0]]", "X check 0, column 2: the exponent is 3"),
        ("[[1, 0]]", "[[1e19, 0]]", "must be an integer"),
        ("[[1, 0]]", "[[0, 0]]", "X check 0 and Z check 0 are not orthogonal"),
        ('"n": 3', '"n": 3, "provenance": 5', "provenance must"),
    ],
)
def test_a_bad_file_is_refused_with_the_place_and_cause(folder, old, new, message):
    Path("e.json").write_text(TEXT.replace(old, new))
    with pytest.raises(InputError, match=f"^e.json: .*{message}"):
        load_extension("e.json")


def test_a_newer_npz_is_refused_by_its_version(folder):
    np.savez("e.npz", format="snfcss-extension", header=json.dumps({"version": 3}))
    with pytest.raises(InputError, match="snfcss-extension version 3"):
        load_extension("e.npz")


@pytest.mark.parametrize("failure", [OSError(28, "No space left"), KeyboardInterrupt()])
def test_a_failed_save_leaves_the_old_file_and_nothing_else(folder, monkeypatch, failure):
    def fail(descriptor):
        raise failure

    Path("e.json").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(InputError if isinstance(failure, OSError) else KeyboardInterrupt):
        save(SMALL, "e.json")
    assert {file.name: file.read_text() for file in folder.iterdir()} == {"e.json": "old"}


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_saving_keeps_a_link_and_the_permissions(folder):
    Path("real.json").touch(mode=0o600)
    Path("link.json").symlink_to("real.json")
    save(SMALL, "link.json")
    assert load_extension("real.json") == SMALL
    assert Path("real.json").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("e.dat", "must end in .json, .npz"),
        ("missing/e.json", "folder does not exist"),
        ("folder.json", "not a regular file"),
        ("e" * 300 + ".json", "cannot write it"),
        (None, "expected the name of a file"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_target_is_refused(folder, path, message):
    Path("folder.json").mkdir()
    with pytest.raises(InputError, match=message):
        save(SMALL, path)
