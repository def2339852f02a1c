"""Seeds, and exactly uniform residues of any size."""

import secrets

import numpy as np

from snfcss._util.arguments import checked_integer
from snfcss._util.types import Array, Seed
from snfcss.algebra.integers import divide_rounding_up
from snfcss.algebra.residues import residue_dtype

# Such a seed is short enough to type, and exact in a JSON reader that takes numbers as floats.
_SEED_BITS = 48


def fresh_seed() -> int:
    """Draw a seed from the operating system, for a run that is to be repeatable afterwards."""
    return secrets.randbits(_SEED_BITS)


def random_generator(seed: Seed) -> np.random.Generator:
    """Return the random generator for a caller's seed. A generator is returned as it is."""
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    return np.random.default_rng(checked_integer(seed, "seed", least=0))


def uniform_residues(rng: np.random.Generator, modulus: int, shape: tuple[int, int]) -> Array:
    """Draw an array of independent, exactly uniform residues."""
    if residue_dtype(modulus) == np.int64:
        return rng.integers(modulus, size=shape, dtype=np.int64)
    height, width = shape
    numbers = _draw_by_rejection(rng, modulus, height * width)
    return np.array(numbers, dtype=object).reshape(shape)


def _draw_by_rejection(rng: np.random.Generator, modulus: int, count: int) -> list[int]:
    """Draw numbers with as many bits as a residue, until `count` of them are below the modulus."""
    bit_count = (modulus - 1).bit_length()
    byte_count = divide_rounding_up(bit_count, 8)
    surplus_bits = 8 * byte_count - bit_count
    accepted: list[int] = []
    while len(accepted) < count:
        random_bytes = rng.bytes((count - len(accepted)) * byte_count)
        for start in range(0, len(random_bytes), byte_count):
            number = int.from_bytes(random_bytes[start : start + byte_count]) >> surplus_bits
            if number < modulus:
                accepted.append(number)
    return accepted
