r"""
What a Drinfeld module asks of `L\{\tau\}`: the images `\phi_a`, their values, and morphisms.
"""

from ..arithmetic.arrays import Elements
from ..arithmetic.thresholds import Work
from ..support import limits
from ..support.types import FieldElement, OrePolynomial, Polynomial, Polynomials
from .array_algebra import Algebra
from .conversions import extension_under, from_digits, on_arrays, product_work
from .costs import ore_costs


def is_frobenius(u: OrePolynomial) -> bool:
    """Tell whether ``u`` is the Frobenius ``tau^n``."""
    return u.degree() == extension_under(u.parent()).n and u.is_monomial()


def intertwines(u: OrePolynomial, a: OrePolynomial, b: OrePolynomial) -> bool:
    """Tell whether ``u * a == b * u``."""
    if is_frobenius(u):
        return a == b
    S, rows, columns = u.parent(), sum(map(bool, u)), len(a.list(False))
    if 4 * rows < u.degree() or not ore_costs(extension_under(S)).prefers_arrays(rows, 2 * columns):
        return u * a == b * u

    def commutator(algebra: Algebra, u: Elements, a: Elements, b: Elements) -> list[Elements]:
        return [algebra.difference(algebra.product(u, a), algebra.product(b, u))]

    return not len(
        on_arrays(S, commutator, product_work(rows, columns), u.list(), a.list(), b.list())[0]
    )


def image(phi_T: OrePolynomial, a: Polynomial) -> OrePolynomial:
    """Return ``phi_a``, the value of the polynomial ``a`` at ``phi_T``."""
    S, d, r = phi_T.parent(), int(a.degree()), int(phi_T.degree())
    extension = extension_under(S)
    limits.check_degree(d * r)
    limits.check_coefficients(extension.p, extension.top.degree, d * r)
    if d > 1 and ore_costs(extension).prefers_arrays(r + 1, d * r, d // 2):
        work, digits = product_work(d * r // 8 + 1, d * r), extension.embedded_digits(a.list())
        return from_digits(
            S, *on_arrays(S, lambda R, *x: [R.polynomial_in(*x)], work, digits, phi_T.list())
        )
    total = S.zero()
    for c in reversed(a.list()):
        total = phi_T if total.is_one() else phi_T * total
        total = total + S.element_class(S, [extension.embed(c)], False) if c else total
    return total


def act(phi_T: OrePolynomial, a: Polynomial, x: FieldElement) -> FieldElement:
    """Return ``phi_a(x)``, for ``x`` in the base field, by Horner's rule and without ``phi_a``."""
    S, d, r = phi_T.parent(), int(a.degree()), int(phi_T.degree())
    extension, total = extension_under(S), S.base_ring().zero()
    limits.check_coefficients(extension.p, extension.top.degree, d)
    if ore_costs(extension).prefers_array_values(r + 1, 1, d):
        c, work = extension.embedded_digits(a.list()), Work(r + 1, 1)
        return extension.top.elements(
            *on_arrays(S, lambda R, *y: [R.act(*y)], work, c, phi_T.list(), [x])
        )[0]
    for scalar in reversed(a.list()):
        total = phi_T.operator_eval(total) + extension.embed(scalar) * x
    return total


def preimage(phi_T: OrePolynomial, u: OrePolynomial, A: Polynomials) -> Polynomial:
    """Return the ``a`` such that ``phi_a = u``."""
    digits = u.adic_expansion(phi_T)
    if all(digit.degree() <= 0 for digit in digits):
        try:
            return A(extension_under(u.parent()).retract_all([digit[0] for digit in digits]))
        except ValueError:
            pass
    raise ValueError("input must be in the image of the Drinfeld module")
