"""Codes that can be asked for by name, built from their published parameters."""

import re
from collections.abc import Callable

from snfcss._util.frozen import set_attributes
from snfcss._util.wording import quote_for_message
from snfcss.codes import families
from snfcss.codes.css import CSSCode
from snfcss.errors import InputError

_BUILDERS: dict[str, Callable[[], CSSCode]] = {
    # The example of K. Kasai, arXiv:2510.25583.
    "paper": lambda: families.hypergraph_product([[1, 1, 1], [0, 1, 0]], [[1, 0, 0], [1, 1, 1]]),
    "steane": families.steane,
    # Bravyi et al., arXiv:2308.07915.
    "gross": lambda: families.bivariate_bicycle(12, 6, "x^3 + y + y^2", "y^3 + x + x^2"),
    # Jong Yeon Lee, in the catalogue of arXiv:2607.14091.
    "qc136": lambda: families.quasi_cyclic(
        17,
        [[0, 0, 0, 0, 0, 0, 0, 0], [0, 2, 8, 10, 4, 1, 9, 6], [0, 16, 13, 12, 7, 10, 2, 5]],
        [[0, 6, 7, 13, 7, 0, 13, 6], [0, 1, 4, 5, 0, 1, 4, 5], [0, 11, 10, 4, 4, 10, 11, 0]],
    ),
    # K. Kasai, arXiv:2601.08824.
    "apm9216": lambda: families.affine_permutation(
        768,
        3,
        [763, 679, 397, 61, 697, 373],
        [435, 69, 330, 18, 612, 246],
        [289, 257, 625, 41, 193, 449],
        [496, 640, 200, 524, 672, 672],
    ),
    # The support of the [[312000,104000]] code of K. Kasai, arXiv:2506.15636.
    "apm39000": lambda: families.affine_permutation(
        6500, 2, [1, 3001, 501], [3502, 4982, 1154], [3251, 3251, 1], [5291, 2600, 5512]
    ),
}

NAMES = (*_BUILDERS, "toric:L")


def is_builtin(name: str) -> bool:
    """Whether `name` asks for a built-in code."""
    return name in _BUILDERS or name.startswith("toric:")


def builtin_code(name: str) -> CSSCode:
    """Build the code with this name."""
    if name in _BUILDERS:
        code = _BUILDERS[name]()
    elif match := re.fullmatch(r"toric:([0-9]{1,30})", name):
        code = families.toric(int(match[1]))
    else:
        raise InputError(
            f"{quote_for_message(name)}: a toric code needs a whole number, as in toric:5"
        )
    set_attributes(code, name=name)
    return code
