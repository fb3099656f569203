r"""
Isomorphisms of Drinfeld modules over `L`: a test, and one fixed module in each class.

Write `\phi_T = \gamma + g_1 \tau + \dots + g_r \tau^r`, `n = [L : \GF{q}]`, and `\sigma` for
`x \mapsto x^q`. An isomorphism is a unit `c`, and multiplies each `g_i` by `c_i = c^{q^i - 1}`.

Let `d` be the gcd of the `i > 0` with `g_i \ne 0`. Since `c_{i+j} = \sigma^j(c_i) \, c_j`, Euclid's
algorithm on these indices gives a monomial `w` in the `g_i` that the isomorphism multiplies by
`c_d`. We call `w` the *scale* of the module. Every `c_i` that matters is a power of `c_d`, so a
module is determined by its scale and its class over an algebraic closure.

By Hilbert's Theorem 90, the `c_d` for `c \in L` are the elements of norm 1 over `\GF{q^k}`, where
`k = \gcd(d, n)`. So the scales in one class over `L` are all the elements of one norm. The *fixed
module* of the class is the one whose scale is a chosen element of that norm.
"""

from functools import lru_cache
from math import gcd

from sage.arith.misc import prime_divisors

from ..arithmetic import thresholds
from ..arithmetic.arrays import Digits
from ..arithmetic.field import Field
from ..arithmetic.thresholds import Work
from ..fields.extension import Extension
from ..fields.pari_field import PariField
from ..ore.costs import ore_costs
from ..support.types import FieldElement

#: The coefficients of ``phi_T``, constant term first.
Generator = list[FieldElement]

#: The most norms whose chosen elements are kept, for one field.
_KEPT_NORMS = 1024
#: Bits in an element from which a norm is faster as a product of conjugates than as a power.
_ARRAY_NORM_BITS = 200


def are_isomorphic(extension: Extension, g: Generator, h: Generator, absolutely: bool) -> bool:
    """
    Tell whether two modules with the same constant term are isomorphic over ``L``.

    If ``absolutely`` is true, work over an algebraic closure. No root is taken in either case.
    """
    if list(map(bool, g)) != list(map(bool, h)):
        return False
    d, scale = _scale(extension, g)
    c_d = scale / _scale(extension, h)[1]
    if _rescaled(extension, h, d, c_d) != g:
        return False
    return absolutely or _has_norm_one(extension, c_d, gcd(d, extension.n))


class FixedModules:
    """The choice of one module in each isomorphism class over ``L``, in PARI's copy of ``L``."""

    def __init__(self, extension: Extension) -> None:
        self._extension, self.field = extension, PariField(extension.top)
        self._chosen: dict[tuple[int, FieldElement], FieldElement] = {}

    def generator(self, g: Generator) -> Generator:
        """Return the fixed module that is isomorphic to ``g``. Both lie in ``self.field``."""
        extension = self._extension
        d, scale = _scale(extension, g)
        k = gcd(d, extension.n)
        norm = self._norm(scale, k)
        if (chosen := self._chosen.get((k, norm))) is None:
            if len(self._chosen) >= _KEPT_NORMS:
                self._chosen.clear()
            chosen = self._chosen[k, norm] = self._element_of_norm(k, norm)
        return _rescaled(extension, g, d, chosen / scale)

    def digits(self, g: Digits) -> Digits:
        """Return the fixed module that is isomorphic to ``g``, with both as digits."""
        return self.field.digits(self.generator(self.field.elements(g)))

    def _norm(self, x: FieldElement, k: int) -> FieldElement:
        """Return the norm of ``x`` to ``GF(q^k)``."""
        extension, field = self._extension, self.field
        if extension.e * k == 1 or extension.top.bits < _ARRAY_NORM_BITS:
            return field.norm(x, extension.e * k)
        return field.elements(_norm_on_arrays(extension, field.digits([x]), k))[0]

    def _element_of_norm(self, k: int, norm: FieldElement) -> FieldElement:
        """
        Return an element that has this norm to ``GF(q^k)``, and depends on nothing else.

        The norm is a power map, so this takes a root. A search would be too long for a large ``q``.
        """
        q, n = self._extension.p**self._extension.e, self._extension.n
        units = q**k - 1
        exponent = (q**n - 1) // units
        # The part of the exponent that is prime to `units` is inverted. The other primes divide
        # n / k, so they are small, and their roots are taken one at a time.
        small_primes = []
        for prime in map(int, prime_divisors(gcd(exponent, units))):
            while exponent % prime == 0:
                exponent //= prime
                small_primes.append(prime)
        x = self.field.power(norm, pow(exponent, -1, units))
        for prime in small_primes:
            x = self.field.least_root(x, prime)
        return x


@lru_cache(thresholds.CACHED_FIELDS)
def fixed_modules(extension: Extension) -> FixedModules:
    """Return the fixed modules over a field."""
    return FixedModules(extension)


def _scale(extension: Extension, g: Generator) -> tuple[int, FieldElement]:
    """Return the gcd ``d`` of the indices of the nonzero terms, and the scale of the module."""
    d, *others = [i for i in range(1, len(g)) if g[i]]
    w = g[d]
    for j in others:
        # An isomorphism multiplies w by c_d, and v by c_j.
        v = g[j]
        while j % d:
            while j > d:
                j -= d
                v /= _conjugate(extension, w, j)
            d, j, w, v = j, d, v, w
    return d, w


def _rescaled(extension: Extension, g: Generator, d: int, c_d: FieldElement) -> Generator:
    """Return the image of ``g`` under an isomorphism ``c`` with ``c^(q^d - 1) = c_d``."""
    image = list(g)
    c_i = conjugate = c_d
    for i in range(d, len(g), d):
        if i > d:
            conjugate = _conjugate(extension, conjugate, d)
            c_i *= conjugate
        image[i] *= c_i
    return image


def _conjugate(extension: Extension, x: FieldElement, k: int) -> FieldElement:
    """Return ``x^(q^k)``."""
    return x ** (extension.p ** (extension.e * (k % extension.n)))


def _has_norm_one(extension: Extension, w: FieldElement, k: int) -> bool:
    """Tell whether an element of ``L`` has norm 1 over the subfield ``GF(q^k)``."""
    q, n = extension.p**extension.e, extension.n
    if q**k == 2:
        return True
    top = extension.top
    if not ore_costs(extension).prefers_array_values(1, 1, n) and top.bits < _ARRAY_NORM_BITS:
        return (w ** ((q**n - 1) // (q**k - 1))).is_one()
    constant, *others = _norm_on_arrays(extension, top.digits([w]), k)[0].tolist()
    return constant == 1 and not any(others)


def _norm_on_arrays(extension: Extension, x: Digits, k: int) -> Digits:
    """Return the norms to ``GF(q^k)`` of some elements of ``L``, as digits."""

    def norm(field: Field) -> Digits:
        return field.decode(field.product(field.conjugates(field.encode(x), extension.n // k, k)))

    return extension.compute(norm, Work(1, 4))
