"""Extend binary CSS codes to any finite field, keeping their support and their orthogonality.

Start with `load_code`, which gives a binary `CSSCode`. Its `SolutionSpace` holds the extensions,
`extend` draws one, `search` looks for a good one, and `distance` proves how good it is.

The public interface is the names in `__all__`, and the Hypothesis strategies in `snfcss.testing`.

Examples:
    >>> import snfcss
    >>> extension = snfcss.extend(snfcss.load_code("qc136"), m=8, seed=0)
    >>> extension.code.k, extension.k
    (38, 34)
"""

import lazy_loader

# `__init__.pyi` lists the names. Each is imported when first used, so that commands start quickly.
__getattr__, _, _names_in_stub = lazy_loader.attach_stub(__name__, __file__)

# `import *` leaves these two modules out. `testing` needs an extra that may not be installed.
__all__ = [name for name in _names_in_stub if name not in ("errors", "testing")]


def __dir__() -> list[str]:
    return list(__all__)
