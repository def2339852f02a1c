"""A set of files is the old one or the new one, at every step."""

import contextlib
from pathlib import Path

import pytest

from snfcss import InputError, extend, load_code, load_extension, save

OLD = extend(load_code("steane"), 3, seed=0)
NEW = extend(load_code("steane"), 3, seed=1)


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.mark.parametrize("failure", [OSError(5, "I/O error"), KeyboardInterrupt()])
@pytest.mark.parametrize(("has_old", "renames"), [(True, 16), (False, 8)])
@pytest.mark.parametrize("fails_after_renaming", [False, True])
def test_a_failure_at_any_rename_leaves_the_folder_as_it_was(
    folder, monkeypatch, failure, has_old, renames, fails_after_renaming
):
    if has_old:
        save(OLD, "Gamma")
    before = contents(folder)
    replace = Path.replace
    for step in range(renames):
        fates = iter([False] * step + [True])

        def failing(path, target, fates=fates):
            fails = next(fates, False)
            if not fails or fails_after_renaming:
                replace(path, target)
            if fails:
                raise failure

        monkeypatch.setattr(Path, "replace", failing)
        with pytest.raises(InputError if isinstance(failure, OSError) else KeyboardInterrupt):
            save(NEW, "Gamma")
        assert contents(folder) == before


def test_a_kill_at_any_rename_would_leave_no_mixture(folder, monkeypatch):
    save(OLD, "Gamma")
    old = set(contents(folder).items())
    replace = Path.replace
    seen = []

    def watched(path, target):
        replace(path, target)
        seen.append({item for item in contents(folder).items() if not item[0].startswith(".")})
        with contextlib.suppress(InputError):
            assert load_extension("Gamma") == NEW

    monkeypatch.setattr(Path, "replace", watched)
    save(NEW, "Gamma")
    new = set(contents(folder).items())
    assert len(seen) == 2 * len(new) == 16
    assert all(files <= old or files <= new for files in seen)


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["a.mtx", "a.mtx"], "both matrices would go to this one file"),
        (["a.mtx", "missing/b.mtx"], "folder does not exist"),
        (["a.mtx", "b.tex"], "must pick one format"),
        (["a.json", "b.json"], "give one name"),
        (["a.csv"], "--binary-image"),
        (["a.alist"], "--to alist-exponent or"),
    ],
)
def test_a_set_that_cannot_be_saved_writes_nothing(folder, names, message):
    with pytest.raises(InputError, match=message):
        save(NEW, *names)
    assert contents(folder) == {}
