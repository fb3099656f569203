r"""
Sage's Ore polynomials over a finite field: sending them to arrays, and a few questions.
"""

from collections.abc import Callable, Hashable

from ..arithmetic import thresholds
from ..arithmetic.arrays import Digits, Elements, key_of
from ..arithmetic.field import Field
from ..arithmetic.thresholds import Work
from ..fields.extension import Extension
from ..support import limits
from ..support.types import FieldElement, OrePolynomial, OrePolynomials, Polynomial, Polynomials
from . import algebra


def extension_under(S: OrePolynomials) -> Extension:
    """Return the extension ``L / GF(q)`` of one of our Ore rings."""
    return S._extension  # noqa: SLF001


def digits_of(u: OrePolynomial) -> Digits:
    """Return the digits of the coefficients."""
    return extension_under(u.parent()).top.digits(u.list(False))


def from_digits(S: OrePolynomials, digits: Digits) -> OrePolynomial:
    """Undo :func:`digits_of`."""
    return S(extension_under(S).top.elements(digits))


def on_arrays(
    S: OrePolynomials,
    function: Callable[..., Elements | tuple[Elements, ...]],
    *lists: list[FieldElement],
) -> list[Digits]:
    """Call a function of the field and of arrays on lists of elements. Return digits."""
    extension = extension_under(S)
    limits.check_coefficients(extension.p, extension.top.degree, sum(map(len, lists)))

    def compute(field: Field) -> list[Digits]:
        result = function(field, *(field.encode(extension.top.digits(x)) for x in lists))
        return [field.decode(x) for x in (result if isinstance(result, tuple) else [result])]

    return extension.compute(compute, Work())


def is_long(S: OrePolynomials, rows: int, columns: int) -> bool:
    """Tell whether arrays beat Sage on ``rows`` conjugates of ``columns`` coefficients."""
    top = extension_under(S).top
    sizes = (int(rows), int(columns), top.degree, top.is_tabulated)
    return rows > 0 and thresholds.prefers_batched_ore(*sizes)


def is_frobenius(u: OrePolynomial) -> bool:
    """Tell whether this is ``tau^n``."""
    return u.degree() == extension_under(u.parent()).n and u.is_monomial()


def intertwines(u: OrePolynomial, a: OrePolynomial, b: OrePolynomial) -> bool:
    """Tell whether ``u * a == b * u``."""
    if is_frobenius(u):
        return a == b
    if a.degree() == b.degree() and is_long(u.parent(), len(u.exponents()), len(a.exponents())):
        return not on_arrays(u.parent(), algebra.commutator, u.list(), a.list(), b.list())[0].any()
    return u * a == b * u


def key(u: OrePolynomial) -> Hashable:
    """Return a value that identifies this element in its ring, and is quick to hash."""
    exponents = tuple(u.exponents())
    return exponents, key_of(extension_under(u.parent()).top.digits([u[i] for i in exponents]))


def image(phi_T: OrePolynomial, a: Polynomial) -> OrePolynomial:
    """Return ``phi_a``, by joining halves with the powers ``phi_T^(2^k)``."""
    S = phi_T.parent()
    extension, degree = extension_under(S), int(a.degree() * phi_T.degree())
    limits.check_degree(degree)
    limits.check_coefficients(extension.p, extension.top.degree, degree)
    parts, power = [S([extension.embed(c)]) for c in a.list()] or [S.zero()], None
    while len(parts) > 1:
        power = phi_T if power is None else power * power
        pairs = zip(parts[::2], [*parts[1::2], S.zero()], strict=False)
        parts = [low + high * power for low, high in pairs]
    return parts[0]


def preimage(phi_T: OrePolynomial, u: OrePolynomial, A: Polynomials) -> Polynomial:
    """Return the ``a`` such that ``phi_a = u``."""
    digits = u.adic_expansion(phi_T)
    if all(digit.degree() <= 0 for digit in digits):
        try:
            return A(extension_under(u.parent()).retract_all([digit[0] for digit in digits]))
        except ValueError:
            pass
    raise ValueError("input must be in the image of the Drinfeld module")
