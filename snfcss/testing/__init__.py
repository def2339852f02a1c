"""Hypothesis strategies for property-based tests of codes and their extensions.

This package needs the extra `snfcss[testing]`. It has seven strategies:

- `css_codes`: small CSS codes of every shape, degenerate ones too.
- `distance_codes`: codes whose distance is in a given range.
- `torsion_codes`: codes whose congruences have torsion.
- `field_degrees`: values of m for the field GF(2^m).
- `field_orders`: values of q for the field GF(q), odd ones too.
- `extensions`: extensions of the codes of any of these. Start here.
- `unpaired_extensions`: extensions whose wide overlaps do not cancel in pairs.

Failing examples shrink towards few columns and checks, small fields, and exponents 0.

Examples:
    >>> from hypothesis import given, settings
    >>> from snfcss.testing import extensions
    >>> @settings(max_examples=20, deadline=None, derandomize=True, database=None)
    ... @given(extensions())
    ... def test_the_binary_image_has_m_qubits_for_each_qudit(extension):
    ...     assert extension.binary_image().k == extension.field.m * extension.k
    >>> test_the_binary_image_has_m_qubits_for_each_qudit()
"""

from snfcss._util.extras import extra_required

with extra_required("testing"):
    import hypothesis  # noqa: F401 (If it is missing, the error must say what to install.)

from snfcss.testing._css_codes import css_codes
from snfcss.testing._distance_codes import distance_codes
from snfcss.testing._extensions import extensions, field_degrees, field_orders
from snfcss.testing._torsion_codes import torsion_codes
from snfcss.testing._unpaired_extensions import unpaired_extensions

__all__ = [
    "css_codes",
    "distance_codes",
    "extensions",
    "field_degrees",
    "field_orders",
    "torsion_codes",
    "unpaired_extensions",
]
