"""alist, MTXE, gd-css, Pauli strings and Kasai's parameters, in files that the tests spell out."""

from pathlib import Path

import pytest

from snfcss import CSSCode, Extension, Field, InputError, load_code, load_extension, save
from tests.strategies import unpaired_extension

CODE = CSSCode([[1, 1, 1, 1, 0]], [[1, 1, 0, 0, 0], [0, 1, 1, 0, 1]])
PADDED = "5 2\n2 3\n1 2 1 0 1\n2 3\n1 0\n1 2\n2 0\n0 0\n2 0\n1 2 0\n2 3 5\n"
ROWS_FIRST = "2 5\n3 2\n2 3 \n1 2 1 0 1 \n1 2 \n2 3 5 \n1 \n1 2 \n2 \n\n2 \n"
PAULI = "XXXXI\nZZIII\nIZZIZ\n"
SMALL = Extension(CSSCode([[1, 0, 1]], [[1, 0, 1]]), Field(3), [0, 6, 6, 0])
BANNER = "%%MatrixMarket matrix coordinate integer general\n"
MTXE = (
    f"{BANNER}% Field: GF(2^3) PrimitiveP(x): x^3+x+1 Format: PowerInt\n"
    "% H_Gamma of an extension\n1 3 2\n1 1 0\n1 3 6\n"
)
HABITS = [
    lambda text: text.encode(),
    lambda text: text.encode("utf-16"),
    lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    lambda text: ("My code, 2 of 3\n# note\n" + text.replace("\n", "  # note\n\n")).encode(),
    *(lambda text, mark=mark: text.replace(" ", mark).encode() for mark in ",;\t"),
]


@pytest.mark.parametrize("habit", [*HABITS, lambda text: text.replace(" ", ".0 ").encode()])
@pytest.mark.parametrize("text", [PADDED, PADDED.replace(" 0\n", "\n"), ROWS_FIRST])
def test_an_alist_is_oriented_by_the_other_matrix(folder, text, habit):
    Path("x").write_text("1 1 1 1 0")
    Path("z").write_bytes(habit(text))
    assert load_code("x", "z") == CODE


def test_an_alist_is_written_in_either_order(folder):
    save(CODE, "x.alist", "z.alist")
    assert Path("z.alist").read_text() == PADDED
    save(CODE, "x", "z", format="alist-rows")
    assert Path("z").read_text() == ROWS_FIRST.replace(" \n", "\n")


def test_a_pair_of_alists_that_works_both_ways_needs_the_option(folder):
    code = CSSCode([[1, 1, 0, 0], [1, 1, 0, 0]], [[1, 1, 1, 1], [1, 1, 1, 1]])
    save(code, "h.alist")
    with pytest.raises(InputError, match=r"--format alist-columns .* --format alist-rows"):
        load_code("h.alist")
    assert load_code("h.alist", format="alist-columns") == code
    assert load_code("h.alist", format="alist-rows") == CSSCode(code.hx.T, code.hz.T)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2 3 5", "2 3 4", "disagree: list 2, on line 11, has an entry 4"),
        ("2 3 5", "2 3 6", "line 11 has the index 6"),
        ("2 3 5", "2 3 five", "line 11: entry 3: 'five' is not a whole number"),
        ("2 3 5", "2 3", "lists 9 entries, but its weights add up to 10; it may be cut off"),
        ("1 2 1 0 1", "1 2 1 0 1 1", "line 3: 6 weights so far"),
        ("1 2 1 0 1", "1 2 1 0 3", "line 3 has the weight 3, which is not between 0 and 2"),
        ("1 2 1 0 1", "1 2 1 1 1", "add up to 6 and 5"),
        ("5 2", "5 2 8", "line 1: .* --format alist-exponent if"),
        ("5 2", "500000000 2", "the limit is"),
    ],
)
def test_a_bad_alist_is_refused_with_its_line_and_cause(folder, old, new, message):
    Path("z").write_text(PADDED.replace(old, new))
    with pytest.raises(InputError, match=f"^z.*{message}"):
        load_code("z", "z")


def test_the_user_says_what_the_values_of_an_alist_are(folder):
    Path("x").write_text("3 1 8\n1 2\n1 0 1\n2\n1 1\n0 0\n1 6\n1 1 3 6\n")
    Path("z").write_text("3 1 8\n1 2\n1 0 1\n2\n1 6\n\n1 1\n1 6 3 1\n")
    assert load_extension("x", "z", format="alist-exponent").exponents.tolist() == [1, 6, 6, 1]
    loaded = load_extension("x", "z", format="alist-exponent+1", polynomial=13)
    assert (loaded.exponents.tolist(), loaded.field) == ([0, 5, 5, 0], Field(3, 13))
    save(loaded.with_polynomial(), "e", format="alist-exponent")
    with pytest.raises(InputError, match="the value 0, which is not between 1 and 7"):
        load_extension("e", format="alist-exponent+1")


@pytest.mark.parametrize("habit", HABITS)
@pytest.mark.parametrize(
    "text",
    [
        PAULI,
        PAULI.lower(),
        "+XXXX_\n-ZZ___\n+_____\n+_ZZ_Z\n",
        "Z Z I I I\nI Z Z I Z\nX X X X I\n",
        'S1: "XXXXI"\nS2: "ZZIII"\nS3: "IZZIZ"\n',
        "index stabiliser\n0 XXXXI\n1 ZZIII\n2 IZZIZ\n",
        '[\n"XXXXI",\nstim.PauliString("+ZZ___"),\n"IZZIZ"\n]\n',
    ],
)
def test_pauli_strings_as_people_save_them_give_the_same_code(folder, text, habit):
    Path("code").write_bytes(habit(text))
    assert load_code("code") == CODE


@pytest.mark.parametrize(
    "text",
    [
        'stabs = ["XXXXI",\n         "ZZIII", "IZZIZ"]',
        "PauliList(['XXXXI',\n'ZZIII' 'IZZIZ'])",
        "Generators: XXXXI\nZ stabilisers:\ng_{1} = ZZIII\nZ2 IZZIZ",
    ],
)
def test_no_pauli_string_is_taken_for_a_title(folder, text):
    Path("code").write_text(text)
    assert load_code("code") == CODE


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("XXII\n\nXZZX\n", "line 3: this stabiliser mixes X and Z"),
        ("YYII\nZZII\n", "line 1: this stabiliser mixes X and Z"),
        ("XX00\nZZII\n", "line 1: this could be a damaged row or a title"),
        ("XXXXl\nZZII\n", "line 1: letter 5 of 'XXXXl': 'l' is not I, X, Y, Z, _ or a dot"),
        ("XXII\nZZI\n", "line 2: 3 qubits, but the lines above have 4"),
        ("XXII IIXX\nZZII IIZZ", "line 1: cannot tell whether the spaces part stabilisers"),
        ("XXII (the first)\nZZII\n", "line 1: a row stands among words"),
        ("The first is XXII\nZZII\n", "line 1: a row stands among words"),
        ("XXII\nZZII and no more\n", "line 2: letter 1 of 'and'"),
        ("XXII\nIZZI\n", "X check 0 and Z check 0 share 1 column"),
    ],
)
def test_bad_pauli_strings_are_refused_with_their_line(folder, text, message):
    Path("code").write_text(text)
    with pytest.raises(InputError, match=f"^code.*{message}"):
        load_code("code")


@pytest.mark.parametrize("habit", HABITS)
def test_kasais_parameters_give_apm9216(folder, habit):
    lists = "763 679 397 61 697 373\n435 69 330 18 612 246\n289 257 625 41 193 449\n"
    Path("p").write_bytes(habit(f"768 3 12\n1\n{lists}496 640 200 524 672 672\n"))
    assert load_code("p") == load_code("apm9216")


def test_mtxe_is_written_as_qdistrnd_specifies(folder):
    save(SMALL, "e.mtx")
    assert Path("e_X.mtx").read_bytes() == MTXE.encode()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("GF(2^3) PrimitiveP(x): x^3+x+1 Format: PowerInt", "GF(8)"),
        (" Format: PowerInt", " Author: anyone"),
        ("x^3+x+1", "x^3 - x - 1,"),
        ("Field: GF(2^3) PrimitiveP(x): x^3+x+1", "Format: PowerInt Field: GF(8)"),
        ("Field:", "Field"),
        ("an extension", '"Field: GF(4)"'),
        ("1 3 2\n1 1 0\n1 3 6", "1 3 3\n\n1 3 6.0\n1 2 -1\n1\t1\t0"),
    ],
)
def test_mtxe_has_0_for_one_and_minus_1_for_zero(folder, old, new):
    save(SMALL, "e.mtx")
    Path("e_X.mtx").write_text(MTXE.replace(old, new))
    assert load_extension("e_X.mtx", "e_Z.mtx") == SMALL


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1 3 6", "1 3 7", "line 6: the entry 7 is not an exponent from 0 to 6"),
        ("PowerInt", "VectorInt", "line 2: .* only PowerInt is read"),
        ("GF(2^3)", "GF(6)", "line 2: no field has 6 elements"),
        ("x^3+x+1", "x^3+x^2+1", "H_Γ has the polynomial 13, but H_Δ has 11"),
        (" PrimitiveP(x): x^3+x+1", "\n% PrimitiveP = x^3+x^2+1", "H_Γ has the polynomial 13"),
        ("Field: GF(2^3)", "", "line 2: the header must name its field"),
        ("x^3+x+1", "x^3+1", "not primitive"),
        ("GF(2^3) PrimitiveP(x): x^3+x+1", "GF(16)", r"over GF\(16\), but H_Δ is over GF\(8\)"),
    ],
)
def test_bad_mtxe_is_refused(folder, old, new, message):
    save(SMALL, "e.mtx")
    Path("e_X.mtx").write_text(MTXE.replace(old, new))
    with pytest.raises(InputError, match=f"^e_X.mtx.*{message}"):
        load_extension("e.mtx")


def test_a_stated_polynomial_is_never_overridden(folder):
    save(SMALL, "e.mtx")
    with pytest.raises(InputError, match="has the polynomial 11, not 13"):
        load_extension("e.mtx", polynomial=13)


def test_gd_css_holds_exponent_plus_one_and_opens_by_any_of_its_names(folder):
    save(SMALL, "H_Gamma_R0.3")
    texts = {path.name: path.read_text() for path in folder.glob("H_Delta*")}
    endings = {"": "0 2 \n", "_size": "1 3 8\n", "_row": "2\n", "_value": "7 1 \n"}
    assert texts == {f"H_Delta_R0.3{ending}": text for ending, text in endings.items()}
    for names in (*([path] for path in folder.iterdir()), ["."], ["H_Delta_R0.3", "H_Gamma_R0.3"]):
        assert load_extension(*names) == SMALL
    save(SMALL, "H_Delta_R0.3", "H_Gamma_R0.3")
    assert load_extension(".") == SMALL
    Path("H_Delta_R0.3_row").unlink()
    with pytest.raises(InputError, match=r"H_Delta_R0\.3_row: cannot read it"):
        load_extension("H_Gamma_R0.3")


@pytest.mark.parametrize("polynomial", [0x43, 0x89, 0x409, 285, 0x211])
def test_gd_css_keeps_the_numbers_of_kasais_own_polynomials(folder, polynomial):
    extension = unpaired_extension(polynomial)
    save(extension, "Gamma")
    values = Path("Gamma_value").read_text().split() + Path("Delta_value").read_text().split()
    assert list(map(int, values)) == (extension.exponents + 1).tolist()
    assert load_extension("Gamma") == extension
