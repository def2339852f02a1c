"""Seeds, and exactly uniform residues of any size."""

import secrets

import numpy as np

from snfcss._util.arguments import checked_integer
from snfcss._util.types import Array, Seed
from snfcss.algebra.residues import residue_dtype


def fresh_seed() -> int:
    """Draw a seed that is short enough to type, and exact in any JSON reader."""
    return secrets.randbits(48)


def random_generator(seed: Seed) -> np.random.Generator:
    """Return the random generator for a caller's seed."""
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    return np.random.default_rng(checked_integer(seed, "seed", least=0))


def uniform_residues(rng: np.random.Generator, modulus: int, shape: tuple[int, int]) -> Array:
    """Draw exactly uniform residues: by rejection, where they are too large for NumPy."""
    if residue_dtype(modulus) == np.int64:
        return rng.integers(modulus, size=shape, dtype=np.int64)
    bits = (modulus - 1).bit_length()
    width = (bits + 7) // 8
    drawn: list[int] = []
    while missing := shape[0] * shape[1] - len(drawn):
        data = rng.bytes(missing * width)
        pieces = (data[start : start + width] for start in range(0, len(data), width))
        numbers = (int.from_bytes(piece) >> (8 * width - bits) for piece in pieces)
        drawn.extend(number for number in numbers if number < modulus)
    return np.array(drawn, dtype=object).reshape(shape)
