"""
The evaluation method for one module: Sage's objects go in, and one comes out.

EXAMPLES::

    sage: from sage_drinfeld import TwistedPolynomialRing
    sage: from sage_drinfeld.evaluation.charpoly import frobenius_charpoly
    sage: L.<z> = GF(4)
    sage: frobenius_charpoly(GF(2)["T"], TwistedPolynomialRing(L, GF(2))([z, 1]))
    X + T^2 + T + 1
"""

from operator import invert
from typing import Any

from ..arithmetic.arrays import Digits, Elements
from ..arithmetic.field import Field
from ..fields.extension import Extension
from ..fields.interrupts import shielded
from .endomorphism import check_endomorphism_size, endomorphism_values
from .frobenius import frobenius_values
from .recovery import endomorphism_polynomial, frobenius_polynomials


def frobenius_charpoly(A: Any, phi_T: Any) -> Any:
    """Return that of the Frobenius, in ``A[X]``, for the module that ``phi_T`` generates."""
    extension = phi_T.parent()._extension
    values = extension.compute(lambda L: frobenius_values(L, *_generator(L, extension, phi_T)))
    return frobenius_polynomials(A, extension, int(phi_T.degree()), values)[0]


def endomorphism_charpoly(A: Any, phi_T: Any, u: Any) -> Any:
    """Return that of a nonzero Ore polynomial ``u`` that commutes with ``phi_T``."""
    extension, d = phi_T.parent()._extension, int(u.degree())

    def values(field: Field) -> Digits:
        check_endomorphism_size(field, int(phi_T.degree()), d)
        coefficients = field.encode(extension.top.digits(u.list()))[:, None]
        return endomorphism_values(field, *_generator(field, extension, phi_T), coefficients)

    return endomorphism_polynomial(A, extension, d, extension.compute(values))


def _generator(field: Field, extension: Extension, phi_T: Any) -> tuple[Elements, Elements]:
    """Return the coefficients and the inverse of the last one, as a batch of one."""
    g = phi_T.list()
    encoded = field.encode(extension.top.digits([*g, shielded(invert, g[-1])]))[:, None]
    return encoded[:-1], encoded[-1]
