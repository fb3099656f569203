r"""
Internal: the algorithms of Musleh and Schost's paper, in Sage's own rings.

The paper is *Computing the Characteristic Polynomial of Endomorphisms of a finite Drinfeld Module
using Crystalline Cohomology* (ISSAC 2023, arXiv:2302.08611). Section numbers in this folder refer
to it, and the files keep its notation:

- `\phi_T = \Delta_0 + \Delta_1 \tau + \dots + \Delta_r \tau^r`, over a field `L` of degree `n` over
  `\GF{q}`. The minimal polynomial of `\gamma = \Delta_0` is `\mathfrak{p}`, of degree `m`.
- `c^{[t]}` is `c^{q^t}`. On a polynomial or a matrix, it acts on each coefficient.
- `L\{\tau\}\tau` is a free `L[y]`-module with basis `\tau, \dots, \tau^r`, where
  `y * v = v \phi_T`. *Coordinates* are taken in this basis.
- `W_k = L[y] / (y - \gamma)^k`, where `k` is the *precision*.

An endomorphism `u` acts by right multiplication. Each of :mod:`.recurrence`, :mod:`.euclidean` and
:mod:`.bsgs` finds its matrix over `W_k`. The map in :mod:`.chi` brings the characteristic
polynomial of that matrix back to `\GF{q}[y]`, and :mod:`.paper` puts the steps together.

This folder shares no algorithm with ``evaluation``, so each checks the other.
"""
