r"""
From values at the point of evaluation to Sage's polynomials in `A[X]`, where `A = \GF{q}[T]`.

The value of a polynomial `a` at the generator `t` of `L` has the coefficients of `a` as its
coordinates over `\GF{q}`, in the basis of the powers of `t`. :mod:`.point` extends this to degrees
past `n`.

For an endomorphism of degree `d`, the coefficient of `X^i` has degree at most `d (r - i) / r` in
`T`. In a large case, one wrong digit earlier in the computation almost surely breaks that bound, so
it is always checked.
"""

from functools import lru_cache

import numpy as np
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..arithmetic import thresholds
from ..arithmetic.arrays import Digits
from ..fields.extension import Extension
from ..fields.polynomials import polynomials
from ..support.checks import failed_check
from ..support.types import Charpoly, Polynomial, Polynomials, SageRing


def frobenius_polynomials(
    A: Polynomials, extension: Extension, r: int, values: Digits
) -> list[Charpoly]:
    """Return the Frobenius polynomials of a batch of rank ``r``, from :func:`.frobenius_values`."""
    n, lifted = extension.n, _lift(extension, values)
    if thresholds.prefers_reciprocal(n, r):
        chi = lifted.swapaxes(0, 2)
    else:
        chi = np.zeros((r + 1, lifted.shape[1], n + 1, extension.e), lifted.dtype)
        chi[:, :, :n], chi[0, :, n] = lifted[:-1], lifted[-1, :, 0]
        _require(not np.count_nonzero(lifted[-1, :, 1:]))
    _require(all(map(any, chi[0, :, n].tolist())))
    return _polynomials(A, extension, r, n, chi)


def endomorphism_polynomial(
    A: Polynomials, extension: Extension, d: int, values: Digits
) -> Charpoly:
    """
    Return the characteristic polynomial of an endomorphism of degree ``d`` in ``tau``.

    ``values`` comes from :func:`.endomorphism_values`.
    """
    return _polynomials(A, extension, len(values) - 1, d, _lift(extension, values))[0]


def norm_polynomial(A: Polynomials, extension: Extension, d: int, values: Digits) -> Polynomial:
    """Return the monic norm of an isogeny of degree ``d`` in ``tau``, from :func:`.norm_values`."""
    norm = _lift(extension, values)[0]
    _require(np.count_nonzero(norm[0, d:]) == norm[0, d, 0] == 1)
    return polynomials(extension.base, A, norm[:, : d + 1])[0]


def _lift(extension: Extension, components: Digits) -> Digits:
    """
    Return the polynomials over ``GF(q)`` whose values at the point have these components.

    The axes of the result are: polynomial, batch, degree, and digit of the coefficient.
    """
    lifted = extension.coordinates(components).swapaxes(-2, -3)
    return lifted.reshape(*lifted.shape[:2], -1, lifted.shape[-1])


def _polynomials(
    A: Polynomials, extension: Extension, r: int, d: int, chi: Digits
) -> list[Charpoly]:
    """
    Check the degree bounds for rank ``r`` and degree ``d``, and return elements of ``A[X]``.

    The axes of ``chi`` are: degree in ``X``, batch, degree in ``T``, and digit.
    """
    _require(not any(np.count_nonzero(chi[i, :, d * (r - i) // r + 1 :]) for i in range(r)))
    _require(np.count_nonzero(chi[r:]) == chi[r, :, 0, 0].tolist().count(1) == chi.shape[1])
    ring = _polynomials_over(id(A), A)
    coefficients = chi[:r, :, : d + 1].swapaxes(0, 1)
    flat = polynomials(extension.base, A, coefficients.reshape(-1, *coefficients.shape[2:]))
    new, one = ring.element_class, A.one()
    return [new(ring, [*flat[i : i + r], one], False) for i in range(0, len(flat), r)]


@lru_cache(thresholds.CACHED_FIELDS)
def _polynomials_over(_identity: int, A: Polynomials) -> SageRing[Charpoly]:
    return PolynomialRing(A, "X")


def _require(condition: bool) -> None:
    if not condition:
        raise failed_check("the characteristic polynomial breaks its degree bounds")
