r"""
From values at the point of evaluation to polynomials in `A[X]`.

The digits above the degree bound must vanish. A wrong digit anywhere upstream
almost surely breaks that in a large case, so it is always checked.
"""

import numpy as np
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..arithmetic import thresholds
from ..arithmetic.arrays import Digits
from ..fields.extension import Extension
from ..fields.polynomials import polynomials
from ..support.types import Charpoly, Polynomials


def frobenius_polynomials(
    A: Polynomials, extension: Extension, r: int, values: Digits
) -> list[Charpoly]:
    """Return the elements of ``A[X]`` given by :func:`.frobenius_values`."""
    n, lifted = extension.n, _lift(extension, values)
    if thresholds.prefers_reciprocal(n, r):
        chi = lifted.swapaxes(0, 2)
    else:
        chi = np.concatenate([lifted[:-1], np.zeros_like(lifted[:-1])], axis=2)
        chi[0, :, n:] = lifted[-1]
    _require(chi[0, :, n].any(axis=-1).all())
    return _polynomials(A, extension, r, n, chi)


def endomorphism_polynomial(
    A: Polynomials, extension: Extension, d: int, values: Digits
) -> Charpoly:
    """Return the element of ``A[X]`` given by :func:`.endomorphism_values`."""
    return _polynomials(A, extension, len(values) - 1, d, _lift(extension, values))[0]


def _lift(extension: Extension, components: Digits) -> Digits:
    """Return the polynomials with these components, as digits of their coefficients."""
    lifted = extension.coordinates(components).swapaxes(-2, -3)
    return lifted.reshape(*lifted.shape[:2], -1, lifted.shape[-1])


def _polynomials(
    A: Polynomials, extension: Extension, r: int, d: int, chi: Digits
) -> list[Charpoly]:
    """Check and convert digits whose axes are: degree in X, batch, degree in T, digit."""
    lengths = [d * (r - i) // r + 1 for i in range(r + 1)]
    _require(not chi[r + 1 :].any())
    _require(not any(chi[i, :, length:].any() for i, length in enumerate(lengths)))
    _require((chi[r, :, 0, 0] == 1).all() and not chi[r, :, 0, 1:].any())
    ring = PolynomialRing(A, "X")
    coefficients = chi[:r, :, : d + 1].swapaxes(0, 1)
    flat = polynomials(extension.base, A, coefficients.reshape(-1, *coefficients.shape[2:]))
    new, one = ring.element_class, A.one()
    return [new(ring, [*flat[i : i + r], one], False) for i in range(0, len(flat), r)]


def _require(condition: bool | np.bool_) -> None:
    if not condition:
        raise ArithmeticError(
            "the characteristic polynomial breaks its degree bounds; "
            "this is a bug in sage_drinfeld or a hardware fault: please report it"
        )
