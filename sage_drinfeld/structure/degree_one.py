r"""
The isogenies whose kernel is `A / (T - c)`, from the roots of one polynomial over `L`.

Write `\phi_T = \gamma + g_1 \tau + \dots + g_r \tau^r`. Such an isogeny is a right factor
`\tau - u` of `\phi_T - c`, with `u \ne 0`. The remainder of that division is

.. MATH::

    (\gamma - c) + \sum_i g_i \, u^{(q^i - 1) / (q - 1)},

so the isogenies are its roots in `L`. Where that polynomial or the field is large, the method of
``isogenies.py`` for a prime of any degree is faster.
"""

from ..evaluation.digit_module import DigitModule
from ..support.types import FieldElement, Polynomial
from .isomorphisms import Generator, fixed_modules


class DegreeOne:
    """The isogenies of degree ``T - c`` from modules like ``phi``, in PARI's copy of ``L``."""

    def __init__(self, phi: DigitModule, prime: Polynomial) -> None:
        extension = phi.extension
        self.field, q = fixed_modules(extension).field, extension.p**extension.e
        self._q = self.field.exponent(q)
        self._exponents = [(q**i - 1) // (q - 1) for i in range(phi.rank + 1)]
        minus_c = extension.embedded(phi.function_ring.base.digits([prime[0]]))
        (self._gamma_minus_c,) = self.field.elements((phi.digits[:1] + minus_c) % extension.p)

    def roots(self, g: Generator, known: FieldElement | None = None) -> list[FieldElement]:
        """Return the ``u`` of the isogenies ``tau - u`` from ``g``, apart from a known one."""
        terms = dict(zip(self._exponents, [self._gamma_minus_c, *g[1:]], strict=True))
        return [u for u in self.field.roots(terms, known) if u]

    def codomain(self, g: Generator, u: FieldElement) -> Generator:
        """Return the ``h`` with ``h (tau - u) = (tau - u) g``, from its top coefficient down."""
        q, r = self._q, len(g) - 1
        conjugates = [u]
        for _ in range(r):
            conjugates.append(conjugates[-1] ** q)
        h = [*g[:r], g[r] ** q]
        for i in range(r, 1, -1):
            h[i - 1] = g[i - 1] ** q - u * g[i] + h[i] * conjugates[i]
        return h

    def dual_root(self, g: Generator, u: FieldElement) -> FieldElement | None:
        """
        Return the ``v`` for which ``tau - v`` leads from the codomain of ``tau - u`` back to the
        class of ``g``. Return ``None`` unless the rank is 2 and ``gamma`` is not ``c``.
        """
        if len(g) != 3 or not self._gamma_minus_c:
            return None
        # If g - c = v (tau - u), then the codomain is c + (tau - u) v, and v leads back to g.
        return self._gamma_minus_c / (u * g[2])


def by_roots(phi: DigitModule, prime: Polynomial) -> DegreeOne | None:
    """Return this method, or ``None`` if it does not apply or is the slower one."""
    if prime.degree() > 1:
        return None
    q = phi.extension.p**phi.extension.e
    degree = (q**phi.rank - 1) // (q - 1)
    is_quick = fixed_modules(phi.extension).field.finds_roots_quickly(degree)
    return DegreeOne(phi, prime) if is_quick else None
