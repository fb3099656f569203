"""
Converting Ore polynomials over a finite field to arrays of digits, and back.
"""

from collections.abc import Callable, Hashable, Sequence

from ..arithmetic.arrays import Digits, Elements, key_of
from ..arithmetic.field import Field
from ..arithmetic.thresholds import Work
from ..fields.extension import Extension
from ..support import limits
from ..support.types import FieldElement, OrePolynomial, OrePolynomials
from .array_algebra import Algebra


def extension_under(S: OrePolynomials) -> Extension:
    """Return the extension ``L / GF(q)`` of one of our Ore rings."""
    return S._extension  # noqa: SLF001


def digits_of(u: OrePolynomial) -> Digits:
    """Return an array with one row for each coefficient of ``u``, which holds its digits."""
    return extension_under(u.parent()).top.digits(u.list(False))


def from_digits(S: OrePolynomials, digits: Digits) -> OrePolynomial:
    """Return the element of ``S`` whose coefficients have these rows of digits."""
    is_used = (digits != 0).any(axis=1)
    elements = iter(extension_under(S).top.elements(digits[is_used]))
    zero = S.base_ring().zero()
    return S.element_class(
        S, [next(elements) if used else zero for used in is_used.tolist()], False
    )


def on_arrays(
    S: OrePolynomials,
    function: Callable[..., Sequence[Elements]],
    work: Work,
    *inputs: Digits | list[FieldElement],
) -> list[Digits]:
    """
    Return the digits of the arrays that ``function(algebra, *arrays)`` returns.

    Each input, given as digits or as a list of elements, becomes one of the arrays. ``work``
    describes the size of the job, so that the fastest kind of array can be chosen.
    """
    extension = extension_under(S)
    limits.check_coefficients(extension.p, extension.top.degree, sum(map(len, inputs)))

    def compute(field: Field) -> list[Digits]:
        digits = (extension.top.digits(x) if isinstance(x, list) else x for x in inputs)
        return list(map(field.decode, function(Algebra(field), *map(field.encode, digits))))

    return extension.compute(compute, work)


def computed(
    function: Callable[..., Sequence[Elements]], work: Work, *inputs: OrePolynomial
) -> tuple[OrePolynomial, ...]:
    """Call :func:`on_arrays` on Ore polynomials, and return its results as Ore polynomials."""
    S = inputs[0].parent()
    return tuple(
        from_digits(S, x) for x in on_arrays(S, function, work, *(u.list(False) for u in inputs))
    )


def product_work(rows: int, columns: int) -> Work:
    """Describe a product of polynomials of these lengths, for the choice of a back end."""
    return Work(min(rows, columns, 32), min(max(rows, columns), 32))


def key(u: OrePolynomial) -> Hashable:
    """Return a value that identifies this element in its ring, and is quick to hash."""
    top = extension_under(u.parent()).top
    exponents = tuple(i for i, c in enumerate(u) if c)
    return exponents, key_of(top.digits([u[i] for i in exponents]))


def values(u: OrePolynomial, points: list[FieldElement]) -> list[FieldElement]:
    """Return the values of ``u`` at elements of its own field, on arrays."""
    S, work = u.parent(), Work(min(len(u.list(False)), 32), len(points))
    digits = on_arrays(S, lambda R, *x: [R.values(*x)], work, u.list(), points)
    return extension_under(S).top.elements(*digits)
