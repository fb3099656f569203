r"""
Internal: the points, endomorphism rings and isogenies of a Drinfeld module over a finite field.

The files of this folder share some notation.

- `A = \GF{q}[T]` with `q = p^e`. The base field `L` has degree `n` over `\GF{q}`, and `\sigma` is
  its automorphism `x \mapsto x^q`.
- The module `\phi` has rank `r`. Its *generator* is `\phi_T`, often called ``g``.
- `\pi = \tau^n` is the Frobenius endomorphism, and `\chi` is its characteristic polynomial.
- The *digits* of an element of a finite field are its coordinates over `\GF{p}`.
"""
