r"""
From values at the point of evaluation to Sage's polynomials in `A[X]`, where `A = \GF{q}[T]`.

The value of a polynomial `a` at the generator `t` of `L` has the coefficients of `a` as its
coordinates over `\GF{q}`, in the basis of the powers of `t`. :mod:`.point` extends this to degrees
past `n`.
"""

from functools import lru_cache

import numpy as np
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..arithmetic import thresholds
from ..arithmetic.arrays import Digits
from ..fields.extension import Extension
from ..fields.polynomials import polynomials
from ..support.types import Charpoly, Polynomial, Polynomials, SageRing
from . import costs
from .coefficients import checked_coefficients, frobenius_coefficients, require


def frobenius_polynomials(
    A: Polynomials, extension: Extension, r: int, values: Digits
) -> list[Charpoly]:
    """Return the Frobenius polynomials of a batch of rank ``r``, from :func:`.frobenius_values`."""
    coordinates = extension.coordinates(values).transpose(0, 2, 3, 4, 1)
    is_reciprocal = costs.prefers_reciprocal(extension.n, r)
    return _polynomials(A, extension, frobenius_coefficients(coordinates, r, is_reciprocal))


def endomorphism_polynomial(
    A: Polynomials, extension: Extension, d: int, values: Digits
) -> Charpoly:
    """
    Return the characteristic polynomial of an endomorphism of degree ``d`` in ``tau``.

    ``values`` comes from :func:`.endomorphism_values`.
    """
    chi = list(_lift(extension, values).transpose(0, 2, 3, 1))
    return _polynomials(A, extension, checked_coefficients(chi, len(values) - 1, d))[0]


def norm_polynomial(A: Polynomials, extension: Extension, d: int, values: Digits) -> Polynomial:
    """Return the monic norm of an isogeny of degree ``d`` in ``tau``, from :func:`.norm_values`."""
    norm = _lift(extension, values)[0]
    require(np.count_nonzero(norm[0, d:]) == norm[0, d, 0] == 1)
    return polynomials(extension.base, A, norm[:, : d + 1])[0]


def _lift(extension: Extension, components: Digits) -> Digits:
    """
    Return the polynomials over ``GF(q)`` whose values at the point have these components.

    The axes of the result are: polynomial, batch, degree, and digit of the coefficient.
    """
    lifted = extension.coordinates(components).swapaxes(-2, -3)
    return lifted.reshape(*lifted.shape[:2], -1, lifted.shape[-1])


def _polynomials(A: Polynomials, extension: Extension, a: list[Digits]) -> list[Charpoly]:
    """Return the ``X^r + a[r - 1] X^(r - 1) + ... + a[0]``, as :mod:`.coefficients` gives them."""
    r, ring, (length, e, count) = len(a), _polynomials_over(id(A), A), a[0].shape
    digits = np.zeros((count, r, length, e), a[0].dtype)
    for i, c in enumerate(a):
        digits[:, i, : len(c)] = c.transpose(2, 0, 1)
    flat = polynomials(extension.base, A, digits.reshape(-1, length, e))
    new, one = ring.element_class, A.one()
    return [new(ring, [*flat[i : i + r], one], False) for i in range(0, len(flat), r)]


@lru_cache(thresholds.CACHED_FIELDS)
def _polynomials_over(_identity: int, A: Polynomials) -> SageRing[Charpoly]:
    return PolynomialRing(A, "X")
