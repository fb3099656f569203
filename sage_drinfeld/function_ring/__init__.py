r"""
Internal: the function ring `A = \GF{q}[T]` itself, with `q = p^e`.

This layer knows no field above `\GF{q}`, and no Drinfeld module. The *digits* of an element of
`\GF{q}` are its `e` coordinates over `\GF{p}`.

==================  ==================================================================
``ring``            a copy of `A` in which Sage's algorithms work, and arrays of digits
``batches``         between `A` and the batches of ``arithmetic.polynomials``
``arrays``          polynomials that are held as arrays of digits
``lattices``        lattices in `A^r`, and Hermite's form
``smith``           Smith's form, and invariant factors
``action``          generators and relations of a module, from the matrix of `T`
``chinese``         Chinese remainders
``discriminant``    discriminants of polynomials over `A`, and their square factors
``perfect_powers``  the irreducible polynomial of which a given one is a power
==================  ==================================================================
"""
