from xml.etree import ElementTree

import pytest

from snfcss import CSSCode, SolutionSpace, extend, load_code


@pytest.mark.parametrize("m", [1, 3, 100])
@pytest.mark.parametrize("hz", [[], [[1, 1, 1, 1]]])
def test_a_name_stays_plain_text(m, hz):
    code = CSSCode([[1, 1, 1, 1]], hz, name="<b>&\x1b[2J\n")
    space = SolutionSpace(code, m)
    for subject in (code, space, space.classes, space.sample(seed=0)):
        shown = "".join(ElementTree.fromstring(subject._repr_html_()).itertext())
        for text in (shown, str(subject)):
            assert r"<b>&\x1b[2J\n" in text
            assert all(line.isprintable() for line in text.split("\n"))


def test_a_large_code_is_shown_without_solving_it():
    code = load_code("toric:40")
    space = SolutionSpace(code, 8)
    assert "[[3200,?]]" in str(code)
    assert "not yet solved" in str(space)
    extension = extend(code, 8, seed=0)
    assert "Extension [[3200,?]]" in str(extension)
    assert (space.classes.size, code.k, extension.k) == (255**2, 2, 0)
    assert "[[3200,2]]" in str(space)
    assert "(Z/255)^2" in str(space)
    assert "Extension [[3200,0]]" in str(extension)
    assert len(str(extension)) < 400
