"""Each form gives its code. What is skipped is noted, and what is in doubt is refused."""

import json

import numpy as np
import pytest

from snfcss import CSSCode, InputError, load_code, load_extension
from tests.formats import forms
from tests.formats.forms import BINARY_FORMS, CODES, TEXT_FORMS, contents, saved

STEANE = load_code("steane")
QC136 = load_code("qc136")
H = STEANE.hx.toarray().astype(int)
FOUR = CSSCode([[1, 1, 1, 1]], [[1, 1, 1, 1]])
FIVE_QUBITS = np.array([np.roll([[1, 0, 0, 1, 0], [0, 1, 1, 0, 0]], i, axis=1) for i in range(4)])

pytestmark = pytest.mark.usefixtures("folder")


@pytest.mark.parametrize("form", TEXT_FORMS | BINARY_FORMS)
def test_a_form_gives_its_code_with_and_without_the_name_of_its_format(form):
    format, _ = (TEXT_FORMS | BINARY_FORMS)[form]
    for code in [*CODES, QC136]:
        paths = saved(*contents(form, code))
        assert load_code(*paths) == code
        assert load_code(*paths, format=format) == code


def test_a_row_with_dots_is_a_stabiliser_and_no_title():
    code = load_code(*saved("ZZ..\n..ZZ\nXXXX\n"))
    assert code == CSSCode([[1, 1, 1, 1]], [[1, 1, 0, 0], [0, 0, 1, 1]])


def test_a_comment_that_mentions_a_field_does_not_name_one(caplog):
    text = forms.matrix_market(H, comment="% made from a code over the field GF(8)\n")
    with pytest.raises(InputError, match="holds a binary code"):
        load_extension(*saved(text, text))
    assert "line 2 does not begin with Field:" in caplog.text


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("XXXX\n\n# a comment\nZZZZ // another\n", None),
        ("My code\nXXXX\nZZZZ\n", "skipped line 1 as a title: 'My code'"),
        ("My code\nof today\nXXXX\nZZZZ\n", "skipped lines 1 to 2 as a title"),
        ("g1: XXXX\ng2: ZZZZ\n", "skipped 2 labels: 'g1'"),
        ("XXXX\nIIII\nZZZZ\n", "skipped the identity, in 1 row"),
        ("X1 X2 X3 X4\nZ1 Z2 Z3 Z4\n", "took the qubits to be 1 to 4"),
        ("11110000\n00001111\n", "read its one matrix as the stabilisers (X | Z)"),
        ("a,b,c,d,e,f,g,h\n1,1,1,1,0,0,0,0\n0,0,0,0,1,1,1,1\n", "skipped line 1 as a title"),
    ],
)
def test_what_is_skipped_or_assumed_is_noted_in_one_line(run, caplog, text, note):
    (path,) = saved(text)
    assert load_code(path) == FOUR
    assert len(caplog.messages) == (0 if note is None else 1)
    status, _, err = run(f"convert {path} --to pauli")
    assert (status, err) == (0, "".join(f"note: {message}\n" for message in caplog.messages))
    assert note is None or note in err


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("XZ.X\nXXXX\nZZZZ\n", "line 1: this stabiliser mixes X and Z, and the code is not CSS"),
        ("XXXX\nYYYY\n", "line 2: .* The group is CSS, but such generators do not define"),
        ("1111|0000\n1111|1111\n", "line 2: .* The group is CSS"),
        (forms.npy(FIVE_QUBITS.reshape(4, 10)), r"row 0 .* mixes X and Z, and the code is not CSS"),
        ("S1 XXXX\nS2 ZZZZ\nLZ ZZII\n", "line 3: .*'LZ'"),
        ("S1: XXXX\nS2: ZZZZ\nLZ: ZZII\n", "line 3: 'LZ' does not name a stabiliser"),
        ("first +XXXXIII\n+ZZZZIII\n", "line 1: a row stands among words"),
        ("XXXXII (the first)\nZZZZIII\n", "line 1: a row stands among words"),
        (
            "first X_{0}X_{1}X_{2}X_{3}\nZ_{0}Z_{1}\nZ_{2}Z_{3}\n",
            "line 1: a row stands among words",
        ),
        ("X0*X1]X2*X3\nZ0*Z1\n", "line 1: .* is not a product"),
        ("X0 X1; X2 X3\nZ0 Z1\nZ2 Z3\n", "line 1: this line alone has several stabilisers"),
        ("XXXX\nZZZZ\nLogical operators:\nZZII\n", "line 3: .* does not name a stabiliser"),
        ("XXXX\nZZZZ\nZZII # logical Z\n", "line 3: .* does not name a stabiliser"),
        ("XXXX\nZZZZ\n## Logical operators\n```\nZZII\n```\n", "line 3: .* does not name a"),
        ("XXXX\nZZZZ\n# Logical Z (weight 2)\n# ----\nZZII\n", "line 3: .* does not name a"),
        ("XXXX\nZZZZ\nZZII # this is the logical Z\n", "line 3: .* does not name a"),
        ("Stabilisers\tLogicals\nXXXX\tXXII\nZZZZ\tXIXI\n", "line 1: 'Logicals' does not name a"),
        ("S1 = XXXX\nS2 = ZZZZ\n\\bar{Z}_L = ZZII\n", "line 3: .* does not name a"),
        ("S1: XXXX\nS2: ZZZZ\nLogical qubit 1: ZZII\n", "line 3: .* does not name a"),
        ("XXX\tXXX\nZZI\tIII\n", "line 1: cannot tell whether these are stabilisers, or blocks"),
        ("(XXI)(XXX)\n(ZZI)(III)\n", "line 2: cannot tell whether these are stabilisers, or blo"),
        ("Z1 Z2    Z3 Z4\nX1 X2 X3 X4\n", "line 1: cannot tell whether the spaces part"),
        ("IIII\n", "found no stabiliser but the identity"),
        ("XXQX\nZZZZ\n", "line 1: letter 3 of 'XXQX'"),
        ("XXXX.\nZZZZ.\n", "line 1: cannot tell whether a dot is the identity"),
        ("XX II\nZZ ZZ\n", "line 1: cannot tell whether the spaces part stabilisers"),
        ("X0*X1*X1\nZ0*Z1\n", "line 1: qubit 1 is named twice"),
        ("X0*X1\nZ0*Z1*Z3\n", "qubit 2 is in no check, so n is in doubt; give --format pauli-from"),
        ("X2*X3\nZ2*Z3\n", "cannot tell whether the qubits count from 0 or from 1"),
        ("4 1 2\n11110000\n00001111\n", "line 1: this says that k = 1, but .* give k = 2"),
        ("5 2 2\n11110000\n00001111\n", "line 1: this is neither a row, nor the n, k and d"),
        ("111|10000\n", "line 1: the bar of .* must stand in the middle"),
        (forms.gap_print(H), "holds one matrix"),
        (forms.lines(load_code("toric:3").hx.toarray().astype(int)), "holds one matrix"),
        ("1100\n0011\n", "holds one matrix, .* or --format symplectic"),
        (json.dumps({"hx": [[1, 1, 1, 1, 0, 0, 0, 0], [0, 0, 0, 0, 1, 1, 1, 1]]}), "one matrix"),
        (json.dumps({"n": 7, "hx": [[0, 1]], "hz": [[1, 0]]}), "n is 7, but the matrices have 2"),
        (json.dumps({"hx": forms.csr_pieces(H) | {"indptr": [0, 12]}}), "hx.indptr must rise"),
        (forms.matlab({"A": H, "B": H}), r"cannot tell H_X and H_Z among the arrays \['A', 'B'\]"),
        (forms.matlab({"Hx": H, "Hz": 2 * H}), "Hz.* 2"),
        (forms.matlab({"Hx": H, "Hz": H})[:-9], "cut off or damaged"),
        (b"MATLAB 7.3 MAT-file".ljust(200, b"\0"), "version 7.3 is not read; use .*-v7"),
        (forms.octave("Hx", H) + forms.octave("Hz", H)[:-16], "has 2 lines, but declares 3"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_file_in_doubt_is_refused_with_its_place_and_cause(content, message):
    with pytest.raises(InputError, match=f"^first.*{message}"):
        load_code(*saved(content))


@pytest.mark.parametrize(
    ("zero", "separator"), [("", ","), ("", "\t"), ("", " & "), (" ", " "), ("-", " ")]
)
@pytest.mark.parametrize("code", [STEANE, load_code("toric:3")])
def test_blanks_or_dashes_for_the_identity_are_not_lost(code, zero, separator):
    strings = forms.strings(code.hx.toarray(), code.hz.toarray())
    rows = [[letter.replace("I", zero) for letter in string] for string in strings]
    with pytest.raises(InputError, match="if blanks or dashes are entries, write I for them"):
        load_code(*saved(forms.lines(rows, separator)))


def test_blanks_for_zeros_are_not_lost():
    text = forms.lines(H).replace("0", " ")
    with pytest.raises(InputError, match=r"line 2: .* write 0 for them"):
        load_code(*saved(text, text))


@pytest.mark.parametrize(
    "text",
    [
        "+ X X X X\n- Z Z Z Z\n",
        "# Two logical qubits\nXXXX\nZZZZ\n",
        "XXXX\n# Logical operators\n# ZZII\nZZZZ\n",
        "XXXX # commutes with each logical operator\nZZZZ\n",
        "X1  X2  X3  X4\nZ1 Z2 Z3 Z4\n",
    ],
)
def test_what_only_resembles_a_fault_is_read(text):
    assert load_code(*saved(text)) == FOUR


@pytest.mark.parametrize(
    ("files", "note"),
    [
        (["XXXX\nZZZZ\nZZII\nZIZI\n"], "its rows give k = 0"),
        (["# The [[4,2,2]] code\nXXXX\nZZZZ\nZZII\n"], "it speaks of [[4,2]], but gives [[4,1]]"),
        (["[[6,4,2]]\n1 1 1 1\n", "1 1 1 1\n"], "it speaks of [[6,4]], but gives [[4,2]]"),
        (["0,1,2,3\n0,1,2,3\n"] * 2, "read line 1 as a check; if it is pandas' header"),
        ([forms.matlab({"Hz": H}), forms.matlab({"Hx": H})], "read as H_X, and second as H_Z"),
    ],
)
def test_a_code_that_is_probably_not_the_one_meant_is_noted(caplog, files, note):
    load_code(*saved(*files))
    assert note in caplog.text


def test_files_in_the_wrong_order_are_noted_and_true_parameters_are_not(folder, caplog):
    for name in "hx.txt", "hz.txt":
        (folder / name).write_text("# [[7,1,3]]\n" + forms.lines(H))
    load_code("hx.txt", "hz.txt")
    assert caplog.messages == []
    load_code("hz.txt", "hx.txt")
    assert caplog.messages == ["hz.txt: read as H_X, and hx.txt as H_Z, as H_X comes first"]


def test_a_lone_side_that_falls_into_two_blocks_is_not_taken_for_a_code(folder):
    (folder / "my_hx.txt").write_text("11110000\n00001111\n")
    with pytest.raises(InputError, match="holds one matrix"):
        load_code("my_hx.txt")
    assert load_code("my_hx.txt", format="symplectic") == FOUR


@pytest.mark.parametrize(
    ("files", "name"), [(["X1*X2\nZ1*Z2\n"], "pauli"), (["1 2\n", "1 2\n"], "supports")]
)
def test_the_format_settles_the_first_qubit_and_the_idle_ones(caplog, files, name):
    paths = saved(*files)
    for first, row in enumerate(([0, 1, 1, 0], [1, 1, 0, 0])):
        assert load_code(*paths, format=f"{name}-from-{first}:4") == CSSCode([row], [row])
    assert caplog.messages == []
    with pytest.raises(InputError, match="line 1: there is no qubit 2; they count from 0 to 1"):
        load_code(*paths, format=f"{name}-from-0:2")


def test_a_title_may_state_the_number_of_qubits():
    assert load_code(*saved("[[5,3,1]]\nX0*X1*X2*X3\nZ0*Z1*Z2*Z3\n")).n == 5


def test_a_zero_that_may_be_padding_is_refused():
    with pytest.raises(InputError, match="may be padding"):
        load_code(*saved("1 2 3 0\n", "1 2 0\n2 3 0\n"))


def test_a_negative_qubit_is_not_taken_for_the_size_of_an_alist():
    with pytest.raises(InputError, match=r"first, line 1: .*-4"):
        load_code(*saved("-4 5 6\n1 6\n", "1 2\n"))


def test_no_damage_to_the_tags_of_a_matlab_file_crashes_scipy():
    (data,) = contents("MATLAB", STEANE)
    errors = 0
    for place in range(128, 200):
        try:
            assert load_code(*saved(data[:place] + b"\xee" + data[place + 1 :])) == STEANE
        except InputError:
            errors += 1
    assert errors > 30
