"""Independent answers, from SymPy, FLINT's fields and brute force. They share no code with snfcss.

A `type` is "X" or "Z", the type of a codeword.
"""

from tests.oracles.exponents import (
    all_classes,
    all_extensions,
    chi_squared_is_plausible,
    matrix_of_power,
    variable_positions,
)
from tests.oracles.flint_fields import (
    distance_by_supports,
    flint_carries,
    flint_elements,
    flint_matrices,
    flint_rank,
    flint_rank_condition,
    is_logical,
    is_orthogonal,
    is_witness,
    restrict_to_columns,
)
from tests.oracles.integer_matrices import (
    brute_force_kernel,
    domain_matrix,
    hermite_basis,
    hermite_kernel_basis,
    kernel_orders,
    matrix_with_smith_form,
    sympy_diagonal,
)
from tests.oracles.odd_fields import (
    block_rank,
    blocks_of,
    has_zero_product,
    odd_logical_count,
    odd_parameters,
)
from tests.oracles.small_fields import (
    distance_by_elimination,
    distance_by_vectors,
    has_operator_by_weight,
    last_columns_reduced,
    lightest_supports,
    logical_count,
    parameters,
)

__all__ = [
    "all_classes",
    "all_extensions",
    "block_rank",
    "blocks_of",
    "brute_force_kernel",
    "chi_squared_is_plausible",
    "distance_by_elimination",
    "distance_by_supports",
    "distance_by_vectors",
    "domain_matrix",
    "flint_carries",
    "flint_elements",
    "flint_matrices",
    "flint_rank",
    "flint_rank_condition",
    "has_operator_by_weight",
    "has_zero_product",
    "hermite_basis",
    "hermite_kernel_basis",
    "is_logical",
    "is_orthogonal",
    "is_witness",
    "kernel_orders",
    "last_columns_reduced",
    "lightest_supports",
    "logical_count",
    "matrix_of_power",
    "matrix_with_smith_form",
    "odd_logical_count",
    "odd_parameters",
    "parameters",
    "restrict_to_columns",
    "sympy_diagonal",
    "variable_positions",
]
