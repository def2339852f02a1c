"""The real tools accept what we hand them: GAP, galois, qldpc and ldpc."""

import math
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse

import snfcss
from snfcss import CSSCode, InputError, SolutionSpace, extend, load_code, save
from tests.odd_codes import BICYCLE_24
from tests.oracles import flint_matrices, is_orthogonal
from tests.strategies import unpaired_extension

HOSTILE = 'a\\\nPrint("run");QUIT;\r^^M\\input{x} $x_1$ %\x1b[2J <b> \u2028\\'


@pytest.mark.skipif(shutil.which("gap") is None, reason="needs GAP")
def test_gap_finds_the_product_zero_and_the_same_k(folder):
    gross = load_code("gross")
    extensions = [
        *(extend(gross, 2, seed=seed) for seed in range(3)),
        extend(CSSCode(gross.hx, gross.hz, name=HOSTILE), 1),
        extend(load_code("qc136"), 8, seed=0),
        *(unpaired_extension(polynomial) for polynomial in (0x43, 0x409, 0x1002D, 0x24001)),
        *(extend(load_code("paper"), m, seed=0) for m in (32, 64)),
        *(extend(BICYCLE_24, q=q, seed=1) for q in (3, 7, 9, 125, 65537, 3**11)),
        *SolutionSpace(BICYCLE_24, q=3).classes,
        extend(BICYCLE_24, q=9, seed=0, polynomial="x^2 + x + 2"),
    ]
    script = ""
    for index, extension in enumerate(extensions):
        save(extension, f"{index}.g")
        script += (
            f'Read("{index}.g"); Print(IsZero(HGamma * TransposedMat(HDelta)), " ", '
            'Length(HGamma[1]) - RankMat(HGamma) - RankMat(HDelta), "\\n");\n'
        )
    done = subprocess.run(
        ["gap", "-q", "-b", "--quitonbreak"], input=script, capture_output=True, text=True
    )
    assert done.stdout.splitlines() == [f"true {extension.k}" for extension in extensions]


@pytest.mark.parametrize(("name", "mark"), [("e.g", "#"), ("e.tex", "%"), ("e.hex", "#")])
def test_a_name_stays_inside_one_comment(folder, name, mark):
    texts = []
    for code_name in (None, HOSTILE):
        save(extend(CSSCode([[1, 1]], [[1, 1]], name=code_name), 2, seed=0), name)
        lines = Path(name).read_bytes().decode("ascii").split("\n")
        assert all(line.isprintable() and "^^" not in line for line in lines)
        assert not any(line.startswith(mark) and line.endswith("\\") for line in lines)
        texts.append([line for line in lines if not line.startswith(mark)])
    assert texts[0] == texts[1]


def keep_galois_from_compiling(field):
    """galois keeps one class for each field, and takes seconds to compile its arithmetic."""
    import galois

    galois.GF(
        field.characteristic,
        field.m,
        irreducible_poly=field.polynomial if field.m > 1 else None,
        primitive_element=field.characteristic if field.m > 1 else -field.polynomial % field.order,
        verify=False,
        compile="python-calculate",
    )


def test_qldpc_finds_the_same_k_and_gives_the_code_back():
    toric_classes = snfcss.SolutionSpace(load_code("toric:3"), 2).classes
    extensions = [toric_classes[0], toric_classes[1], unpaired_extension(0x43)]
    assert [extension.k for extension in extensions[:2]] == [2, 0]
    for extension in extensions:
        keep_galois_from_compiling(extension.field)
    for subject in (load_code("gross"), *extensions):
        code = snfcss.to_qldpc(subject)
        assert (code.is_subsystem_code, code.dimension) == (False, subject.k)
        assert snfcss.from_qldpc(code) == subject


@pytest.mark.parametrize(("q", "polynomial"), [(3, None), (7, "x - 5"), (9, "x^2 + x + 2")])
def test_galois_and_qldpc_confirm_an_odd_extension_and_give_it_back(q, polynomial):
    space = SolutionSpace(load_code("toric:2"), q=q, polynomial=polynomial)
    keep_galois_from_compiling(space.field)
    best = max(space.classes, key=lambda member: member.k)
    for extension, k in ((best, 2), (space.sample(seed=1), 0)):
        gamma, delta = snfcss.to_galois(extension)
        assert gamma.tolist() == extension.gamma.toarray().tolist()
        assert not (gamma[:, None] * delta).sum(axis=2).any()
        code = snfcss.to_qldpc(extension)
        assert (code.is_subsystem_code, code.dimension, extension.k) == (False, k, k)
        assert snfcss.from_qldpc(code) == extension


def test_a_qutrit_code_that_qldpc_built_loads_if_its_support_is_a_binary_code():
    import qldpc

    keep_galois_from_compiling(snfcss.Field(q=3))
    theirs = qldpc.codes.SurfaceCode(3, field=3)
    for code in (theirs, qldpc.codes.QuditCode(theirs.matrix)):
        extension = snfcss.load_extension(code)
        assert (extension.field.order, extension.k, snfcss.distance(extension).lower) == (3, 1, 3)
    with pytest.raises(InputError, match=r"over GF\(3\) must form a binary CSS code: .* 3 columns"):
        snfcss.from_qldpc(qldpc.codes.CSSCode([[1, 1, 1]], [[1, 1, 1]], field=3))


def test_an_odd_field_whose_polynomial_is_not_primitive_is_mapped_by_an_isomorphism():
    import galois

    gaussian = galois.GF(3, 2, irreducible_poly="x^2 + 1", compile="python-calculate")
    gamma = gaussian([[1, 3, 5, 7]])
    delta = gaussian([[4, 8, 3, 1]])
    delta[0, 3] = -(gamma[0, :3] * delta[0, :3]).sum() / gamma[0, 3]
    extension = snfcss.from_galois(gamma, delta)
    assert extension.field == snfcss.Field(q=9)
    orders = [8 // math.gcd(8, exponent) for exponent in extension.exponents.tolist()]
    assert orders == [entry.multiplicative_order() for entry in (*gamma[0], *delta[0])]


def test_a_code_that_qldpc_built_loads():
    import qldpc

    code = load_code(qldpc.codes.SurfaceCode(3))
    assert (code.n, code.k, snfcss.distance(code).lower) == (9, 1, 3)
    with pytest.raises(InputError, match=r"row 0 .*mixes X and Z, and the code is not CSS"):
        load_code(qldpc.codes.FiveQubitCode())
    with pytest.raises(InputError, match=r"expected a qldpc\.codes\.CSSCode or QuditCode"):
        load_code(qldpc.codes.RepetitionCode(3))


def test_a_qudit_code_that_is_css_loads():
    import qldpc

    keep_galois_from_compiling(snfcss.Field(2))
    for subject in (load_code("paper"), extend(load_code("paper"), 2, seed=2)):
        code = qldpc.codes.QuditCode(snfcss.to_qldpc(subject).matrix)
        assert not isinstance(code, qldpc.codes.CSSCode)
        assert snfcss.from_qldpc(code) == subject


@pytest.mark.parametrize("m", [8, 63, 64])
def test_galois_finds_the_product_zero_and_gives_the_extension_back(m):
    extension = extend(CSSCode([[1, 1, 0]], [[1, 1, 1]]), m, seed=0)
    gamma, delta = snfcss.to_galois(extension)
    assert not (gamma * delta).sum().any()
    assert gamma.tolist() == extension.gamma.toarray().tolist()
    assert snfcss.from_galois(gamma, delta) == extension


def test_a_field_whose_polynomial_is_not_primitive_is_mapped_by_an_isomorphism():
    import galois

    aes = galois.GF(2, 8, irreducible_poly=0x11B, compile="python-calculate")
    # These cancel only by the field's own addition, and not in pairs.
    gamma = aes([[2, 3, 0x53, 0xCA]])
    delta = aes([[7, 9, 0x80, 1]])
    delta[0, 3] = (gamma[0, :3] * delta[0, :3]).sum() / gamma[0, 3]
    extension = snfcss.from_galois(gamma, delta)
    assert extension.field == snfcss.Field(8)
    assert is_orthogonal(*flint_matrices(extension))
    orders = [255 // math.gcd(255, exponent) for exponent in extension.exponents.tolist()]
    assert orders == [entry.multiplicative_order() for entry in (*gamma[0], *delta[0])]


def test_binary_matrix_market_has_the_comment_on_line_2_that_qdistrnd_needs(folder):
    save(load_code("steane"), "h.mtx")
    assert Path("h_X.mtx").read_text().splitlines()[1].startswith("% ")
    assert load_code("h.mtx") == load_code("steane")


def test_bad_galois_arrays_are_refused():
    gamma, delta = snfcss.to_galois(extend(load_code("steane"), 8, seed=0))
    with pytest.raises(InputError, match="H_Δ must be a galois array"):
        snfcss.from_galois(gamma, np.asarray(delta))
    with pytest.raises(snfcss.NotOrthogonalError):
        snfcss.from_galois(gamma, gamma)


def test_ldpc_decodes_the_binary_image(folder):
    import ldpc

    extension = extend(load_code("qc136"), 4, seed=0)
    save(extension.binary_image(), "x.npz", "z.npz")
    hz = sparse.load_npz("z.npz")
    decoder = ldpc.BpOsdDecoder(hz, error_rate=0.005, osd_method="osd_cs", osd_order=2)
    for error in np.eye(hz.shape[1], dtype=np.uint8)[::17]:
        assert np.array_equal(decoder.decode(hz @ error % 2), error)


@pytest.mark.parametrize("name", ["paper", "qc136"])
def test_we_read_the_alist_that_ldpc_writes(folder, name):
    from ldpc.alist import save_alist

    code = load_code(name)
    save_alist("x", code.hx.toarray())
    save_alist("z", code.hz.toarray())
    assert load_code("x", "z") == code
    save(code, "ours", format="alist-rows")
    assert Path("ours_X").read_text().split() == Path("x").read_text().split()


@pytest.mark.parametrize(
    ("function", "module", "extra"),
    [
        ("to_galois", "galois", "galois"),
        ("to_qldpc", "qldpc.codes", "qldpc"),
        ("plot_matrices", "matplotlib.figure", "plot"),
    ],
)
def test_a_missing_extra_says_how_to_install_it(monkeypatch, function, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match=rf"pip install 'snfcss\[{extra}\]'") as caught:
        getattr(snfcss, function)(load_code("steane"))
    assert isinstance(caught.value, snfcss.SnfcssError)
