r"""
A Drinfeld module over a finite field, in the form that the algorithms take.

It is given by the *digits* of its coefficients: their coordinates over `\GF{p}`. It is also the
entry to the evaluation method, which gives its characteristic polynomials and norms.

EXAMPLES::

    sage: from sage_drinfeld.evaluation.digit_module import DigitModule
    sage: from sage_drinfeld.fields.extension import extension_of
    sage: L.<z> = GF(4)
    sage: extension = extension_of(GF(2), L)
    sage: DigitModule(GF(2)["T"], extension, extension.top.digits([z, L(1)])).chi
    X + T^2 + T + 1
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..arithmetic.arrays import Digits
from ..arithmetic.field import Field
from ..arithmetic.thresholds import Work
from ..fields.extension import Extension
from ..function_ring.ring import FunctionRing, function_ring
from ..ore.conversions import digits_of
from ..support.types import Charpoly, OrePolynomial, Polynomial, Polynomials
from .endomorphism import check_endomorphism_size, endomorphism_values, norm_values
from .frobenius import frobenius_values
from .recovery import endomorphism_polynomial, frobenius_polynomials, norm_polynomial


class DigitModule:
    """
    A Drinfeld module over a finite field, as the digits of the coefficients of ``phi_T``.

    ``A`` is ``GF(q)[T]``, and ``extension`` is ``L / GF(q)``. ``digits`` has one row for each
    coefficient. ``chi`` is the characteristic polynomial of the Frobenius, if it is known already.
    """

    def __init__(
        self, A: Polynomials, extension: Extension, digits: Digits, chi: Charpoly | None = None
    ) -> None:
        self.A, self.extension, self.digits, self.rank = A, extension, digits, len(digits) - 1
        self.known_chi = chi

    @property
    def chi(self) -> Charpoly:
        """The characteristic polynomial of the Frobenius."""
        return find_frobenius_charpolys([self])[0] if self.known_chi is None else self.known_chi

    @property
    def function_ring(self) -> FunctionRing:
        """The ring ``A``, with its plain copy."""
        return function_ring(self.A)

    @property
    def plain_chi(self) -> list[Polynomial]:
        """The coefficients of :attr:`chi`, in the plain copy of ``A``."""
        return list(map(self.function_ring.plain, self.chi.list()))

    def charpoly_of(self, u: OrePolynomial) -> Charpoly:
        """Return the characteristic polynomial of ``u``, which must commute with ``phi_T``."""
        if not u:
            return PolynomialRing(self.A, "X").gen() ** self.rank
        return endomorphism_polynomial(
            self.A, self.extension, int(u.degree()), self._values(endomorphism_values, u)
        )

    def norm_of(self, u: OrePolynomial) -> Polynomial:
        """Return the monic generator of the norm of an isogeny ``u`` from this module."""
        return norm_polynomial(
            self.A, self.extension, int(u.degree()), self._values(norm_values, u)
        )

    def _values(self, method: Callable[..., Digits], u: OrePolynomial) -> Digits:
        """Run ``method``, one of the two of :mod:`.endomorphism`, on this module and ``u``."""
        extension, r, d = self.extension, self.rank, int(u.degree())

        def values(field: Field) -> Digits:
            check_endomorphism_size(field, r, d)
            g, coefficients = (
                field.encode(self.digits[:, None]),
                field.encode(digits_of(u)[:, None]),
            )
            return method(field, g, coefficients, partial(extension.inverse, field))

        return extension.compute(values, Work(r, precision=d // extension.n + 1))


def find_frobenius_charpolys(modules: list[DigitModule]) -> list[Charpoly]:
    """
    Compute, store and return the Frobenius polynomials of the modules that do not have one yet.

    The modules must share their field and their rank, since they are computed as one batch.
    """
    if not (modules := [phi for phi in modules if phi.known_chi is None]):
        return []
    A, extension, r = modules[0].A, modules[0].extension, modules[0].rank

    def values(field: Field) -> Digits:
        g = field.encode(np.array([phi.digits for phi in modules]).swapaxes(0, 1))
        return frobenius_values(field, g, extension.inverse(field, g[-1]))

    results = frobenius_polynomials(
        A, extension, r, extension.compute(values, Work(r, precision=r // extension.n + 1))
    )
    for phi, chi in zip(modules, results, strict=True):
        phi.known_chi = chi
    return results
