"""
The evaluation method for a module or two: Sage's objects go in and come out.

EXAMPLES::

    sage: from sage_drinfeld import TwistedPolynomialRing
    sage: from sage_drinfeld.evaluation.charpoly import frobenius_charpoly
    sage: L.<z> = GF(4)
    sage: frobenius_charpoly(GF(2)["T"], TwistedPolynomialRing(L, GF(2))([z, 1]))
    X + T^2 + T + 1
"""

from operator import invert
from typing import Any

import numpy as np

from ..arithmetic.arrays import Digits, Elements
from ..arithmetic.field import Field
from ..fields.extension import Extension
from ..fields.interrupts import shielded
from .endomorphism import check_endomorphism_size, endomorphism_values
from .frobenius import frobenius_values
from .recovery import endomorphism_polynomial, frobenius_polynomials


def frobenius_charpoly(A: Any, phi_T: Any) -> Any:
    """Return that of the Frobenius, in ``A[X]``, for the module that ``phi_T`` generates."""
    return frobenius_charpolys(A, [phi_T])[0]


def frobenius_charpolys(A: Any, generators: list[Any]) -> list[Any]:
    """Return those of a few modules of one ring and rank, which share their tables."""
    extension, r = generators[0].parent()._extension, int(generators[0].degree())
    values = extension.compute(lambda L: frobenius_values(L, *_encode(L, extension, generators)))
    return frobenius_polynomials(A, extension, r, values)


def endomorphism_charpoly(A: Any, phi_T: Any, u: Any) -> Any:
    """Return that of a nonzero Ore polynomial ``u`` that commutes with ``phi_T``."""
    extension, d = phi_T.parent()._extension, int(u.degree())

    def values(field: Field) -> Digits:
        check_endomorphism_size(field, int(phi_T.degree()), d)
        coefficients = field.encode(extension.top.digits(u.list()))[:, None]
        return endomorphism_values(field, *_encode(field, extension, [phi_T]), coefficients)

    return endomorphism_polynomial(A, extension, d, extension.compute(values))


def _encode(field: Field, extension: Extension, generators: list[Any]) -> tuple[Elements, Elements]:
    """Return the coefficients and the inverse of the last one, as a batch."""
    lists = (phi_T.list() for phi_T in generators)
    digits = [extension.top.digits([*g, shielded(invert, g[-1])]) for g in lists]
    encoded = field.encode(np.stack(digits, axis=1))
    return encoded[:-1], encoded[-1]
