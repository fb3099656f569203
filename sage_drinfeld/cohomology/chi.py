r"""
Sections 5.2 and 6.4: the map `\chi_k : W_k \to \GF{q}[y] / \mathfrak{p}(y)^k`.

Here `W_k = L[y] / (y - \gamma)^k`, and `\mathfrak{p}` is the minimal polynomial of `\gamma` over
`\GF{q}`. The map sends the class of each `a \in \GF{q}[y]` to `a` modulo `\mathfrak{p}^k`. So it
recovers the coefficients of a characteristic polynomial that was computed over `W_k`.

It has two steps. Write `L = \GF{q}[x, t] / (\mathfrak{p}(x), g(x, t))`, where `x` is `\gamma` and
`t` generates `L`, and keep the part of degree 0 in `t`. Then apply the *tangling map*, which sends
`x` to the root of `\mathfrak{p}` in `\GF{q}[y] / \mathfrak{p}(y)^k` that is congruent to `y` modulo
`\mathfrak{p}(y)`.
"""

from collections.abc import Callable, Sequence

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..fields.extension import Extension
from ..support.settings import without_blas_threads
from ..support.types import FieldElement, Polynomial
from ..support.versions import on_one_core


class Bivariate:
    r"""
    The field `L`, with the basis `x^i t^j` over `\GF{q}`, for `i < m` and `j < n / m`.

    Here `x` is ``gamma``, which has degree `m` over `\GF{q}`.

    EXAMPLES::

        sage: from sage_drinfeld.cohomology.chi import Bivariate
        sage: from sage_drinfeld.fields.extension import extension_of
        sage: L.<t> = GF(5^4)
        sage: Bivariate(extension_of(GF(5), L), t^3 + t^2 + t + 3, t).characteristic
        y^2 + 4*y + 2
    """

    def __init__(self, extension: Extension, gamma: FieldElement, t: FieldElement) -> None:
        """``t`` must generate ``L`` over ``GF(q)``."""
        self.ring = PolynomialRing(extension.Fq, "y")
        self.m = m = degree(extension, gamma)
        self._Fq, self._e = extension.Fq, extension.e
        self._vector: Callable[[FieldElement], Sequence[FieldElement]] = lambda c: [c]
        if extension.L.degree() > 1:
            # Coordinates are over GF(p), so that only those of t^0 need converting to GF(q).
            basis = _basis(extension, gamma, m, t)
            self._vector = on_one_core(lambda: extension.L.free_module(None, basis, map=True)[2])
        #: The minimal polynomial of ``gamma``.
        self.characteristic = self.ring.gen() ** m - self.constant_part(gamma**m)

    def constant_part(self, c: FieldElement) -> Polynomial:
        """Return the coefficient of ``t^0`` in ``c``: a polynomial in ``x``, written in ``y``."""
        e, vector = self._e, without_blas_threads(lambda: self._vector(c))
        digits = list(vector[: self.m * e])
        return self.ring(
            digits if e == 1 else [self._Fq(digits[i * e : (i + 1) * e]) for i in range(self.m)]
        )


def _basis(
    extension: Extension, gamma: FieldElement, m: int, t: FieldElement
) -> list[FieldElement]:
    """Return a basis of ``L`` over ``GF(p)`` that begins with one of ``GF(q)(gamma)``."""
    scalars = extension.embed(extension.Fq.gen()).powers(extension.e)
    subfield = [x * a for x in gamma.powers(m) for a in scalars]
    return [y * x for y in t.powers(extension.n // m) for x in subfield]


class Chi:
    """The map ``chi_k``. It takes a representative in ``L[y]``, and returns one in ``GF(q)[y]``."""

    def __init__(self, field: Bivariate, k: int) -> None:
        p = field.characteristic
        self._field, self._modulus = field, p**k
        self._root_powers = [field.ring.one()]
        root = tangling_root(p, k)
        for _ in range(field.m - 1):
            self._root_powers.append(self._root_powers[-1] * root % self._modulus)

    def __call__(self, w: Polynomial) -> Polynomial:
        ring, parts = self._field.ring, [self._field.constant_part(c) for c in w.list()]
        terms = (ring([c[i] for c in parts]) * x for i, x in enumerate(self._root_powers))
        return sum(terms, ring.zero()) % self._modulus


def tangling_root(p: Polynomial, k: int) -> Polynomial:
    """
    Return the root of the prime polynomial ``p``, modulo ``p^k``, that is congruent to its
    variable.

    Newton's iteration divides only by the derivative of ``p``, so ``k`` may exceed the
    characteristic of the field.
    """
    root, precision = p.parent().gen(), 1
    while precision < k:
        precision = min(2 * precision, k)
        modulus, value, slope = p**precision, p.parent().zero(), p.parent().zero()
        for c in reversed(p.list()):
            value, slope = (value * root + c) % modulus, (slope * root + value) % modulus
        root = (root - value * slope.xgcd(modulus)[1]) % modulus
    return root


def degree(extension: Extension, x: FieldElement) -> int:
    """Return the degree of ``x`` over ``GF(q)``."""
    q, conjugate, m = extension.p**extension.e, x, 1
    while (conjugate := conjugate**q) != x:
        m += 1
    return m
