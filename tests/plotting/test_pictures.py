"""Each picture shows the data that it was given."""

import pickle

import numpy as np
import pytest

import snfcss
from snfcss import CSSCode, InputError, SolutionSpace, extend, load_code


def cells(axes):
    return axes.images[0].get_array()


def test_a_small_matrix_shows_and_names_each_exponent():
    extension = extend(load_code("paper"), 8, seed=0)
    panels = snfcss.plot_matrices(extension).axes[:2]
    for axes, support in zip(panels, (extension.code.hx, extension.code.hz), strict=True):
        assert np.array_equal(~cells(axes).mask, support.toarray())
    exponents = extension.exponents.tolist()
    assert [e for axes in panels for e in cells(axes).compressed()] == exponents
    assert [int(text.get_text()) for axes in panels for text in axes.texts] == exponents


def test_a_large_matrix_loses_no_block_and_stays_a_small_image():
    code = load_code("apm39000")
    image = cells(snfcss.plot_matrices(code).axes[0])
    rows, columns = code.hx.nonzero()
    side = -(-code.n // image.shape[1])
    assert image.shape[1] <= 400
    blocks = set(zip(rows // side, columns // side, strict=True))
    assert set(zip(*np.nonzero(~image.mask), strict=True)) == blocks


def test_the_congruences_show_their_signs():
    space = SolutionSpace(load_code("steane"), 2)
    image = cells(snfcss.plot_congruences(space).axes[0])
    assert np.array_equal(image.filled(0), space.matrix.toarray())


def test_a_tally_has_a_labelled_bar_for_each_key():
    (axes,) = snfcss.plot_tally({(0, None): 5600, (12, 12): 1}).axes
    assert [bar.get_height() for bar in axes.patches] == [5600, 1]
    assert [label.get_text() for label in axes.get_xticklabels()] == ["0, –", "12, 12"]
    with pytest.raises(InputError, match="takes the result of"):
        snfcss.plot_tally([1, 2])


@pytest.mark.parametrize("m", [1, 2, 128])
def test_odd_codes_and_names_are_drawn_in_jupyter_too(m):
    code = CSSCode([[1, 1]], [], name="$\\frac{$ \x1b\n")
    for figure in (
        snfcss.plot_matrices(extend(code, m, seed=0)),
        snfcss.plot_congruences(SolutionSpace(code, m)),
    ):
        assert figure._repr_png_().startswith(b"\x89PNG")
        assert "$\\frac{$ \\x1b\\n" in pickle.loads(pickle.dumps(figure)).get_suptitle()
