r"""
Section 6: the paper's whole algorithm, from an endomorphism to its characteristic polynomial.

It chooses a precision `k`, finds the matrix of the endomorphism over `W_k = L[y] / (y - \gamma)^k`
by one of three methods, takes the characteristic polynomial of that matrix, and applies the map
`\chi_k` of :mod:`.chi` to each coefficient.
"""

from functools import cached_property

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..fields.extension import Extension
from ..ore.conversions import extension_under
from ..ore.images import is_frobenius
from ..support import limits
from ..support.types import Charpoly, FieldElement, Matrix, OrePolynomial, Polynomial, Polynomials
from . import bsgs, euclidean, recurrence
from .chi import Bivariate, Chi, degree
from .setting import Setting

METHODS = ("recurrence", "euclidean", "bsgs")


class Paper:
    """
    The paper's algorithms, for the Drinfeld module that ``phi_T`` generates.

    Sage's polynomials and matrices fail over some ways of writing a field. So the algorithms run in
    ``model``: a copy of the extension ``L / GF(q)`` made of ordinary ``GF`` fields.
    """

    def __init__(self, phi_T: OrePolynomial) -> None:
        self._given: Extension = extension_under(phi_T.parent())
        self.model = self._given.model
        self._Delta = self.coefficients(phi_T)

    def coefficients(self, u: OrePolynomial) -> list[FieldElement]:
        """Return the coefficients of an Ore polynomial, in the model."""
        limits.check_coefficients(self.model.p, self.model.top.degree, len(u.list(False)))
        return self._given.transfer(u.list(), self.model)

    def setting(self, k: int) -> Setting:
        """
        Return the rings at precision ``k``. Raise :exc:`ValueError` if they pass a size limit.
        """
        limits.check("the precision", k, limits.PRECISION)
        limits.check_matrix(self.model.p, self.model.top.degree * k, len(self._Delta) - 1)
        return Setting(self.model, self._Delta, k)

    @cached_property
    def bivariate(self) -> Bivariate:
        """
        The field ``L``, generated over ``GF(q)`` by ``gamma`` and an element ``t``.

        ``t`` is the generator of the user's field, if that generates ``L`` over ``GF(q)``.
        """
        field = self._given.top.innermost()
        t = self.model.top.elements(field.digits([field.field.gen()]))[0]
        if degree(self.model, t) < self.model.n:
            t = self.model.L.gen()
        return Bivariate(self.model, self._Delta[0], t)

    def matrix(self, setting: Setting, u: OrePolynomial, method: str | None) -> Matrix:
        """Return the matrix over ``W_k`` of the endomorphism ``u``, by a method or the default."""
        if method is None:
            method = "bsgs" if is_frobenius(u) else "recurrence"
        if method == "bsgs":
            return bsgs.matrix(setting)
        algorithm = recurrence if method == "recurrence" else euclidean
        return algorithm.matrix(setting, self.coefficients(u))

    def charpoly(self, A: Polynomials, u: OrePolynomial, method: str) -> Charpoly:
        """Return the characteristic polynomial of an endomorphism, in ``A[X]``."""
        n, m = self.model.n, self.bivariate.m
        prime_field_case = m == n and is_frobenius(u)
        k = 1 if prime_field_case else max(int(u.degree()), 0) // m + 1
        setting = self.setting(k)
        M, chi_k = self.matrix(setting, u, method), Chi(self.bivariate, k)
        a = [chi_k(setting.from_W(w)) for w in M.charpoly(algorithm="df").list()]
        if prime_field_case:
            a[0] = self._frobenius_norm()
        return PolynomialRing(A, "X")([self.pull_back(f, A) for f in a])

    def pull_back(self, f: Polynomial, ring: Polynomials) -> Polynomial:
        """Return the copy in ``ring``, over the user's ``GF(q)``, of ``f`` over the model's."""
        return ring(self._given.base.elements(self.model.base.digits(f.list())))

    def _frobenius_norm(self) -> Polynomial:
        """
        Return the constant term of the Frobenius polynomial when ``m = n``, by Section 6.4.

        It is a multiple of the characteristic, so precision 1 would give zero.
        """
        n, r, q = self.model.n, len(self._Delta) - 1, self.model.Fq.order()
        norm = self.bivariate.constant_part(self._Delta[-1] ** ((q**n - 1) // (q - 1)))[0]
        return (-1) ** (n * (r + 1) + r) * ~norm * self.bivariate.characteristic


def check_method(method: str | None, valid: tuple[str, ...], u: OrePolynomial) -> None:
    """Refuse a method that is unknown, or that does not apply to the endomorphism ``u``."""
    if method is not None and method not in valid:
        raise ValueError(f"unknown method {method!r}: use one of {', '.join(map(repr, valid))}")
    if method == "bsgs" and not is_frobenius(u):
        raise ValueError("method 'bsgs' applies only to the Frobenius endomorphism")
