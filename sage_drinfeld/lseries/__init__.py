r"""
Internal: the L-series of a Drinfeld module over `A = \GF{q}[T]`, its class module and its unit.

The module is `\phi_T = T + g_1 \tau + \dots + g_r \tau^r`, with each `g_i` in `A`. Every function
takes ``g``, the list of `g_1, \dots, g_r`. With `\chi_P` the Frobenius polynomial of that equation
modulo a monic prime `P`, whatever its rank there,

.. MATH::

    L(s, z) = \prod_P \frac{\chi_P(0)}{\chi_P(z^{\deg P} P^{-s})}.

A *place* is infinity, or a prime `v`, whose own factor is then left out. The product converges in
the series `k[[u]]` at the place. The *digits* of an element of a finite field are its coordinates
over `\GF{p}`.

====================  ================================================================
``places``            the field `k` and the variable `u` at each place
``cartier``           the matrices of Anderson's trace formula
``trace_formula``     the series and its value at `z = 1`, as determinants
``class_module``      Taelman's class module
``unit``              Taelman's unit, from the class formula
====================  ================================================================
"""
