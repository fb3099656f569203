r"""
Section 5: the crystalline cohomology of a Drinfeld module, at finite precision.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from sage.categories.modules import Modules
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.latex import latex
from sage.misc.lazy_attribute import lazy_attribute
from sage.rings.integer import Integer
from sage.rings.polynomial.ore_polynomial_element import OrePolynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Vector
from sage.structure.parent import Parent

from .._storage import stored
from ..fields.kinds import variable_names
from . import euclidean
from .chi import Chi
from .element import CohomologyClass
from .paper import METHODS, check_method
from .truncated_ring import TruncatedRing


class CrystallineCohomology(Parent):
    r"""
    The crystalline cohomology `H_k` of a Drinfeld module, at precision `k`.

    It is the free module with basis `\tau, \dots, \tau^r` over
    `W_k = L[y] / (y - \gamma)^k`. It is a quotient of `L\{\tau\}\tau`, on which
    `y` acts as right multiplication by `\phi_T`. Get it from
    ``phi.crystalline_cohomology(k)`` or ``phi.de_rham_cohomology()``.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: L.<z> = GF(4)
        sage: phi = DrinfeldModule(GF(2)["T"], [z, 1, 1], name="tau")
        sage: H = phi.crystalline_cohomology(2); H
        Crystalline cohomology at precision 2 of Drinfeld module defined by T |--> tau^2 + tau + z
        sage: H.base_ring()
        Quotient of Univariate Polynomial Ring in y over Finite Field in z of size 2^2 by (y + z)^2

    Its elements come from Ore polynomials with no constant term, or from coordinates::

        sage: tau = phi.ore_variable()
        sage: H(tau * phi.gen())
        y*tau
        sage: H([1, z])
        tau + z*tau^2
    """

    Element = CohomologyClass

    def __init__(self, phi: Any, precision: int | None) -> None:
        """A precision of ``None`` gives the de Rham cohomology."""
        self._phi, self._paper, self._is_de_rham = phi, phi._paper, precision is None
        self._setting = self._paper.setting(precision or 1)
        self._extension = phi.category()._extension
        self._top, L = self._extension.top, self._extension.L
        taken = variable_names(L) | variable_names(self._extension.Fq)
        self._name = next(y for i in range(len(taken) + 1) if (y := "y" + "_" * i) not in taken)
        if precision is None:
            base = L
        else:
            R, gamma = self._in_short_calls(PolynomialRing, L, self._name), phi.category()._gamma
            base = self._in_short_calls(lambda: TruncatedRing(R, R.gen() - gamma, precision))
        initialize = super().__init__
        self._in_short_calls(
            lambda: initialize(base=base, category=Modules(base).FiniteDimensional())
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return stored("cohomology", self._phi, None if self._is_de_rham else self._setting.k)

    def _repr_(self) -> str:
        if self._is_de_rham:
            return f"De Rham cohomology of {self._phi}"
        return f"Crystalline cohomology at precision {self._setting.k} of {self._phi}"

    def _latex_(self) -> str:
        kind = r"\mathrm{dR}" if self._is_de_rham else rf"\mathrm{{crys}}, {self._setting.k}"
        return rf"H_{{{kind}}}\left({latex(self._phi)}\right)"

    def _element_constructor_(self, v: Any) -> Any:
        return self._in_short_calls(self._class_of, v)

    def _class_of(self, v: Any) -> Any:
        r, setting = self._setting.r, self._setting
        if isinstance(v, list | tuple | Vector):
            if len(v) != r:
                raise ValueError(f"expected {r} coordinates, not {len(v)}")
            return self.element_class(self, map(self.base_ring(), v))
        S = self._phi.ore_polring()
        if not (isinstance(v, OrePolynomial) and S.has_coerce_map_from(v.parent())) and v != 0:
            raise TypeError(f"{v} is neither an Ore polynomial of this module nor a list")
        coefficients = self._paper.coefficients(S(v))
        if coefficients and coefficients[0]:
            raise ValueError("only an Ore polynomial with no constant term has a cohomology class")
        g = setting.S(setting.twist(coefficients[1:], -1))
        return self.element_class(self, map(self._from_model, euclidean.coordinates(setting, g)))

    def _an_element_(self) -> Any:
        return self.base_ring().gen() * self.basis()[0] + self.basis()[-1]

    def drinfeld_module(self) -> Any:
        """
        Return the Drinfeld module.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(7)["T"], [2, 3, 5])
            sage: phi.de_rham_cohomology().drinfeld_module() is phi
            True
        """
        return self._phi

    def precision(self) -> Any:
        """
        Return the precision `k`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).de_rham_cohomology().precision()
            1
        """
        return Integer(self._setting.k)

    def rank(self) -> Any:
        """
        Return the rank over `W_k`, which is that of the Drinfeld module.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).crystalline_cohomology(4).rank()
            2
        """
        return Integer(self._setting.r)

    def basis(self) -> tuple[Any, ...]:
        r"""
        Return the basis `(\tau, \dots, \tau^r)`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(7)["T"], [2, 3, 5], name="tau")
            sage: phi.crystalline_cohomology(4).basis()
            (tau, tau^2)
        """
        r = self._setting.r
        return tuple(self([int(i == j) for j in range(r)]) for i in range(r))

    gens = basis

    def matrix(self, u: Any = None, method: str | None = None) -> Any:
        r"""
        Return the matrix over `W_k` of right multiplication by an endomorphism.

        Row `i` holds the image of basis vector `i`. So the matrix of `uv` is
        that of `u` times that of `v`.

        INPUT:

        - ``u`` -- (default: the Frobenius) an endomorphism, given as a
          morphism, an Ore polynomial or an element of `A`
        - ``method`` -- ``"recurrence"``, ``"euclidean"`` or, for the Frobenius,
          ``"bsgs"``; the default is ``"bsgs"`` if it applies, else ``"recurrence"``

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(7)[]
            sage: H = DrinfeldModule(A, [2, 3, 5]).crystalline_cohomology(2)
            sage: H.matrix()
            [      0       1]
            [3*y + 1       5]
            sage: H.matrix(T, method="euclidean")
            [y 0]
            [0 y]
        """
        u = self._phi._endomorphism(u)
        check_method(method, METHODS, u)
        M = self._paper.matrix(self._setting, u, method)
        # Sage's special matrix classes assume the default implementation of their field.
        implementation = None if self._top.is_plain else "generic"
        space = partial(MatrixSpace, self.base_ring(), M.nrows(), implementation=implementation)
        return self._in_short_calls(lambda: space()([self._from_model(w) for w in M.list()]))

    def iota(self, a: Any) -> Any:
        r"""
        Return the image of `a \in A` under `\iota_k : A \to W_k`, which sends `T` to `y`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(7)[]
            sage: DrinfeldModule(A, [2, 3, 5]).crystalline_cohomology(2).iota(T^2)
            4*y + 3
        """
        coefficients = self._phi.function_ring()(a).list()
        return self._in_short_calls(self._scalar, [self._extension.embed(c) for c in coefficients])

    def chi(self, w: Any) -> Any:
        r"""
        Return the image of `w` under `\chi_k : W_k \to \GF{q}[y] / \mathfrak{p}(y)^k`.

        This map is linear over `\GF{q}[y]`, and `\chi_k \circ \iota_k` is
        reduction modulo `\mathfrak{p}^k`. Off the image of `\iota_k` it depends on
        a generator `t` of `L`, which is ``L.gen()`` whenever that generates `L`
        over `\GF{q}`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(2)[]
            sage: L.<z> = GF(16)
            sage: H = DrinfeldModule(A, [z^5, 1, z]).crystalline_cohomology(3)
            sage: H.chi(H.iota(T^5 + T))
            y^5 + y
            sage: H.chi(z)
            0
        """
        chi, codomain = self._chi

        def image() -> Any:
            lift = self._extension.transfer(self._lift(self.base_ring()(w)), self._paper.model)
            f = chi(self._setting.R(lift))
            return codomain(self._paper.pull_back(f, codomain.polynomial_ring()))

        return self._in_short_calls(image)

    @lazy_attribute
    def _chi(self) -> tuple[Chi, Any]:
        field, k = self._paper.bivariate, self._setting.k
        ring = self._in_short_calls(PolynomialRing, self._extension.Fq, self._name)
        prime = self._in_short_calls(self._paper.pull_back, field.characteristic, ring)
        codomain = self._in_short_calls(TruncatedRing, ring, prime, k)
        return self._in_short_calls(Chi, field, k), codomain

    def _in_short_calls(self, function: Callable[..., Any], *arguments: Any) -> Any:
        return self._paper.in_short_calls(self._setting.k, function, *arguments)

    def _lift(self, w: Any) -> list[Any]:
        """Return the coefficients of a polynomial in ``y`` that represents the scalar ``w``."""
        return [w] if self._is_de_rham else list(w.lift().list())

    def _scalar(self, coefficients: list[Any]) -> Any:
        """Return the class of the polynomial in ``y`` that has these coefficients."""
        W = self.base_ring()
        if not self._is_de_rham:
            return W(W.polynomial_ring()(coefficients))
        gamma, value = self._phi.category()._gamma, W.zero()
        for c in reversed(coefficients):
            value = value * gamma + c
        return value

    def _from_model(self, w: Any) -> Any:
        coefficients = self._setting.from_W(w).list()
        return self._scalar(self._paper.model.transfer(coefficients, self._extension))


def restore_cohomology(phi: Any, precision: int | None) -> Any:
    """Rebuild a stored cohomology module."""
    return phi.de_rham_cohomology() if precision is None else phi.crystalline_cohomology(precision)
