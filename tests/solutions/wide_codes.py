"""Codes with wide overlaps. The published ones are built from their parameters."""

from snfcss import CSSCode, families
from tests.design.codes import from_rows

# Lin and Pryadko, arXiv:2306.16400, table 1.
CODE_54_6_9 = families.bivariate_bicycle(27, 1, "1+x+x^3+x^7", "1+x+x^12+x^19")
# Liang, Liu, Song and Chen, PRX Quantum 6, 020357, on a torus whose translations are cyclic.
CODE_14_6_2 = families.bivariate_bicycle(7, 1, "1+x+x^3", "1+x+x^3")

# Over GF(4), its adjacent pairing has 3 of the 75 classes, and forces a light logical operator.
CODE_6_2_2 = from_rows("001111 110010 101101", "000101 101111 101111")


def one_overlap(width):
    return CSSCode([[1] * width], [[1] * width])
