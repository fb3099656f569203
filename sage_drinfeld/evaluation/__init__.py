r"""
Internal: the evaluation method, the fast way to a characteristic polynomial.

Let `\phi_T = g_0 + g_1 \tau + \dots + g_r \tau^r`, over a field `L` of degree `n` over `\GF{q}`.
The ring `L\{\tau\}` is a free `L[y]`-module with basis `1, \tau, \dots, \tau^{r-1}`, where `y` acts
as right multiplication by `\phi_T`. An endomorphism acts on it by right multiplication, with a
characteristic polynomial whose coefficients lie in `\GF{q}[y]`. So their values at one `y`, of
large enough degree over `\GF{q}`, determine them. ``doc/mathematics.rst`` has the proof and the
sources.

The files of this folder use these terms:

- `\sigma` is the automorphism `x \mapsto x^q` of `L`, and `t` generates `L` over `\GF{p}`.
- The *digits* of an element of a finite field are its coordinates over `\GF{p}`.
- The *point* is the value given to `y`: a `k`-th root of `t`, where `k` is the *precision*. A value
  at the point has `k` *components* in `L`. See :mod:`.point`.
- `\kappa_j` is the row of the coordinates of `\tau^j`, and `M_j(y)` is the matrix of right
  multiplication by `\tau^j`. See :mod:`.recurrence`.
- A *batch* is a list of Drinfeld modules, of one rank over one field, that are computed together.
  The last two axes of an array of elements are ``(batch, element)``.

:mod:`.charpoly` is the entry. Only it and :mod:`.recovery` need Sage.
"""
