r"""
Internal: batches of elements of `\GF{p}[z]/(f)`, as NumPy arrays.

This layer knows nothing of Drinfeld modules and never imports Sage, whose
libraries are not safe outside the main thread. Executors may run it anywhere.

Its terms are:

- The *modulus* of a ring is the monic polynomial `f`, and its *degree* `N` is that of `f`.
- The *digits* of an element are its `N` coefficients, which are integers modulo `p`.
- A *back end* is one way to hold and multiply elements. Each has a folder in ``backends``.
  The *kernel* is their compiled code, which may be missing.
- A *prepared factor* is an element that a back end has made ready for several products.
- A *conjugation* is a power of `x \mapsto x^q`, where `\GF{q}` is a given subfield.
- Floating point cannot multiply large digits exactly. So a digit may be cut into *limbs*, which are
  groups of its bits. Or it may be replaced by its *residues*, which are its remainders by several
  *small moduli*. Those are integers, and have nothing to do with `f`.
"""
