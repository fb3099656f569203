r"""
Internal: the translation between Sage's many kinds of finite field and arrays of integers.

A user may write a field with ``GF``, as a quotient of a polynomial ring, as ``Zmod(p)``, or as
``L.over(base)``. This folder hides the differences from the rest of the package. Its terms are:

- The *presentation* of a field identifies it with `\GF{p}[z]/(f)`, for an irreducible *modulus*
  `f`. :mod:`.kinds` finds the presentation of any of Sage's fields.
- The *digits* of an element are its coefficients in `1, z, z^2, \dots`, as integers from 0 to
  `p - 1`.
- An *extension* is a pair of fields `\GF{q}` (the *base*) and `L` (the *top*), with an embedding of
  the first in the second. Their degrees over `\GF{p}` are `e` and `ne`.
- The *coordinates* of an element of `L` are its coefficients over `\GF{q}`, in the basis
  `1, z, \dots, z^{n-1}`.
- A field is *plain* if it comes from ``GF``, in Sage's default implementation. Sage's own
  algorithms are known to work there.
- The *model* of an extension is a copy with the same digits, made of plain fields.
"""
