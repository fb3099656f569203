r"""
Section 6: from a matrix over `W_k` to the characteristic polynomial.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..fields.extension import Extension
from ..fields.interrupts import SHORT_ROWS, SHORT_SERIES_BITS, shielded_if
from ..support import limits
from . import bsgs, euclidean, recurrence
from .chi import Bivariate, Chi, degree
from .setting import Setting

METHODS = ("recurrence", "euclidean", "bsgs")


class Paper:
    """
    The paper's algorithms for the module that ``phi_T`` generates.

    They run in the model of its field, where Sage's polynomials and matrices work.
    """

    def __init__(self, phi_T: Any) -> None:
        self._given: Extension = phi_T.parent()._extension
        self.model = self._given.model
        self._Delta = self.coefficients(phi_T)
        # Whether Ctrl-C can wait for a change of basis, or for a norm.
        self._is_small = self.model.is_short and self.model.top.degree <= SHORT_ROWS

    def coefficients(self, u: Any) -> list[Any]:
        """Return the coefficients of an Ore polynomial, in the model."""
        limits.check_coefficients(self.model.p, self.model.top.degree, len(u.list(False)))
        return self._given.transfer(u.list(), self.model)

    def check_precision(self, k: int) -> None:
        """Refuse a precision that is past the limits."""
        limits.check("the precision", k, limits.PRECISION)
        limits.check_matrix(self.model.p, self.model.top.degree * k, len(self._Delta) - 1)

    def setting(self, k: int) -> Setting:
        """Return the paper's notation at precision ``k``."""
        self.check_precision(k)
        return self.in_short_calls(k, Setting, self.model, self._Delta, k)

    @cached_property
    def bivariate(self) -> Bivariate:
        """The field with two generators. The user's is the second, if it can be."""
        field = self._given.top.innermost()
        t = self.model.top.elements(field.digits([field.field.gen()]))[0]
        if degree(self.model, t) < self.model.n:
            t = self.model.L.gen()
        return shielded_if(self._is_small, Bivariate, self.model, self._Delta[0], t)

    def matrix(self, setting: Setting, u: Any, method: str | None) -> Any:
        """Return the matrix of an endomorphism over ``W_k``."""
        if method is None:
            method = "bsgs" if u._is_frobenius() else "recurrence"
        if method == "bsgs":
            return self.in_short_calls(setting.k, bsgs.matrix, setting)
        algorithm = recurrence if method == "recurrence" else euclidean
        return self.in_short_calls(setting.k, algorithm.matrix, setting, self.coefficients(u))

    def charpoly(self, A: Any, u: Any, method: str) -> Any:
        """Return the characteristic polynomial of an endomorphism, in ``A[X]``."""
        n, m = self.model.n, self.bivariate.m
        prime_field_case = m == n and u._is_frobenius()
        k = 1 if prime_field_case else max(int(u.degree()), 0) // m + 1
        setting = self.setting(k)
        a = self.in_short_calls(k, self._coefficients_of, setting, self.matrix(setting, u, method))
        if prime_field_case:
            a[0] = shielded_if(self._is_small, self._frobenius_norm)
        return self.in_short_calls(
            k, lambda: PolynomialRing(A, "X")([self.pull_back(f, A) for f in a])
        )

    def pull_back(self, f: Any, ring: Any) -> Any:
        """Move a polynomial over the model of ``GF(q)`` to a ring over the user's."""
        return ring(self._given.base.elements(self.model.base.digits(f.list())))

    def _coefficients_of(self, setting: Setting, M: Any) -> list[Any]:
        """Return the images under ``chi_k`` of the coefficients of ``det(X - M)``."""
        chi = Chi(self.bivariate, setting.k)
        return [chi(setting.from_W(w)) for w in M.charpoly(algorithm="df").list()]

    def in_short_calls(self, k: int, function: Callable[..., Any], *arguments: Any) -> Any:
        """Compute in ``W_k``. If its operations are short, Ctrl-C waits for the current one."""
        is_short = self.model.is_short and k * self.model.bits <= SHORT_SERIES_BITS
        return shielded_if(is_short, function, *arguments)

    def _frobenius_norm(self) -> Any:
        """Return ``a_0`` when ``m = n``, which precision 1 cannot see."""
        n, r, q = self.model.n, len(self._Delta) - 1, self.model.Fq.order()
        norm = self.bivariate.constant_part(self._Delta[-1] ** ((q**n - 1) // (q - 1)))[0]
        return (-1) ** (n * (r + 1) + r) * ~norm * self.bivariate.characteristic


def check_method(method: Any, valid: tuple[str, ...], u: Any) -> None:
    """Refuse a method that is unknown, or that does not apply to the endomorphism ``u``."""
    if method is not None and method not in valid:
        raise ValueError(f"unknown method {method!r}: use one of {', '.join(map(repr, valid))}")
    if method == "bsgs" and not u._is_frobenius():
        raise ValueError("method 'bsgs' applies only to the Frobenius endomorphism")
