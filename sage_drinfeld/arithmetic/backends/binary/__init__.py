r"""
The compiled back end for characteristic 2: the rings `\GF{2}[z]/(f)`, on packed bits.

The *digits* of an element, its coefficients in `z`, are packed 64 to a machine *word*. A *block* is
two words. A *carry-less product* multiplies two words as polynomials over `\GF{2}`. Most processors
have an instruction for it, and there is a portable version for the others.

``carryless.h`` computes with one element, ``_carryless.pyx`` wraps that for the loops of
``broadcast``, and :mod:`.ring` has the classes that the rest of the package uses.
"""
