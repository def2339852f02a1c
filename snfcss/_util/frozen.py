"""Immutability for objects and for the arrays that they hand out.

Codes and extensions are checked once and then cache what follows from them, so nothing that a user
does afterwards may change them.
"""

from typing import NoReturn

import numpy as np
from scipy.sparse import csr_array

from snfcss._util.types import Array, Sparse


class Frozen:
    """An object whose attributes cannot be set or deleted.

    Its constructor uses `set_attributes`. A `cached_property` still works.
    """

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is immutable; cannot set {name!r}")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is immutable; cannot delete {name!r}")


def set_attributes(instance: Frozen, /, **attributes: object) -> None:
    """Give a frozen object its attributes, while it is being made."""
    for name, value in attributes.items():
        object.__setattr__(instance, name, value)


def read_only(array: Array) -> Array:
    """Lock an array that we own, and return a view that `setflags` cannot unlock.

    NumPy lets a view be made writeable if the array beneath it is, so all of those are locked too.
    """
    owner: object = array
    while isinstance(owner, np.ndarray):
        owner.flags.writeable = False
        owner = owner.base
    return array.view()


def read_only_sparse(matrix: Sparse) -> Sparse:
    """Return a new CSR object on read-only views, so that no edit reaches `matrix`."""
    data = read_only(matrix.data)
    indices = read_only(matrix.indices)
    indptr = read_only(matrix.indptr)
    return csr_array((data, indices, indptr), shape=matrix.shape)
