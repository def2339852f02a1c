"""Finite fields: their polynomials, their arithmetic, and linear algebra over them.

Start with `field.py`. A `Field` only names a field, by its size and its primitive polynomial.
Outside this package, an element is written as an *integer*, whose digit t in base p is the
coefficient of α^t, or as its *exponent*, the e for which it is α^e.

    sizes                         The order q = p^m, which is all that the congruences need.
    polynomials, primitive        How a polynomial is written, and the proof that α is primitive.
    arithmetic                    Operations on whole arrays of elements, with NumPy.
    compiled_arithmetic           Operations on single elements, for loops that Numba compiles.
    logarithms, isomorphisms      From integers to exponents; from one polynomial to another.
    rank                          The rank, by sparse_elimination and then dense_rank. No Numba.
    row_spaces                    Row spaces and kernels, by sparse_elimination and row_reduction.

Everything else takes the arithmetic as a parameter. To add another kind, such as one for odd fields
that are too large for tables:

1. Write a subclass of `Arithmetic`, and choose it in the function `arithmetic`.
2. Give `CompiledField` what it needs in compiled loops, and each operation beside it a case.
3. Give `logarithms.py` a case, and raise the limit that `field.py` checks.
"""
