"""
The general back end: polynomials are multiplied by Fourier transforms, in floating point.

A transform is exact on small integers only, so a large digit modulo ``p`` is replaced by several
small numbers. There are two ways to do that, and each is called a *form*:

- Its *residues* are its remainders by a few *small moduli*. A small prime is its own only small
  modulus. ``residue_form.py`` serves every prime, and needs no compiler.
- Its *limbs* are the groups of its bits. ``limb_form.py`` serves the primes of at most 62 bits
  that are too large to be their own modulus, and needs the compiled kernel.

The ring is ``GF(p)[z]/(f)``, where ``f`` has degree ``N``. A *spectrum* is the transform of a
polynomial. A *dividend* is a product that is not yet reduced by ``f``.
"""
