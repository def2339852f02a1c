"""The canonical separable assignment (CSA) of arXiv:2510.25583, and its lift of codewords."""

from collections.abc import Sequence

import numpy as np

from snfcss._util.frozen import Frozen, read_only, set_attributes
from snfcss._util.types import Array, Seed
from snfcss._util.wording import quote_for_message
from snfcss.algebra.integer_input import integer_vector
from snfcss.algebra.residues import reduce_mod
from snfcss.algebra.sampling import fresh_seed, random_generator, uniform_residues
from snfcss.codes.css import CSSCode, require_code, tanner_graph
from snfcss.codes.extension import Extension
from snfcss.codes.provenance import provenance_record
from snfcss.errors import InputError
from snfcss.field.arithmetic import powers_as_integers
from snfcss.field.field import Field
from snfcss.field.sizes import checked_size


class SeparableAssignment(Frozen):
    """The extension with γ_ij = α^(A_i + C_j) and δ_i′j = α^(B_i′ − C_j).

    This is the canonical separable assignment of Kasai, arXiv:2510.25583. Every term in the product
    of X check i and Z check i′ is α^(A_i + B_i′), and there is an even number of them. So it is
    orthogonal whatever the overlaps, and needs no solving. But it only rescales the rows and
    columns of the binary code. It keeps every codeword, as `lift` shows, and it keeps k and the
    distance in symbols. All this needs characteristic 2, where equal terms cancel.

    Args:
        code: The binary code.
        m: For the field GF(2^m).
        q: For the field GF(q), in place of m. It must be even. With neither, the field is GF(256).
        a: The A_i, an integer of any size for each X check. By default they are drawn uniformly.
        b: The B_i′ likewise, one for each Z check.
        c: The C_j likewise, one for each column.
        seed: A non-negative integer or a NumPy `Generator`, for the scales that are drawn. By
            default a fresh integer is taken. If all three are drawn, the provenance of the
            extension records that integer.
        polynomial: The field's primitive polynomial, as for `Field`. None is the default one.

    Attributes:
        a: The A_i, modulo 2^m − 1.
        b: The B_i′, modulo 2^m − 1.
        c: The C_j, modulo 2^m − 1.
        extension: The `Extension` that they give.

    Raises:
        InputError: If `a`, `b` or `c` is not a flat sequence of as many integers as it needs, or
            the code, m, q, the seed or the polynomial is not valid.
        LimitError: If the field is too large to build.

    Examples:
        >>> import snfcss
        >>> code = snfcss.CSSCode([[1, 1, 0]], [[1, 1, 1]])
        >>> assignment = snfcss.SeparableAssignment(code, m=2, a=[0], b=[1], c=[0, 1, 2])
        >>> assignment.extension.exponents.tolist()
        [0, 1, 1, 0, 2]
        >>> snfcss.SeparableAssignment(code, m=8, seed=0).extension.is_separable
        True
    """

    extension: Extension
    _scales: tuple[Array, Array, Array]
    """The arrays a, b and c."""

    def __init__(
        self,
        code: CSSCode,
        m: int | None = None,
        *,
        q: int | None = None,
        a: Sequence[int] | Array | None = None,
        b: Sequence[int] | Array | None = None,
        c: Sequence[int] | Array | None = None,
        seed: Seed = None,
        polynomial: int | str | None = None,
    ) -> None:
        code = require_code(code)
        size = checked_size(m, q)
        if size.is_odd:
            raise InputError(
                f"no extension over {size} is separable, as equal terms cancel only over GF(2^m); "
                "take the method smith"
            )
        field = Field(size.m, polynomial)
        modulus = field.order - 1
        if seed is None:
            seed = fresh_seed()
        rng = random_generator(seed)

        def given_or_drawn(scales: Sequence[int] | Array | None, length: int, name: str) -> Array:
            if scales is None:
                return uniform_residues(rng, modulus, (1, length)).ravel()
            return reduce_mod(integer_vector(scales, length, name), modulus)

        # The seed alone gives the extension again only if no scales were given.
        is_all_drawn = a is None and b is None and c is None
        a = given_or_drawn(a, code.hx.shape[0], "a, with an entry for each X check,")
        b = given_or_drawn(b, code.hz.shape[0], "b, with an entry for each Z check,")
        c = given_or_drawn(c, code.n, "c, with an entry for each column,")

        graph = tanner_graph(code)
        binary_exponents = np.zeros(graph.variable_count, dtype=c.dtype)
        potentials = np.concatenate([-a, b, c])
        exponents = graph.rescale(binary_exponents, potentials, modulus)
        provenance = provenance_record({"method": "separable"}, seed if is_all_drawn else None)
        extension = Extension(code, field, exponents, provenance=provenance)
        set_attributes(self, extension=extension, _scales=(a, b, c))

    @property
    def a(self) -> Array:
        """The A_i, one for each X check, modulo 2^m − 1. The array is read-only."""
        return read_only(self._scales[0])

    @property
    def b(self) -> Array:
        """The B_i′, one for each Z check, modulo 2^m − 1. The array is read-only."""
        return read_only(self._scales[1])

    @property
    def c(self) -> Array:
        """The C_j, one for each column, modulo 2^m − 1. The array is read-only."""
        return read_only(self._scales[2])

    def lift(self, word: Sequence[int] | Array, *, checks: str = "x") -> Array:
        """Return the codeword over GF(2^m) that has the support of a binary codeword.

        If H_X·x = 0, then ξ_j = α^(−C_j)·x_j is in the kernel of H_Γ, because row i of H_Γ·ξ is
        α^(A_i) times row i of H_X·x. Likewise, if H_Z·x = 0, then α^(C_j)·x_j is in the kernel of
        H_Δ. This is why a separable assignment removes no logical operator (arXiv:2510.25583).

        Args:
            word: The binary codeword x, with a 0 or a 1 for each column.
            checks: Which checks the word satisfies: "x" or "z", in either case.

        Returns:
            A field element for each column, written as in `Extension.values`.

        Raises:
            InputError: If the word is not n bits or fails a check, or `checks` is neither name.

        Examples:
            >>> import snfcss
            >>> code = snfcss.CSSCode([[1, 1, 0]], [[1, 1, 1]])
            >>> assignment = snfcss.SeparableAssignment(code, m=2, c=[0, 1, 2])
            >>> assignment.lift([1, 1, 1]).tolist()
            [1, 3, 2]
            >>> assignment.lift([0, 1, 1], checks="z").tolist()
            [0, 2, 3]
        """
        code = self.extension.code
        field = self.extension.field
        if not isinstance(checks, str) or checks.lower() not in ("x", "z"):
            raise InputError(f"checks must be 'x' or 'z', not {quote_for_message(checks)}")
        bits = _checked_bits(word, code.n)
        if checks.lower() == "x":
            check_matrix = code.hx
            exponents = -self.c
        else:
            check_matrix = code.hz
            exponents = self.c
        failed_checks = np.flatnonzero(check_matrix @ bits % 2)
        if failed_checks.size:
            raise InputError(
                f"the word is no codeword: it fails {checks.upper()} check {failed_checks[0]}"
            )
        column_factors = powers_as_integers(field, reduce_mod(exponents, field.order - 1))
        return np.asarray(column_factors * bits)

    def __repr__(self) -> str:
        return f"<SeparableAssignment over {self.extension.field} of {self.extension.code!r}>"


def _checked_bits(word: Sequence[int] | Array, length: int) -> Array:
    """Return a caller's binary word as an array, or name the first entry that is not 0 or 1."""
    bits = integer_vector(word, length, "the word")
    wrong_positions = np.flatnonzero((bits != 0) & (bits != 1))
    if wrong_positions.size:
        position = wrong_positions[0]
        raise InputError(
            f"the word, position {position}: {quote_for_message(bits[position])} is not 0 or 1"
        )
    return bits
