r"""
The ring `\GF{q}[T]`, on batches: arrays indexed by the power of `T`, the digit and the polynomial.

No function changes its arguments, but a result may share memory with one.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.arithmetic.polynomials.ring import degrees, product
    sage: from sage_drinfeld.arithmetic.polynomials.scalars import Scalars
    sage: F = Scalars(3r, (0r, 1r))
    sage: f = np.array([[[1, 2]], [[1, 0]]], F.dtype)  # T + 1 and 2
    sage: product(F, f, f)[:, 0].T.tolist(), degrees(f).tolist()
    ([[1, 2, 1], [1, 0, 0]], [1, 0])
"""

from collections.abc import Sequence

import numpy as np

from ..arrays import Digits, digit_type
from ..field import Description
from ..series.ring import SeriesRing
from .scalars import Batch, Scalars

#: The schoolbook method serves while the digits of the shorter factor's terms take so many bytes.
SCHOOLBOOK_BYTES = 128


def trimmed(f: Batch) -> Batch:
    """Drop the highest powers of ``T`` that no polynomial has."""
    length, step = len(f), 1
    while length > 1:  # the step doubles while it finds zeros, and starts again where it fails
        step = min(step, length - 1)
        if not f[length - step : length].any():
            length, step = length - step, 2 * step
        elif step > 1:
            step = 1
        else:
            break
    return f[:length]


def padded(f: Batch, length: int) -> Batch:
    """Return a new batch of this length, which must not be below that of ``f``."""
    longer = np.zeros((length, *f.shape[1:]), f.dtype)
    longer[: len(f)] = f
    return longer


def shifted(f: Batch, k: int) -> Batch:
    """Return the products by ``T^k``."""
    return np.concatenate([np.zeros((k, *f.shape[1:]), f.dtype), f])


def concatenated(batches: Sequence[Batch], axis: int = -1) -> Batch:
    """Join batches of any lengths along an axis."""
    length = max(map(len, batches))
    return np.concatenate([f if len(f) == length else padded(f, length) for f in batches], axis)


def selected(f: Batch, positions: Digits) -> Batch:
    """Return the polynomials, or the matrices, at these positions of the last axis."""
    return trimmed(f.take(positions, -1))


def replaced(f: Batch, positions: Digits, g: Batch) -> Batch:
    """Return ``f``, but with the polynomials ``g`` at these positions of its last axis."""
    result = padded(f, max(len(f), len(g)))
    result[..., positions] = padded(g, len(result))
    return result


def is_nonzero(f: Batch) -> Digits:
    """Tell which polynomials are not zero."""
    return np.asarray((f[0, 0] if f.shape[:2] == (1, 1) else f.max(axis=(0, 1))) != 0)


def degrees(f: Batch) -> Digits:
    """Return the degrees, as narrow signed integers. That of zero is -1."""
    lengths = np.arange(1, len(f) + 1, dtype=np.min_scalar_type(-2 * len(f) - 2))
    has_term = (f[:, 0] if f.shape[1] == 1 else f.max(axis=1)) != 0
    return (has_term.view(np.int8) * lengths.reshape(-1, *[1] * (f.ndim - 2))).max(axis=0) - 1


def leading_coefficients(f: Batch) -> Batch:
    """Return the leading coefficients. That of zero is 0."""
    powers = np.arange(len(f)).reshape(-1, *[1] * (f.ndim - 1))
    d = degrees(f)
    return (f * (powers.astype(d.dtype) == d)).max(axis=0, keepdims=True)


def with_one_for_zero(F: Scalars, f: Batch) -> Batch:
    """Replace each zero polynomial by 1."""
    return (
        f if (nonzero := is_nonzero(f)).all() else add(F, f, F.integer(1, *f.shape[2:]) * ~nonzero)
    )


def monic(F: Scalars, f: Batch) -> Batch:
    """Divide each polynomial by its leading coefficient. Zero stays zero."""
    return f if F.q == 2 else F.scaled(f, F.inverse(with_one_for_zero(F, leading_coefficients(f))))


def add(F: Scalars, f: Batch, g: Batch) -> Batch:
    """Return the sums."""
    total = F.zeros(max(len(f), len(g)), *np.broadcast_shapes(f.shape[2:], g.shape[2:]))
    total[: len(f)] = f
    total[: len(g)] += g
    return trimmed(F.reduce(total))


def negative(F: Scalars, f: Batch) -> Batch:
    """Return the opposites."""
    return f if F.p == 2 else F.reduce(F.p - f)


def subtract(F: Scalars, f: Batch, g: Batch) -> Batch:
    """Return the differences."""
    return add(F, f, F.p - g)


def product(F: Scalars, f: Batch, g: Batch) -> Batch:
    """Return the products. Unless both factors are long, this is the schoolbook method."""
    if len(f) < len(g):
        f, g = g, f
    exponents = np.flatnonzero(g.max(axis=tuple(range(1, g.ndim)), initial=0)).tolist()
    if len(exponents) * F.dtype.itemsize > SCHOOLBOOK_BYTES and f.size and g.size:
        return trimmed(_product_of_series(F, f, g))
    total = F.zeros(len(f) + len(g) - 1, *np.broadcast_shapes(f.shape[2:], g.shape[2:]))
    multiples = F.multiples(f)
    for terms, i in enumerate(exponents, start=1):
        F.add_product(total[i : i + len(f)], multiples, g[i : i + 1])
        if terms % F.room == 0:
            F.reduce(total[i : i + len(f)])
    return trimmed(F.reduce(total))


def _product_of_series(F: Scalars, f: Batch, g: Batch) -> Batch:
    R = SeriesRing(Description(F.p, F.modulus, 1), len(f) + len(g) - 1)
    x, y = (R.series(np.moveaxis(h, (0, 1), (-2, -1)).astype(digit_type(F.p))) for h in (f, g))
    return np.moveaxis(R.coefficients(R.mul(x, y)), (-2, -1), (0, 1)).astype(F.dtype, "C")


def differ(f: Batch, g: Batch) -> Digits:
    """Tell which polynomials are unequal."""
    if len(f) < len(g):
        f, g = g, f
    in_low_terms = (f[: len(g)] != g).any(axis=(0, 1))
    return np.asarray(in_low_terms | is_nonzero(f[len(g) :]) if len(f) > len(g) else in_low_terms)


def power(F: Scalars, f: Batch, exponent: int) -> Batch:
    """Raise to a power that is not negative."""
    result = F.integer(1, *f.shape[2:])
    for bit in bin(exponent)[2:]:
        result = product(F, result, result)
        if bit == "1":
            result = product(F, result, f)
    return result


def derivative(F: Scalars, f: Batch) -> Batch:
    """Return the derivatives with respect to ``T``."""
    exponents = np.array([i % F.p for i in range(len(f))], F.dtype)
    terms = F.reduce(f * exponents.reshape(-1, *[1] * (f.ndim - 1)))
    return trimmed(terms[1:]) if len(f) > 1 else terms


def values(F: Scalars, f: Batch, x: Batch) -> Batch:
    """Return the values of the polynomials ``f`` at ``x``, by Horner's rule."""
    value = F.zeros(1, *x.shape[2:])
    for coefficient in f[::-1, None]:
        value = add(F, product(F, value, x), coefficient)
    return value
