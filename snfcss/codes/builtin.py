"""Codes that can be asked for by name, built from their published parameters."""

import re
from collections.abc import Callable

from snfcss._util.frozen import set_attributes
from snfcss._util.wording import quote_for_message
from snfcss.codes import families
from snfcss.codes.css import CSSCode
from snfcss.errors import InputError


def _paper() -> CSSCode:
    """The [[13,1]] example of K. Kasai, arXiv:2510.25583."""
    return families.hypergraph_product(h1=[[1, 1, 1], [0, 1, 0]], h2=[[1, 0, 0], [1, 1, 1]])


def _gross() -> CSSCode:
    """The [[144,12,12]] code of Bravyi et al., arXiv:2308.07915."""
    return families.bivariate_bicycle(x_order=12, y_order=6, a="x^3 + y + y^2", b="y^3 + x + x^2")


def _qc136() -> CSSCode:
    """The [[136,38,8]] code of Jong Yeon Lee, in the catalogue of arXiv:2607.14091."""
    return families.quasi_cyclic(
        size=17,
        x_shifts=[
            [0, 0, 0, 0, 0, 0, 0, 0],
            [0, 2, 8, 10, 4, 1, 9, 6],
            [0, 16, 13, 12, 7, 10, 2, 5],
        ],
        z_shifts=[
            [0, 6, 7, 13, 7, 0, 13, 6],
            [0, 1, 4, 5, 0, 1, 4, 5],
            [0, 11, 10, 4, 4, 10, 11, 0],
        ],
    )


def _pp160() -> CSSCode:
    """The [[160,44,6]] support of the [[320,80,14]] code of K. Okada and K. Kasai.

    Their catalogue is github.com/kasaikenta/canonical-logical-bases-pp-codes.
    """
    return families.quasi_cyclic(
        size=20,
        x_shifts=[
            [0, 6, 2, 18, 2, 0, 18, 6],
            [0, 1, 10, 11, 0, 1, 10, 11],
            [0, 2, 7, 13, 13, 7, 2, 0],
        ],
        z_shifts=[
            [0, 0, 0, 0, 0, 0, 0, 0],
            [0, 16, 3, 9, 13, 1, 8, 6],
            [0, 13, 16, 3, 2, 7, 12, 11],
        ],
    )


def _apm9216() -> CSSCode:
    """The [[9216,4612]] code of K. Kasai, arXiv:2601.08824."""
    return families.affine_permutation(
        size=768,
        block_rows=3,
        a=[763, 679, 397, 61, 697, 373],
        b=[435, 69, 330, 18, 612, 246],
        c=[289, 257, 625, 41, 193, 449],
        d=[496, 640, 200, 524, 672, 672],
    )


def _apm39000() -> CSSCode:
    """The support of the [[312000,104000]] code of K. Kasai, arXiv:2506.15636."""
    return families.affine_permutation(
        size=6500,
        block_rows=2,
        a=[1, 3001, 501],
        b=[3502, 4982, 1154],
        c=[3251, 3251, 1],
        d=[5291, 2600, 5512],
    )


_BUILDERS: dict[str, Callable[[], CSSCode]] = {
    "paper": _paper,
    "steane": families.steane,
    "gross": _gross,
    "qc136": _qc136,
    "pp160": _pp160,
    "apm9216": _apm9216,
    "apm39000": _apm39000,
}

BUILTIN_NAMES = (*_BUILDERS, "toric:L")
"""The built-in names, as messages list them."""

# The bound on the digits is far past any size within the limits, and keeps `int` from refusing.
_TORIC_NAME = re.compile(r"toric:(?P<size>[0-9]{1,30})")


def is_builtin(name: str) -> bool:
    """Whether `name` asks for a built-in code. The size of a toric code is not checked yet."""
    return name in _BUILDERS or name.startswith("toric:")


def builtin_code(name: str) -> CSSCode:
    """Build the code with this name, which `is_builtin` has accepted."""
    if name in _BUILDERS:
        code = _BUILDERS[name]()
    elif match := _TORIC_NAME.fullmatch(name):
        code = families.toric(int(match["size"]))
    else:
        raise InputError(
            f"{quote_for_message(name)}: a toric code needs a whole number, as in toric:5"
        )
    set_attributes(code, name=name)
    return code
