"""The fields GF(2^m): their polynomials, their arithmetic, and linear algebra over them.

Start with `field.py`. A `Field` only names a field, by its degree and its primitive polynomial.
Outside this package, an element is written as its *bit pattern*, an integer in which bit t is the
coefficient of α^t, or as its *exponent*, the e for which it is α^e.

    polynomials, field            Which field is meant, and the proof that α is primitive.
    arithmetic                    Operations on whole arrays of elements, with NumPy.
    compiled_arithmetic           Operations on single elements, for loops that Numba compiles.
    logarithms, isomorphisms      From bit patterns to exponents; from one polynomial to another.
    rank                          The rank, by sparse_elimination and then dense_rank. No Numba.
    row_spaces                    Row spaces and kernels, by sparse_elimination and row_reduction.

The arithmetic of another kind of field is added in three places:

1. `Field`, in `field.py`, names and validates it, with the help of `polynomials.py`.
2. A subclass of `Arithmetic`, in `arithmetic.py`, computes on its arrays. The function
   `arithmetic` there chooses the subclass.
3. `CompiledField`, in `compiled_arithmetic.py`, carries its tables into compiled loops. The
   function `compiled_field` fills it in, and each operation in that file gains a case.

The functions `arithmetic` and `compiled_field` know a field by its polynomial alone, so another
characteristic has to be passed to them too. The loops in `row_reduction.py` and `row_spaces.py`
then serve as they are. Characteristic 2 is still assumed by `sparse_elimination.py` and
`dense_rank.py`, which add where they mean to subtract, and by `logarithms.py` and
`isomorphisms.py`, which take the multiplicative group to have order 2^m − 1.

Arithmetic is not all that an odd characteristic needs. There −1 is α^((q − 1)/2), and the folders
that build on this one rely on −1 = 1:

- `solutions/` takes the congruences to be homogeneous, and their modulus to be 2^m − 1. They would
  get the right side (q − 1)/2, so that the solutions are a coset, or none.
- `design/` takes the zero exponents to be a solution, in `search/loop.py` and `distance/forced.py`.
  It drops signs in `distance/witness.py` and `search/cycle_conditions.py`. Above all, the cuts that
  `distance/planner.py` allows for a binary code would prove false distances.
- `codes/conjugates.py` takes the Frobenius map to be squaring.
- Binary images, `decoding/` and most of `formats/` are for GF(2^m) alone.
"""
