"""The proof that some congruences have no solution, in terms of the checks that they come from."""

from dataclasses import dataclass

import numpy as np

from snfcss._util.wording import count_with_noun
from snfcss.algebra.residues import balanced
from snfcss.field.sizes import exponent_of_minus_one
from snfcss.solutions import pairing
from snfcss.solutions.congruences import Congruences

_MOST_TERMS_IN_TEXT = 24


@dataclass(frozen=True)
class Certificate:
    """A proof that a solution space over an odd field is empty.

    It is a combination y of the congruences A·v ≡ (q − 1)/2, in which every exponent cancels:
    yᵀ·A ≡ 0. But its multipliers have an odd sum, so that it reads 0 ≡ (q − 1)/2.

    Attributes:
        modulus: q − 1.
        rows: The rows of the space's `matrix` at which y is not zero, ascending.
        multipliers: The entries of y there, as residues of least magnitude.
        pairs: For each of those rows, its X check, its Z check and its two columns.
        holds_for_every_pairing: Whether it uses only overlaps of two columns. The code then has no
            extension at all over this field.

    Examples:
        >>> import snfcss
        >>> hx = [[1, 1, 1, 1, 0, 0], [0, 1, 1, 0, 0, 1], [1, 0, 1, 0, 1, 0]]
        >>> hz = [[1, 1, 1, 1, 0, 0], [0, 1, 1, 0, 1, 0], [1, 0, 1, 0, 0, 1]]
        >>> space = snfcss.SolutionSpace(snfcss.CSSCode(hx, hz), q=3, pairing="adjacent")
        >>> proof = space.certificate
        >>> left_side = proof.multipliers @ space.matrix[list(proof.rows)] % proof.modulus
        >>> bool(left_side.any()), sum(proof.multipliers) % 2
        (False, 1)
    """

    modulus: int
    rows: tuple[int, ...]
    multipliers: tuple[int, ...]
    pairs: tuple[pairing.Pair, ...]
    holds_for_every_pairing: bool

    def __str__(self) -> str:
        terms = [
            f"{'−' if multiplier < 0 else '+'} {_factor_text(multiplier)}X{x}·Z{z}({left},{right})"
            for multiplier, (x, z, left, right) in zip(self.multipliers, self.pairs, strict=True)
        ]
        text = " ".join(terms[:_MOST_TERMS_IN_TEXT]).removeprefix("+ ")
        if len(terms) > _MOST_TERMS_IN_TEXT:
            more = count_with_noun(len(terms) - _MOST_TERMS_IN_TEXT, "more term")
            text += f" + … ({more}, which `snfcss analyze --json` lists)"
        return (
            f"the congruences {text} add up to 0 ≡ {exponent_of_minus_one(self.modulus)} "
            f"(mod {self.modulus}), where Xi·Zj(a,b) says that the columns a and b cancel "
            "between X check i and Z check j"
        )


def certificate_of(paired: Congruences, two_column: Congruences) -> Certificate:
    """Return the certificate of a pairing with no solution. It avoids wide overlaps if it can."""
    refuted = paired if two_column.classes else two_column
    combination = refuted.classes.certificate
    assert combination is not None
    # The columns of A on the forest are integer combinations of the others, and so vanish too.
    used_rows = np.flatnonzero(combination)
    pairs = refuted.pairs[used_rows]
    return Certificate(
        modulus=paired.modulus,
        rows=tuple(np.searchsorted(paired.pairs[:, 0], pairs[:, 0]).tolist()),
        multipliers=tuple(balanced(combination[used_rows], paired.modulus).tolist()),
        pairs=pairing.describe_pairs(paired.graph, pairs),
        holds_for_every_pairing=refuted is two_column,
    )


def _factor_text(multiplier: int) -> str:
    return "" if abs(multiplier) == 1 else f"{abs(multiplier)}·"
