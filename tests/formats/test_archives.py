"""Folders, zip and tar: the one code inside is found, and nothing is unpacked to disk."""

import gzip
import io
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pytest

from snfcss import InputError, LimitError, extend, load_code, load_extension, save
from snfcss._util import limits
from tests.formats import forms

CODE = load_code("paper")
HX = forms.matrix_market(CODE.hx.toarray()).encode()
HZ = forms.matrix_market(CODE.hz.toarray()).encode()
PAIR = {"code/hx.mtx": HX, "code/hz.mtx": HZ}
LITTER = {"code/._hx.mtx": b"\0\5\x16\7", "__MACOSX/code/._hz.mtx": b"\0", "code/.DS_Store": b"\0"}

pytestmark = pytest.mark.usefixtures("folder")


def as_zip(members):
    with zipfile.ZipFile("download", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)


def as_tar(members, mode="w"):
    with tarfile.open("download", mode) as archive:
        for name, data in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))


def as_tar_gz(members):
    as_tar(members, "w:gz")


def as_folder(members):
    for name, data in members.items():
        Path("download", name).parent.mkdir(parents=True, exist_ok=True)
        Path("download", name).write_bytes(data)


ARCHIVES = pytest.mark.parametrize("pack", [as_zip, as_tar, as_tar_gz])
HOLDERS = pytest.mark.parametrize("pack", [as_zip, as_tar, as_tar_gz, as_folder])


@HOLDERS
def test_the_one_code_is_found_among_litter_and_other_files_are_noted(pack, caplog):
    pack(PAIR | LITTER | {"code/README": b"Our code"})
    before = sorted(Path().rglob("*"))
    assert load_code("download") == CODE
    assert "skipped 1 other file" in caplog.text
    assert sorted(Path().rglob("*")) == before


@pytest.mark.parametrize(("pack", "format"), [(as_zip, "zip"), (as_tar_gz, "tar")])
def test_the_format_may_name_the_archive_or_its_members(pack, format):
    pack(PAIR)
    assert load_code("download", format=format) == load_code("download", format="mtx") == CODE


@pytest.mark.parametrize("name", ["logical_z.txt", "lz.txt", "README.md"])
def test_logical_operators_and_a_readme_are_never_taken_for_the_code(name):
    as_zip(PAIR | {name: b"ZZII\n"})
    assert load_code("download") == CODE
    as_zip({"stabilisers.txt": b"XXXX\nZZZZ\nend\n", name: b"ZZII\n"})
    with pytest.raises(InputError, match=r"stabilisers.txt, line 3"):
        load_code("download")


def test_an_npz_of_logical_operators_is_not_taken_for_a_zip_of_two_sides():
    np.savez("logicals.npz", lx=np.eye(2), lz=np.eye(2))
    with pytest.raises(InputError, match=r"cannot tell H_X and H_Z among the arrays \['lx', 'lz'"):
        load_code("logicals.npz")


@HOLDERS
def test_several_codes_are_listed_and_each_opens_by_its_path(pack):
    pack(PAIR | {"code/four.txt": b"XXXX\nZZZZ\n"})
    with pytest.raises(InputError, match=r"several codes: .*hx.mtx with .*hz.mtx; .*four.txt"):
        load_code("download")
    assert load_code("download/code/hx.mtx", "download/code/hz.mtx") == CODE
    assert load_code("download/code/four.txt").n == 4


@HOLDERS
def test_a_set_of_kasais_files_opens_beside_the_files_that_macos_adds(pack, folder):
    extension = extend(CODE, 3, seed=0)
    save(extension, "e_Gamma")
    files = {path.name: path.read_bytes() for path in folder.iterdir()}
    pack(files | {f"._{name}": b"\0\5\x16\7" for name in files})
    assert load_extension("download") == extension


@HOLDERS
def test_logical_operators_are_not_taken_for_the_code(pack):
    pack(PAIR | {"code/lx.mtx": HX, "code/lz.mtx": HZ})
    assert load_code("download") == CODE


@ARCHIVES
def test_a_member_outside_the_archive_is_refused(pack):
    pack(PAIR | {"../escaped": b"x"})
    with pytest.raises(InputError, match=r"^download: the member '../escaped' has no place"):
        load_code("download")


@pytest.mark.parametrize("pack", [as_zip, as_tar_gz])
def test_an_archive_that_is_cut_off_is_refused(pack):
    pack(PAIR)
    data = Path("download").read_bytes()
    for length in range(0, len(data), 7):
        Path("download").write_bytes(data[:length])
        with pytest.raises(InputError, match=r"^download"):
            load_code("download")


@pytest.fixture
def small_limit(monkeypatch):
    """Allow 100,000 bytes, and return what must never be unpacked."""
    monkeypatch.setattr(limits, "FILE_BYTES", limits.Limit(100_000, "bytes"))
    return b"0" * 60_000


@pytest.mark.parametrize("pack", [as_zip, as_tar_gz])
@pytest.mark.parametrize("inner", [bytes, gzip.compress])
def test_all_members_together_count_towards_the_size_limit(pack, inner, small_limit):
    pack({"hx": inner(small_limit), "hz": inner(small_limit)})
    with pytest.raises(LimitError, match="the limit is 100,000"):
        load_code("download")


def test_the_compressed_variables_of_matlab_count_towards_the_size_limit(small_limit):
    zeros = np.zeros((1, len(small_limit)), dtype=np.uint8)
    (path,) = forms.saved(forms.matlab({"Hx": zeros, "Hz": zeros}, do_compression=True))
    with pytest.raises(LimitError, match="the limit is 100,000"):
        load_code(path)


def test_a_member_that_is_larger_than_it_says_is_refused():
    as_zip({"code.txt": b"XXXX\nZZZZ\n" + b"\n" * 1000})
    size = (1010).to_bytes(4, "little")
    Path("download").write_bytes(Path("download").read_bytes().replace(size, b"\5\0\0\0"))
    with pytest.raises(InputError, match="cut off or damaged"):
        load_code("download")


def test_a_result_is_not_written_over_a_file_that_is_read(run):
    as_folder({"code.json": forms.contents("dense JSON", CODE)[0].encode()})
    status, _, err = run("extend download -o download/code.json")
    assert status == 2
    assert "is the input" in err


def test_a_result_may_be_written_again_beside_a_set_of_kasais_files(run):
    save(extend(CODE, 3, seed=0), "e_Gamma")
    assert [run("extend . -o out.json")[0] for _ in range(2)] == [0, 0]
