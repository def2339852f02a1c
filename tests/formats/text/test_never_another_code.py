"""However text is decorated or damaged, it gives the same code or our own error.

Some damage leaves the valid file of another code, which no reader could tell: a whole row deleted,
or one qubit's number turned into another. So the damage here changes one symbol of a row, and where
a file numbers its qubits, it only adds a symbol that is no digit and no separator.
"""

import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from snfcss import InputError, families, load_code
from tests.formats.forms import CODES, TEXT_FORMS, contents, saved

TITLES = [
    "Parity checks",
    "H_X",
    "Table 2: the stabilisers of a code",
    "[[7,1,3]] code",
    "Exported 2024-01-10 12:30",
    "a b c d e f g",
    "q0,q1,q2,q3,q4,q5,q6",
    "X and Z",
    "=====",
]
COMMENTS = ["# 1 0 1", "% XXII", "// X0*X1", "# made from the field GF(8)", ""]
LABELS = ["S{}: ", "g{} ", "{}: ", "{} ", "check{},", "{}. ", "row {} = "]
STRAYS = "lOo?x_|é"
STRAYS_AMONG_BITS = STRAYS + "*.,;:-()[]\"' 2019XYZI"
DIGIT_OF_A_QUBIT = re.compile("[2-9]")


def with_a_title(lines, rng):
    return [rng.choice(TITLES), *lines]


def with_words_among_rows(lines, rng):
    lines.insert(rng.randint(0, len(lines)), rng.choice(TITLES))
    return lines


def with_comments(lines, rng):
    lines.insert(rng.randint(0, len(lines)), rng.choice(COMMENTS))
    lines[rng.randrange(len(lines))] += " " + rng.choice(COMMENTS)
    return lines


def with_labels(lines, rng):
    label = rng.choice(LABELS)
    # A bare number before a list of qubits is a further qubit.
    if label == "{} " and any(map(DIGIT_OF_A_QUBIT.search, lines)):
        return lines
    return [label.format(number) + line for number, line in enumerate(lines, start=1)]


def with_words_on_the_first_line(lines, rng):
    lines[0] = rng.choice(["Checks: {}", "{} (the first)", "first {}"]).format(lines[0])
    return lines


def with_each_line_wrapped(lines, rng):
    form = rng.choice(['"{}"', "  {}\t", "{},", "{};", "{}\r", "({})"])
    return [form.format(line) for line in lines]


def with_a_symbol_changed(lines, rng):
    """Insert, replace or delete one. The first line is the one that could pass for a title."""
    row = rng.choice([0, rng.randrange(len(lines))])
    start = rng.randint(0, len(lines[row]))
    if any(map(DIGIT_OF_A_QUBIT.search, lines)) and "Z(2)" not in lines[0]:
        stray = rng.choice(STRAYS)
        stop = start
    else:
        stray = rng.choice([rng.choice(STRAYS_AMONG_BITS), ""])
        stop = start + rng.randint(0, 1)
    lines[row] = lines[row][:start] + stray + lines[row][stop:]
    return lines


DECORATIONS = [
    with_a_title,
    with_words_among_rows,
    with_comments,
    with_labels,
    with_words_on_the_first_line,
    with_each_line_wrapped,
]


def spoil(files, rng):
    """Damage one file or none, and then decorate some."""
    all_lines = [text.rstrip().split("\n") for text in files]
    if rng.random() < 0.6:
        with_a_symbol_changed(rng.choice(all_lines), rng)
    for decorate in rng.sample(DECORATIONS, rng.randint(0, 2)):
        sides = rng.choice([range(len(files)), [rng.randrange(len(files))]])
        for side in sides:
            all_lines[side] = decorate(all_lines[side], rng)
    return ["\n".join(lines) + "\n" for lines in all_lines]


def code_or_error_text(files, folder, format):
    try:
        return load_code(*saved(*files, folder=folder), format=format)
    except InputError as error:
        return str(error)


@pytest.mark.parametrize("form", TEXT_FORMS)
@settings(max_examples=settings.default.max_examples // 2)
@given(seed=st.integers(0, 2**32))
def test_spoilt_text_gives_the_same_code_or_an_error_that_names_its_file(tmp_path, form, seed):
    rng = random.Random(seed)
    code = rng.choice(CODES)
    files = spoil(contents(form, code), rng)
    found = code_or_error_text(files, tmp_path, rng.choice([None, None, TEXT_FORMS[form][0]]))
    assert found == code or (isinstance(found, str) and str(tmp_path) in found), files


@given(seed=st.integers(0, 2**32))
def test_so_do_decorated_parameters_of_kasai(tmp_path, seed):
    """Any other numbers there describe another code, so they are not damaged."""
    rng = random.Random(seed)
    lines = ["7 2 6", "99", "1 1 1", "1 2 4", "1 1 1", "3 6 5"]
    for decorate in rng.sample(DECORATIONS, 2):
        lines = decorate(lines, rng)
    code = families.affine_permutation(7, 2, [1, 1, 1], [1, 2, 4], [1, 1, 1], [3, 6, 5])
    found = code_or_error_text(["\n".join(lines)], tmp_path, rng.choice([None, "kasai"]))
    assert found == code or (isinstance(found, str) and str(tmp_path) in found), lines


@pytest.mark.parametrize("form", TEXT_FORMS)
def test_comments_and_line_ends_never_cost_an_error(tmp_path, form):
    files = [f"# 1 0 XX\n\n{text}".replace("\n", "\r\n") for text in contents(form, CODES[1])]
    assert code_or_error_text(files, tmp_path, None) == CODES[1]
