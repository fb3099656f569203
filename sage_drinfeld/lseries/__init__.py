r"""
Internal: the L-series of a Drinfeld module over `A = \GF{q}[T]`, its class module and its unit.

The module is `\phi_T = T + g_1 \tau + \dots + g_r \tau^r`, where `\tau` is `x \mapsto x^q` and each
`g_i` lies in `A`. An argument ``g`` is the list `g_1, \dots, g_r`. Let `\chi_P` be the Frobenius
polynomial of that equation modulo a monic prime `P`, whatever its rank there. For an integer `s`
and a variable `z`,

.. MATH::

    L(s, z) = \prod_P \frac{\chi_P(0)}{\chi_P(z^{\deg P} P^{-s})}.

A *place* is infinity, or a prime `v`, whose own factor is then left out. The product converges in
`k[[u]]`, for the residue field `k` and a uniformizer `u` of the place. The *digits* of an element
of a finite field are its coordinates over the prime field `\GF{p}`.

====================  ================================================================
``places``            the field `k` and the variable `u` at each place
``cartier``           the matrices of Anderson's trace formula
``trace_formula``     the series and its value at `z = 1`, as determinants
``class_module``      Taelman's class module
``unit``              Taelman's unit, from the class formula
====================  ================================================================
"""
