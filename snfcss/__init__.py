"""Extend binary CSS codes to GF(2^m), keeping their support and their orthogonality.

The names in `__all__` are the public interface. Each is imported when first used, so that the
command line starts quickly.

>>> import snfcss
>>> extension = snfcss.extend(snfcss.load_code("qc136"), m=8, seed=0)
>>> extension.code.k, extension.k
(38, 34)
"""

from importlib import import_module
from typing import TYPE_CHECKING

from snfcss._version import __version__
from snfcss.errors import (
    InputError,
    LimitError,
    MissingExtraError,
    NotOrthogonalError,
    SnfcssError,
    StalledError,
)

_MODULES = {
    "CSSCode": "codes.css",
    "Correction": "decoding.decoder",
    "Decoder": "decoding.decoder",
    "Distance": "design.distance",
    "ErrorRate": "decoding.rates",
    "Extension": "codes.extension",
    "Field": "field.field",
    "SearchResult": "design.search",
    "SeparableAssignment": "solutions.separable",
    "SolutionSpace": "solutions.space",
    "Witness": "design.witness",
    "WorkerError": "errors",
    "carries_logical": "design.local_rank",
    "distance": "design.distance",
    "extend": "solutions.methods",
    "from_galois": "formats.galois_arrays",
    "from_qldpc": "formats.qldpc_codes",
    "is_forced": "design.local_rank",
    "kernel_mod": "algebra.kernel",
    "load_code": "formats.load",
    "load_error_rates": "formats.rate_totals",
    "load_extension": "formats.load",
    "logical_operators": "design.logicals",
    "plot_congruences": "formats.pictures",
    "plot_error_rates": "formats.curves",
    "plot_matrices": "formats.pictures",
    "plot_tally": "formats.pictures",
    "save": "formats.save",
    "search": "design.search",
    "simulate": "simulation",
    "smith_normal_form": "algebra.smith",
    "tally": "design.tallies",
    "to_galois": "formats.galois_arrays",
    "to_qldpc": "formats.qldpc_codes",
}

__all__ = [
    "CSSCode",
    "Correction",
    "Decoder",
    "Distance",
    "ErrorRate",
    "Extension",
    "Field",
    "InputError",
    "LimitError",
    "MissingExtraError",
    "NotOrthogonalError",
    "SearchResult",
    "SeparableAssignment",
    "SnfcssError",
    "SolutionSpace",
    "StalledError",
    "Witness",
    "WorkerError",
    "__version__",
    "carries_logical",
    "distance",
    "extend",
    "families",
    "from_galois",
    "from_qldpc",
    "is_forced",
    "kernel_mod",
    "load_code",
    "load_error_rates",
    "load_extension",
    "logical_operators",
    "plot_congruences",
    "plot_error_rates",
    "plot_matrices",
    "plot_tally",
    "save",
    "search",
    "simulate",
    "smith_normal_form",
    "tally",
    "to_galois",
    "to_qldpc",
]

if TYPE_CHECKING:
    from snfcss import families
    from snfcss.algebra.kernel import kernel_mod
    from snfcss.algebra.smith import smith_normal_form
    from snfcss.codes.css import CSSCode
    from snfcss.codes.extension import Extension
    from snfcss.decoding.decoder import Correction, Decoder
    from snfcss.decoding.rates import ErrorRate
    from snfcss.design.distance import Distance, distance
    from snfcss.design.local_rank import carries_logical, is_forced
    from snfcss.design.logicals import logical_operators
    from snfcss.design.search import SearchResult, search
    from snfcss.design.tallies import tally
    from snfcss.design.witness import Witness
    from snfcss.errors import WorkerError
    from snfcss.field.field import Field
    from snfcss.formats.curves import plot_error_rates
    from snfcss.formats.galois_arrays import from_galois, to_galois
    from snfcss.formats.load import load_code, load_extension
    from snfcss.formats.pictures import plot_congruences, plot_matrices, plot_tally
    from snfcss.formats.qldpc_codes import from_qldpc, to_qldpc
    from snfcss.formats.rate_totals import load_error_rates
    from snfcss.formats.save import save
    from snfcss.simulation import simulate
    from snfcss.solutions.methods import extend
    from snfcss.solutions.separable import SeparableAssignment
    from snfcss.solutions.space import SolutionSpace
else:

    def __getattr__(name: str) -> object:
        if name in ("families", "testing"):
            return import_module(f"snfcss.{name}")
        if name not in _MODULES:
            raise AttributeError(f"module 'snfcss' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"snfcss.{_MODULES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return list(__all__)
