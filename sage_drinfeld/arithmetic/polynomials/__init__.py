r"""
Many polynomials over `\GF{q}` at once, in plain NumPy.

Write `q = p^e` and `\GF{q} = \GF{p}[z]/(h)`. The *digits* of an element of `\GF{q}` are its `e`
coefficients in the powers of `z`. A *batch* of polynomials in `T` is an array whose first axis is
the power of `T`, whose second is the digit, and whose last runs over the polynomials. So each step
of an algorithm is one operation on long vectors, and no polynomial takes a branch of its own.

The polynomials of a batch may differ in degree: the shorter ones end in zeros. The *length* of a
batch is that of its first axis, and is at least 1. A batch of length 1 holds scalars. A batch of
matrices has two more axes before the last, for the row and the column. Axes after the second are
broadcast, as usual in NumPy.

=================  ==========================================================
``scalars``        the field `\GF{q}`
``ring``           sums, products, degrees and values
``euclid``         division and greatest common divisors
``factors``        irreducibility and squarefree parts
``matrices``       minors, discriminants, and Hermite's and Smith's forms
``chunks``         cutting a batch so that the work stays in the cache
=================  ==========================================================
"""
