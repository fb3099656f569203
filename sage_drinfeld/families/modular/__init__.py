r"""
The modular polynomial `\Phi_N(X, Y)` in rank 2, from its remainders by many small primes.

Write `A = \GF{q}[T]`. The module `\gamma + g \tau + \Delta \tau^2` has the invariant
`j = g^{q+1} / \Delta`. For a *level* `N` in `A`, its *neighbours* are its quotients
by the submodules isomorphic to `A / N`. Their number is `\psi`, and their invariants are the roots
of `\Phi_N(j, Y)`. The *height* of a polynomial over `A` is the largest degree of a coefficient.

All the primes `P` have one odd degree `n`, so the field `L` of degree `2n` over `\GF{q}` serves
for all. Take for `\gamma` a root of `P` there. The modules isogenous to `\gamma + \tau^2` over `L`
are supersingular, and their Frobenius is `\phi_P`. The primes are 1 modulo `N`, so all the
`N`-torsion of those modules lies in `L`.

====================  ================================================================
``levels``            the submodules, and the bound on the height
``plans``             the primes, and the data that workers need
``quotients``         the arithmetic of a module of rank 2, over `L` or over series
``starts``            a supersingular module for each prime, with a basis of its torsion
``deformation``       a worker's task: `\Phi_N` modulo some of the primes
``polynomial``        the run, and the Chinese remainders
``result``            the polynomial that users hold and store
====================  ================================================================

The tasks of an executor run only ``quotients``, ``starts`` and ``deformation``, which do not import
Sage.
"""
