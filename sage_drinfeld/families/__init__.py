r"""
Frobenius polynomials by the thousand and the million.

=================  ==========================================================================
``primes/``        one module over `\GF{q}(T)` at all the primes of a degree
``census/``        all the modules of one rank over one finite field
``many_modules``   any modules that a user lists
``running/``       cutting such work into tasks, and running them; it knows no mathematics
=================  ==========================================================================

The other files here serve both ``primes/`` and ``census/``. They share three terms.

- A *batch* is many modules over one field, on which the arithmetic works all at once. The last
  axis of an array runs over them.
- The *integer form* of an element of `\GF{q}` is the integer whose digits in base `p` are the
  coefficients of the element.
- The *position* of a prime or of a module is the number of those before it, in a fixed order.
"""
