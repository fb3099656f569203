r"""
The census: all the Drinfeld modules of one rank over one finite field `L`, by isogeny class.

The modules are `\phi_T = \gamma + g_1 \tau + \dots + g_r \tau^r`, for one `\gamma`. Two are
isogenous exactly when they have the same Frobenius polynomial.

- The *twist* by `c \in L^*` multiplies each `g_i` by `c^{(q^i - 1)/(q - 1)}`. Its effect on the
  Frobenius polynomial is known, so one module can stand for all its twists.
- The *listed* modules are those whose polynomials are computed. They fall into *strata*, by their
  first nonzero coefficient and by how many conjugates they have (``strata.py``).
- The *number* of a Frobenius polynomial has its free coefficients as digits in base `q`.
- The *mass* of a set of isomorphism classes is the sum of `1 / |\mathrm{Aut}|` over them.

``enumeration.py`` runs in the caller, and workers run ``tasks.py``. Then ``twists.py`` turns the
counts of the listed modules into isogeny classes.
"""
