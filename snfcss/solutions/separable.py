"""The canonical separable assignment (CSA) of arXiv:2510.25583, and its lift of codewords."""

from typing import Any

import numpy as np

from snfcss._util.frozen import Frozen, read_only, set_attributes
from snfcss._util.types import Array, Seed
from snfcss._util.wording import quote_for_message
from snfcss.algebra.integer_input import integer_vector
from snfcss.algebra.residues import residues
from snfcss.algebra.sampling import fresh_seed, random_generator, uniform_residues
from snfcss.codes.css import (
    CSSCode,
    require_code,
    tanner_graph,
)
from snfcss.codes.extension import Extension, provenance_record
from snfcss.errors import InputError
from snfcss.field.arithmetic import powers
from snfcss.field.field import Field


class SeparableAssignment(Frozen):
    """The extension with γ_ij = α^(A_i + C_j) and δ_i′j = α^(B_i′ − C_j).

    `a` has an integer for each X check, `b` for each Z check and `c` for each column. Those not
    given are drawn uniformly. It is orthogonal whatever the overlaps, and keeps every codeword.

    >>> code = CSSCode([[1, 1, 0]], [[1, 1, 1]])
    >>> assignment = SeparableAssignment(code, m=2, a=[0], b=[1], c=[0, 1, 2])
    >>> assignment.extension.exponents.tolist(), assignment.lift([1, 1, 1]).tolist()
    ([0, 1, 1, 0, 2], [1, 3, 2])
    """

    extension: Extension
    _scales: tuple[Array, Array, Array]

    def __init__(
        self,
        code: CSSCode,
        m: int = 8,
        *,
        a: Any = None,
        b: Any = None,
        c: Any = None,
        seed: Seed = None,
        polynomial: int | str | None = None,
    ) -> None:
        code, field = require_code(code), Field(m, polynomial)
        modulus, seed = field.order - 1, fresh_seed() if seed is None else seed
        rng = random_generator(seed)

        def scales(given: Any, length: int, name: str) -> Array:
            if given is None:
                return uniform_residues(rng, modulus, (1, length)).ravel()
            return residues(integer_vector(given, length, name), modulus)

        is_drawn = a is None and b is None and c is None  # Only then does the seed tell all.
        a = scales(a, code.hx.shape[0], "a, with an entry for each X check,")
        b = scales(b, code.hz.shape[0], "b, with an entry for each Z check,")
        c = scales(c, code.n, "c, with an entry for each column,")
        zero = np.zeros(tanner_graph(code).variable_count, dtype=c.dtype)
        exponents = tanner_graph(code).rescaled(zero, np.concatenate([-a, b, c]), modulus)
        provenance = provenance_record({"method": "separable"}, seed if is_drawn else None)
        extension = Extension(code, field, exponents, provenance=provenance)
        set_attributes(self, extension=extension, _scales=(a, b, c))

    @property
    def a(self) -> Array:
        """The A_i, modulo 2^m − 1."""
        return read_only(self._scales[0])

    @property
    def b(self) -> Array:
        """The B_i′, modulo 2^m − 1."""
        return read_only(self._scales[1])

    @property
    def c(self) -> Array:
        """The C_j, modulo 2^m − 1."""
        return read_only(self._scales[2])

    def lift(self, word: Any, *, checks: str = "x") -> Array:
        """Return the codeword of field elements that has the support of a binary codeword.

        A word x that satisfies the X checks gives ξ_j = α^(−C_j)·x_j, in the kernel of H_Γ. With
        checks="z", one that satisfies the Z checks gives α^(C_j)·x_j, in the kernel of H_Δ.
        """
        code, field = self.extension.code, self.extension.field
        if not isinstance(checks, str) or checks.lower() not in ("x", "z"):
            raise InputError(f"checks must be 'x' or 'z', not {quote_for_message(checks)}")
        bits = integer_vector(word, code.n, "the word")
        if (wrong := np.flatnonzero((bits != 0) & (bits != 1))).size:
            raise InputError(
                f"the word, position {wrong[0]}: {quote_for_message(bits[wrong[0]])} is not 0 or 1"
            )
        h, sign = (code.hx, -1) if checks.lower() == "x" else (code.hz, 1)
        if (failing := np.flatnonzero(h @ bits % 2)).size:
            raise InputError(
                f"the word is no codeword: it fails {checks.upper()} check {failing[0]}"
            )
        return np.asarray(powers(field.polynomial, residues(sign * self.c, field.order - 1)) * bits)

    def __repr__(self) -> str:
        return f"<SeparableAssignment over {self.extension.field} of {self.extension.code!r}>"
