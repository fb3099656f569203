r"""
Carrying a module to another `A`-field, for ``change_A_field``.

Sage converts between many fields by copying digits, which is seldom a homomorphism. So we move the
coefficients only along a map that is known to be a homomorphism, and only if no other choice of map
could give another result.

A change of base is described by a list of *images* in the new field: first the image of the
generator of `\GF{q}`, and then the image of each coefficient of `\phi_T`.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product

from sage.categories.map import Map as SageMap
from sage.categories.rings import Rings
from sage.rings.ring_extension import RingExtension_generic

from ..arithmetic.linear.matrices import matrix, span_of
from ..fields.extension import extension_of
from ..fields.kinds import backend, coerces, is_finite_field, present
from ..fields.morphisms import FieldMap
from ..support.types import FieldElement, Map, Module, Polynomial, SageField
from .a_field import AField, FiniteAField, convert
from .arguments import check_base_field
from .category import a_field_of, category_of, finite_category, module_of

Images = list[FieldElement]

#: What a conversion in Sage raises when it does not apply.
_REFUSALS = (TypeError, ValueError, NotImplementedError, ZeroDivisionError)


def changed_base(phi: Module, target: SageField | Map) -> Module:
    """
    Return ``phi`` over a new field.

    ``target`` is that field, or a map to it from ``A`` or from the base field of ``phi``.
    """
    source = a_field_of(phi.category())
    if isinstance(target, RingExtension_generic) and target.base() is source.A:
        field, along = backend(target), target.defining_morphism()
    elif isinstance(target, SageMap):
        field, along = target.codomain(), target
    else:
        field, along = target, None
    check_base_field(field)
    if backend(field).characteristic() != source.A.characteristic():
        raise ValueError(f"{source.field} and {field} have different characteristics")
    if along is not None and not along.category_for().is_subcategory(Rings()):
        raise TypeError("the map must be a homomorphism of rings")

    if along is None:
        images = next(_known_images(phi, field), None)
        if images is None and coerces(source.A, field):
            images = _images_through_A(phi, field, field.coerce_map_from(source.A))
    elif along.domain() is source.A:
        required = [convert(field, along(a)) for a in _generators(source)]
        images = next((known for known in _known_images(phi, field) if known[:2] == required), None)
        images = images or _images_through_A(phi, field, along)
    elif inclusion := _coercion(source.field, along.domain()):
        images = [along(inclusion(c)) for c in _elements(phi)]
    else:
        raise ValueError(f"the domain of the map must be {source.A} or {source.field}")

    if images is None:
        raise ValueError(
            f"no map from {source.field} to {field} is known, and the result depends on it; give "
            "the map in place of the field, or one from A if gamma generates the coefficients"
        )
    return _module(source, field, images)


def _generators(source: AField) -> list[Polynomial]:
    """Return the generator of ``Fq``, and ``T``."""
    return [source.A([present(source.A.base_ring()).generator()]), source.A.gen()]


def _elements(phi: Module) -> list[FieldElement]:
    """Return the generator of ``Fq`` and the coefficients, all in the base field of ``phi``."""
    source = a_field_of(phi.category())
    return [source.embed(_generators(source)[0][0]), *source.convert(phi.gen())]


def _coercion(L: SageField, M: SageField) -> FieldMap | None:
    """
    Return Sage's coercion from ``L`` to ``M``, if any, looking inside fields made by ``over``.
    """
    for domain, codomain in product((L, backend(L)), (M, backend(M))):
        if coerces(domain, codomain):
            break
    else:
        return None
    return lambda c: convert(M, codomain.coerce(convert(domain, c)))


def _known_images(phi: Module, field: SageField) -> Iterator[Images]:
    """Yield the list of images under each map to ``field`` that the user need not name."""
    source, elements = a_field_of(phi.category()), _elements(phi)
    if coercion := _coercion(source.field, field):
        yield list(map(coercion, elements))
    if not isinstance(source, FiniteAField):
        with suppress(*_REFUSALS):  # another variable, or a reduction
            yield [convert(field, c) for c in elements]
        return
    extension, top = source.extension, source.extension.top
    if inclusion := _coercion(field, source.field):
        with suppress(*_REFUSALS):  # down to a subfield
            images = [convert(field, c) for c in elements]
            if list(map(inclusion, images)) == elements:
                yield images
    with suppress(*_REFUSALS):  # the same field, written in another way
        z = convert(field, top.generator())
        images = [_value(digits, z) for digits in top.digits(elements).tolist()]
        constants = _coercion(extension.Fq, field)
        is_linear = constants is None or constants(extension.base.generator()) == images[0]
        if is_linear and not _value(list(top.modulus), z):
            yield images
    with suppress(*_REFUSALS):  # a module that comes from Fq
        scalars = extension.retract_all(elements)
        embed = extension_of(extension.Fq, field).embed if is_finite_field(field) else field.coerce
        yield list(map(embed, scalars))


def _value(digits: list[int], z: FieldElement) -> FieldElement:
    """Return the value at ``z`` of the polynomial whose coefficients are these digits."""
    value = z.parent().zero()
    for digit in reversed(digits):
        value = value * z + digit
    return value


def _images_through_A(phi: Module, field: SageField, structure: Map) -> Images | None:
    """
    Return the images that a map ``structure`` from ``A`` to ``field`` determines.

    Return ``None`` if ``gamma`` does not generate the coefficients, since the map then leaves a
    choice.
    """
    source, elements = a_field_of(phi.category()), _elements(phi)

    def image(a: Polynomial) -> FieldElement:
        return convert(field, structure(a))

    if isinstance(source, FiniteAField):
        if image(prime := phi.characteristic()):
            raise ValueError(f"the characteristic {prime} of the module is not zero in {field}")
        polynomials = _in_gamma(source, int(prime.degree()), elements)
        return None if polynomials is None else list(map(image, polynomials))
    if not source.is_rational:
        return None
    numerators = [image(source.A(c.numerator().list())) for c in elements]
    denominators = [image(source.A(c.denominator().list())) for c in elements]
    if not all(denominators):
        raise ValueError(f"a coefficient of the module has a pole in {field}")
    return [a / b for a, b in zip(numerators, denominators, strict=True)]


def _in_gamma(
    source: FiniteAField, m: int, elements: list[FieldElement]
) -> list[Polynomial] | None:
    """
    Write each element as a polynomial in ``gamma``, of degree below ``m``, or return ``None``.
    """
    extension = source.extension
    constants = extension.embed(extension.base.generator()).powers(extension.e)
    basis = [power * c for power in source.gamma.powers(m) for c in constants]
    span = span_of(matrix(extension.p, extension.top.digits(basis)))
    solutions, outside = span.solve(matrix(extension.p, extension.top.digits(elements)))
    if not outside.is_zero():
        return None
    return [source.A(extension.base.elements(row.reshape(m, -1))) for row in solutions.digits()]


def _module(source: AField, field: SageField, images: Images) -> Module:
    """Return the module that a list of images defines."""
    constant, *coefficients = images
    Fq, gamma = source.A.base_ring(), coefficients[0]
    if is_finite_field(field):
        alpha = tuple(present(field).digits([constant])[0].tolist())
        category = finite_category(source.A, extension_of(Fq, field, alpha), gamma, source.name)
    else:
        category = category_of(source.A, field, gamma, source.name)
        if field(present(Fq).generator()) != constant:
            raise ValueError(f"the map must agree with the coercion from {Fq} to {field}")
    return module_of(category, coefficients)
