r"""
Internal: the ring `L\{\tau\}` of Ore polynomials, in which `\tau x = x^q \tau`.

The classes are subclasses of Sage's. Over a finite field (``ring.py`` and ``element.py``), a long
operation runs on arrays (``array_algebra.py``) and a short one on Sage's elements
(``schoolbook.py``); ``costs.py`` chooses. Over `\GF{q}(T)` (``rational_functions.py``), the
arithmetic is Sage's, with a limit on its size.

The files of this folder use these terms:

- The *twist* is the map `\sigma : x \mapsto x^q`, and the *conjugates* of `x` are the
  `\sigma^i(x)`. Over a finite field, `n` is `[L : \GF{q}]`, the order of the twist.
- The *digits* of an element of `L` are its coordinates over `\GF{p}`.
- A *plain* field is one that ``GF`` makes by default. The *model* of any other finite field is the
  plain field in which the same digits multiply in the same way.
- The *centre* of `L\{\tau\}` is `\GF{q}[\tau^n]`. The *reduced norm* of `u` is the determinant of
  the product by `u`, on `L\{\tau\}` as a module over `L[\tau^n]`. It lies in the centre, and is a
  multiple of `u`.
"""
