"""
The crystalline cohomology of a Drinfeld module, at finite precision.

The definitions are those of Section 5 of Musleh and Schost, *Computing the Characteristic
Polynomial of Endomorphisms of a finite Drinfeld Module using Crystalline Cohomology*
(arXiv:2302.08611). The algorithms are in the folder ``cohomology``.
"""

from collections.abc import Callable
from typing import TypeVar

from sage.categories.modules import Modules
from sage.misc.latex import latex
from sage.misc.lazy_attribute import lazy_attribute
from sage.rings.integer import Integer
from sage.rings.polynomial.ore_polynomial_element import OrePolynomial
from sage.structure.element import Vector
from sage.structure.parent import Parent

from ...cohomology import euclidean
from ...cohomology.chi import Chi
from ...cohomology.paper import METHODS, Paper, check_method
from ...cohomology.truncated_ring import TruncatedRing
from ...fields.kinds import variable_names
from ...fields.spaces import matrix_space, polynomial_ring
from ...support.interrupts import LONG_ROWS, LONG_SERIES_BITS, guarded, opened
from ...support.storage import Reduction, stored
from ...support.types import Matrix, Module, RingElement, Series
from .. import parsing
from ..category import finite_a_field_of
from .de_rham_matrix import matrices_over
from .element import CohomologyClass, coefficients_of, scalar

Result = TypeVar("Result")


def in_sages_rings(phi: Module, k: int, compute: Callable[[], Result]) -> Result:
    """
    Return ``compute()``, which works in Sage's rings over the field of ``phi``, at precision ``k``.

    If those rings are so large that one of Sage's operations may be long, Ctrl-C interrupts that
    operation, and does not wait for its end.
    """
    top = finite_a_field_of(phi).extension.top
    return opened(
        top.is_large or top.degree > LONG_ROWS or k * top.bits > LONG_SERIES_BITS, compute
    )


class CrystallineCohomology(Parent):
    r"""
    The crystalline cohomology `H_k` of a Drinfeld module, at precision `k`.

    It is the free module with basis `\tau, \dots, \tau^r` over
    `W_k = L[y] / (y - \gamma)^k`. It is a quotient of `L\{\tau\}\tau`, on which
    `y` acts as right multiplication by `\phi_T`. Get it from
    ``phi.crystalline_cohomology(k)``. The de Rham cohomology, ``phi.de_rham_cohomology()``, is
    the case `k = 1`, with `L` itself as its base ring.

    ALGORITHM:

    The class of an Ore polynomial is found by expanding it in powers of `\phi_T`, with right
    divisions. See Section 6.2 of Musleh and Schost (arXiv:2302.08611).

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: L.<z> = GF(4)
        sage: phi = DrinfeldModule(GF(2)["T"], [z, 1, 1], name="tau")
        sage: H = phi.crystalline_cohomology(2); H
        Crystalline cohomology at precision 2 of Drinfeld module defined by T |--> tau^2 + tau + z
        sage: H.base_ring()
        Quotient of Univariate Polynomial Ring in y over Finite Field in z of size 2^2 by (y + z)^2

    Its elements come from Ore polynomials with no constant term, from coordinates, or from
    classes of a higher precision::

        sage: tau = phi.ore_variable()
        sage: H(tau * phi.gen())
        y*tau
        sage: H([1, z])
        tau + z*tau^2
        sage: phi.de_rham_cohomology()(H(tau * phi.gen()))
        z*tau
    """

    Element = CohomologyClass

    def __init__(self, phi: Module, paper: Paper, precision: int | None) -> None:
        """``paper`` runs the algorithms for ``phi``. A precision of ``None`` means de Rham."""
        self._phi, self._paper, self._is_de_rham = phi, paper, precision is None
        self._setting, a_field = paper.setting(precision or 1), finite_a_field_of(phi)
        self._extension, base = a_field.extension, a_field.field
        taken = variable_names(base) | variable_names(self._extension.Fq)
        self._name = next(y for i in range(len(taken) + 1) if (y := "y" + "_" * i) not in taken)
        if precision is not None:
            R = polynomial_ring(base, self._name)
            base = self._compute(lambda: TruncatedRing(R, R.gen() - a_field.gamma, precision))
        super().__init__(base=base, category=Modules(base).FiniteDimensional())

    def __reduce__(self) -> Reduction:
        return stored(
            "cohomology", lambda: (self._phi, None if self._is_de_rham else self._setting.k)
        )

    def _compute(self, compute: Callable[[], Result]) -> Result:
        return in_sages_rings(self._phi, self._setting.k, compute)

    def _repr_(self) -> str:
        if self._is_de_rham:
            return f"De Rham cohomology of {self._phi}"
        return f"Crystalline cohomology at precision {self._setting.k} of {self._phi}"

    def _latex_(self) -> str:
        kind = r"\mathrm{dR}" if self._is_de_rham else rf"\mathrm{{crys}}, {self._setting.k}"
        return rf"H_{{{kind}}}\left({latex(self._phi)}\right)"

    @guarded
    def _element_constructor_(self, v: object) -> CohomologyClass:
        r, setting = self._setting.r, self._setting
        if isinstance(v, list | tuple | Vector):
            if len(v) != r:
                raise ValueError(f"expected {r} coordinates, not {len(v)}")
            return self.element_class(self, map(self.base_ring(), v))
        if isinstance(v, CohomologyClass):
            return self._truncated(v)
        S = self._phi.ore_polring()
        if not (isinstance(v, OrePolynomial) and S.has_coerce_map_from(v.parent())) and v != 0:
            raise TypeError(f"{v} is neither an Ore polynomial of this module nor a list")
        coefficients = self._paper.coefficients(S(v))
        if coefficients and coefficients[0]:
            raise ValueError("only an Ore polynomial with no constant term has a cohomology class")
        g = setting.S(setting.twist(coefficients[1:], -1))
        coordinates = self._compute(lambda: euclidean.coordinates(setting, g))
        return self.element_class(self, map(self._from_model, coordinates))

    def _truncated(self, v: CohomologyClass) -> CohomologyClass:
        """Return the image of a class from the cohomology at this precision or a higher one."""
        H = v.parent()
        if H.drinfeld_module() is not self._phi or H.precision() < self.precision():
            raise ValueError("the class belongs to another module, or has a lower precision")
        return self([scalar(self, coefficients_of(H, c)) for c in v.list()])

    def _an_element_(self) -> CohomologyClass:
        return self.base_ring().gen() * self.basis()[0] + self.basis()[-1]

    def drinfeld_module(self) -> Module:
        """
        Return the Drinfeld module.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: phi = DrinfeldModule(GF(7)["T"], [2, 3, 5])
            sage: phi.de_rham_cohomology().drinfeld_module() is phi
            True
        """
        return self._phi

    def precision(self) -> Integer:
        """
        Return the precision `k`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).de_rham_cohomology().precision()
            1
        """
        return Integer(self._setting.k)

    def rank(self) -> Integer:
        """
        Return the rank over `W_k`, which equals the rank of the Drinfeld module.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5]).crystalline_cohomology(4).rank()
            2
        """
        return Integer(self._setting.r)

    dimension = ngens = rank

    def basis(self) -> tuple[CohomologyClass, ...]:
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

    def gen(self, i: int = 0) -> CohomologyClass:
        r"""
        Return the basis vector `\tau^{i + 1}`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: DrinfeldModule(GF(7)["T"], [2, 3, 5], name="tau").de_rham_cohomology().gen(1)
            tau^2
        """
        return self.basis()[i]

    def random_element(self) -> CohomologyClass:
        """
        Return a uniformly random class.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: H = DrinfeldModule(GF(7)["T"], [2, 3, 5]).crystalline_cohomology(2)
            sage: H.random_element() in H
            True
        """
        top, k = self._extension.top, self._setting.k
        return self([scalar(self, top.random_elements(k)) for _ in range(self._setting.r)])

    @guarded
    def matrix(self, u: object = None, method: str | None = None) -> Matrix:
        r"""
        Return the matrix over `W_k` of right multiplication by an endomorphism.

        Row `i` holds the coordinates of the image of basis vector `i`. So the matrix of `uv`
        is the matrix of `u` times the matrix of `v`.

        INPUT:

        - ``u`` -- (default: the Frobenius) an endomorphism, given as a
          morphism, an Ore polynomial or an element of `A`
        - ``method`` -- ``"recurrence"``, ``"euclidean"`` or, for the Frobenius,
          ``"bsgs"``; the default is ``"bsgs"`` if it applies, else ``"recurrence"``

        ALGORITHM:

        The three methods are those of Musleh and Schost (arXiv:2302.08611).

        - ``"recurrence"`` (Section 6.1) finds the coordinates of `\tau, \tau^2, \dots` one after
          another, from `y \cdot \tau^t = \tau^t \phi_T`, and combines them into each `\tau^i u`.
        - ``"euclidean"`` (Section 6.2) expands each `\tau^i u` in powers of `\phi_T`, by right
          divisions.
        - ``"bsgs"`` (Section 6.3) writes the matrix of `\tau^n` as a product of `n` companion
          matrices of that recurrence, and multiplies them by baby steps and giant steps.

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
        check_method(method, METHODS, ore := parsing.endomorphism(self._phi, u))
        M = self._compute(lambda: self._paper.matrix(self._setting, ore, method))
        W, r = self.base_ring(), M.nrows()
        space = matrices_over(W, r) if self._is_de_rham else matrix_space(W, r, "generic")
        return self._compute(lambda: space([self._from_model(w) for w in M.list()]))

    @guarded
    def iota(self, a: object) -> RingElement:
        r"""
        Return the image of `a \in A` under `\iota_k : A \to W_k`, which sends `T` to `y`.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(7)[]
            sage: DrinfeldModule(A, [2, 3, 5]).crystalline_cohomology(2).iota(T^2)
            4*y + 3
        """
        coefficients = parsing.scalar(self._phi, a).list()
        return scalar(self, [self._extension.embed(c) for c in coefficients])

    @guarded
    def chi(self, w: object) -> RingElement:
        r"""
        Return the image of `w` under `\chi_k : W_k \to \GF{q}[y] / \mathfrak{p}(y)^k`.

        Here `\mathfrak{p}` is the characteristic of the Drinfeld module. The map is linear
        over `\GF{q}[y]`, and sends the image of `a \in A` under :meth:`iota` to `a(y)` modulo
        `\mathfrak{p}(y)^k`. Its values on other elements depend on a generator `t` of `L`,
        which is ``L.gen()`` whenever that generates `L` over `\GF{q}`.

        ALGORITHM:

        Write each coefficient of `w` as a polynomial in `t` over `\GF{q}(\gamma)`, and keep its
        constant term. Then replace `\gamma` by the root of `\mathfrak{p}` modulo
        `\mathfrak{p}(y)^k` that is congruent to `y`, which Newton's iteration finds. The map is
        that of Sections 5.2 and 6.4 of Musleh and Schost (arXiv:2302.08611).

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
        chi, codomain = self._compute(lambda: self._chi)
        lift = self._extension.transfer(
            coefficients_of(self, self.base_ring()(w)), self._paper.model
        )
        f = self._compute(lambda: chi(self._setting.R(lift)))
        return codomain(self._paper.pull_back(f, codomain.polynomial_ring()))

    @lazy_attribute
    def _chi(self) -> tuple[Chi, TruncatedRing]:
        field, k = self._paper.bivariate, self._setting.k
        ring = polynomial_ring(self._extension.Fq, self._name)
        return Chi(field, k), TruncatedRing(
            ring, self._paper.pull_back(field.characteristic, ring), k
        )

    def _from_model(self, w: Series) -> RingElement:
        """Convert a power series in ``y - gamma``, as the algorithms hold it, to the base ring."""
        coefficients = self._setting.from_W(w).list()
        return scalar(self, self._paper.model.transfer(coefficients, self._extension))


def restore_cohomology(phi: Module, precision: int | None) -> CrystallineCohomology:
    """Rebuild a stored cohomology module."""
    return phi.de_rham_cohomology() if precision is None else phi.crystalline_cohomology(precision)
