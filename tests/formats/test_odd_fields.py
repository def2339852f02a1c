"""Files of extensions over odd fields."""

import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from snfcss import CSSCode, Extension, Field, InputError, extend, load_code, load_extension, save
from snfcss.testing import extensions

VERSION_2_FILES = Path(__file__).parents[1] / "version_2"
BANNER = "%%MatrixMarket matrix coordinate {} general\n"


def write_pair(header, x_values, z_values):
    for name, values in (("x.mtx", x_values), ("z.mtx", z_values)):
        entries = "".join(f"1 {j} {value}\n" for j, value in enumerate(values, start=1))
        sizes = f"1 {len(values)} {len(values)}\n"
        Path(name).write_text(f"{BANNER.format('integer')}% {header}\n{sizes}{entries}")


@given(extension=extensions(q=st.sampled_from([3, 7, 9, 257, 3**7, 65537])))
def test_an_extension_comes_back_whole(tmp_path, extension):
    for name, format in (
        ("e.json", None),
        ("e.npz", None),
        ("e.mtx", None),
        ("e", "alist-exponent"),
    ):
        save(extension, tmp_path / name, format=format)
        assert load_extension(tmp_path / name, format=format) == extension


@pytest.mark.parametrize("suffix", [".json", ".npz"])
@pytest.mark.parametrize(("q", "polynomial"), [(9, 14), (65537, 131071)])
def test_version_2_files_still_open(q, polynomial, suffix):
    loaded = load_extension(VERSION_2_FILES / f"q{q}{suffix}")
    code = CSSCode([[1, 0, 1], [0, 0, 0]], [[1, 0, 1]])
    exponents = [q - 2, 5, (5 + q // 2) % (q - 1), q - 2]
    assert loaded == Extension(code, Field(q=q, polynomial=polynomial), exponents)
    assert (loaded.code.name, loaded.provenance) == ("kept", {"note": ["any", "JSON"]})


@pytest.mark.parametrize(
    ("q", "header"), [(4, {"version": 1, "m": 2}), (9, {"version": 2, "q": 9})]
)
def test_version_2_is_written_only_for_an_odd_field(folder, q, header):
    save(extend(load_code("steane"), q=q), "e.json")
    document = json.loads(Path("e.json").read_text())
    assert {key: document[key] for key in ("version", "m", "q") if key in document} == header


@pytest.mark.parametrize(
    ("header", "z_values", "values"),
    [
        ("Field: GF(7)", [-1, 11, 7], [1, 2, 3, 6, 4]),
        ("Field: GF(7) Format: AdditiveInt", [6, 10**30 + 3, -14], [1, 2, 3, 6, 4]),
        ("Field: GF(7) Format: PowerInt", [4, 0, -1], [3, 2, 6, 4, 1]),
        ("Field: GF(7) PrimitiveP(x): x-5 Format: PowerInt", [4, 0, -1], [5, 4, 6, 2, 1]),
        ("Field: GF(9)", [5, 0, -1], [3, 4, 7, 6, 1]),
        ("Field: GF(3^2) PrimitiveP(x): x^2-x-1", [5, 0, -1], [3, 4, 7, 6, 1]),
    ],
)
def test_mtxe_holds_integers_in_a_prime_field_and_else_exponents(folder, header, z_values, values):
    write_pair(header, [1, 2, 3], z_values)
    assert load_extension("x.mtx", "z.mtx").values.tolist() == values


def test_mtxe_is_written_as_qdistrnd_reads_it(folder):
    code = CSSCode([[1, 1]], [])
    save(Extension(code, Field(q=7, polynomial="x - 5"), [1, 3]), "prime.mtx")
    save(Extension(code, Field(q=9), [1, 4]), "square.mtx")
    prime = Path("prime_X.mtx").read_text().splitlines()
    square = Path("square_X.mtx").read_text().splitlines()
    assert (prime[1], prime[-2:]) == ("% Field: GF(7)", ["1 1 5", "1 2 6"])
    assert square[1] == "% Field: GF(3^2) PrimitiveP(x): x^2+2*x+2 Format: PowerInt"
    assert square[-2:] == ["1 1 1", "1 2 4"]


def test_a_complex_matrix_over_a_prime_field_is_a_whole_code(folder):
    entries = "2 2 4\n1 1 1 0\n1 2 1 0\n2 1 0 1\n2 2 0 -1\n"
    Path("e.mtx").write_text(f"{BANNER.format('complex')}% Field: GF(5)\n{entries}")
    assert load_extension("e.mtx").values.tolist() == [1, 1, 1, 4]


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("Field: GF(5)", r"not orthogonal over GF\(5\)"),
        ("Field: GF(15)", "x.mtx, line 2: no field has 15 elements"),
        ("Field: GF(1048583)", r"x.mtx, line 2: odd fields are built for q below 2\^20"),
    ],
)
def test_bad_mtxe_is_refused(folder, header, message):
    write_pair(header, [1, 1], [1, 1])
    with pytest.raises(InputError, match=message):
        load_extension("x.mtx", "z.mtx")
