"""Exact linear algebra over the integers and modulo any n. It knows nothing of codes.

Start with `kernel`, which solves A·v ≡ 0 (mod n), or with `smith`, the Smith form over the
integers. Both read their matrix with `integer_input`, and then work in two stages.

1. `elimination` removes pivots ±1 while the matrix is sparse. Each of its steps is a
   `contraction` along a `forest`, or one of the `rounds` of independent `pivots`. Where those
   fill a code's system in, `peeling` and `substitution` take their place.
2. What is left is the core, which falls into connected `blocks`. For a kernel, `cores` solves
   each by `dense_smith` over the integers, or by `modular_smith`, which is built on
   `gauss_jordan` and `blas`. For a Smith form, see `invariants/` and `smith_transforms`.

`coset` solves A·v ≡ b in the same two stages, through which `right_sides` carries b.

`howell` gives a kernel its canonical basis, `mixed_radix` numbers its members, and `cycles` finds
sparse ones. The other modules are small tools, most of which the higher layers use too.
"""
