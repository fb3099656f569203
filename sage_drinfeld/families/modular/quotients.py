r"""
Drinfeld modules `\phi_T = \gamma + g \tau + \Delta \tau^2`, many at a time, and their quotients.

They lie over a ring in which `\tau` acts as `\sigma : x \mapsto x^q`: a finite field, or series
over one. The last axis of an array is one element, and the axis before it runs over the modules.
"""

from collections.abc import Callable

import numpy as np

from ...arithmetic.arrays import Elements
from ...arithmetic.ring import Ring


class Modules:
    """The modules whose ``coefficients`` are ``gamma``, ``g`` and ``Delta``, over ``ring``."""

    def __init__(
        self, ring: Ring, q: int, sigma: Callable[[Elements], Elements], coefficients: Elements
    ) -> None:
        self.ring, self._q, self._sigma, self.coefficients = ring, q, sigma, coefficients
        self._factors = ring.prepare(coefficients)

    def chain(self, x: Elements, length: int) -> Elements:
        """Return ``x, phi_T(x), phi_T(phi_T(x)), ...``, where ``x`` lists points of each module."""
        chain = [x]
        while len(chain) < length:
            conjugate = self._sigma(chain[-1])
            terms = np.array([chain[-1], conjugate, self._sigma(conjugate)])
            chain.append(self.ring.dot(self._factors, terms))
        return np.array(chain)

    def linear_factors(self, points: Elements) -> Elements:
        """
        Return the ``b_i`` for which ``(tau - b_d) ... (tau - b_1)`` vanishes on ``d`` points.

        The points lie along the first axis. Over a field, they are dependent over ``GF(q)`` exactly
        when some ``b_i`` is 0.
        """
        R, factors = self.ring, []
        while True:
            factors.append(b := R.power(points[0], self._q - 1))
            if not len(points := points[1:]):
                return np.array(factors)
            points = R.sub(self._sigma(points), R.mul(points, b))

    def quotient(self, basis: Elements) -> tuple[Elements, Elements]:
        """
        Return ``g`` and ``Delta`` for the quotient by a finite module of points.

        It has a ``basis`` of ``d`` points over ``GF(q)``. Let ``u = tau^d + c tau^(d-1) + ...``
        vanish on it. The highest terms of ``u phi_T = psi_T u`` give the quotient ``psi``.
        """
        R, sigma, (first, *others) = self.ring, self._sigma, self.linear_factors(basis)
        c, earlier = R.neg(first), self.coefficients[1:]
        for b in others:
            c, earlier = R.sub(sigma(c), b), sigma(earlier)
        g, Delta = sigma(earlier)  # the q^d-th powers
        return R.add(g, R.sub(R.mul(c, earlier[1]), R.mul(sigma(sigma(c)), Delta))), Delta

    def invariant(self, g: Elements, Delta: Elements) -> Elements:
        """Return ``j = g^(q + 1) / Delta``."""
        R = self.ring
        return R.mul(R.mul(self._sigma(g), g), R.inverse(Delta))
