r"""
The lines of an eigenspace of the Frobenius `\pi` in the torsion `\phi[\ell]`, for a prime `\ell`.

The eigenspace `V` is a vector space over `A / \ell`. Its points lie in an extension of `L`, which
is never built. Instead a subspace is given by the Ore polynomial over `L` whose kernel it is, and
`h` is the polynomial of `V` itself. In every function, ``motive`` is taken modulo `\ell`.

**Theorem.** Since `\pi` is a scalar on `V`, it commutes with every `A`-linear map from `V` to `V`.
So each such map is a polynomial `v` over `L`, taken modulo `h`, with `\phi_T v = v \phi_T` there.
``commutant.py`` finds them.
If one line is the kernel of `u`, the others are its images under these maps. The image under `v`
is the kernel of the `w` for which `wv` is the left lcm of `u` and `v`.
"""

from collections.abc import Iterator
from itertools import count, product

import numpy as np

from ..arithmetic.arrays import Digits, Elements
from ..arithmetic.linear import rows
from ..arithmetic.linear.matrices import Span, matrix
from .commutant import commutant
from .motive import Motive, padded


def line_count(motive: Motive, h: Elements) -> int:
    """Return the number of lines in the kernel of ``h``."""
    size = motive.field.q ** int(motive.a.degree())
    return (size ** _dimension(motive, h) - 1) // (size - 1)


def lines(motive: Motive, h: Elements) -> Iterator[Elements]:
    """Yield the monic Ore polynomial of each line in the kernel of ``h``."""
    if _dimension(motive, h) == 1:
        yield h
        return
    endomorphisms = _endomorphisms(motive, h)
    u = _first_line(motive, h, endomorphisms)
    for v in _embeddings(motive, u, endomorphisms):
        _, (_, w) = motive.algebra.euclid(v, u, 1)
        yield motive.algebra.monic(w)[0]


def _dimension(motive: Motive, h: Elements) -> int:
    return (len(h) - 1) // int(motive.a.degree())


def _endomorphisms(motive: Motive, h: Elements) -> Digits:
    """Return a basis over ``GF(p)`` of the ``v`` modulo ``h`` that commute there with ``phi_T``."""
    field, size = motive.field, len(h) - 1
    tau = np.array([field.zeros(), field.ones()])
    times_tau = _orbit(motive, tau, field.ones(1), h, size + 1)[1:]
    times_T = _orbit(motive, tau, motive.g, h, size)
    dimension = _dimension(motive, h) * size * motive.extension.e
    return commutant(motive, times_tau, times_T, dimension)


def _first_line(motive: Motive, h: Elements, endomorphisms: Digits) -> Elements:
    """Return one line, by trying the kernels of random endomorphisms: about ``|A / l|`` tries."""
    p = motive.field.p
    choices = (rows.random_combinations(p, endomorphisms, 1, seed)[0] for seed in count())
    kernels = (motive.algebra.gcd(h, _polynomial(motive, v)) for v in choices)
    return next(u for u in kernels if _dimension(motive, u) == 1)


def _embeddings(motive: Motive, u: Elements, endomorphisms: Digits) -> Iterator[Elements]:
    """Yield the nonzero maps from the kernel of ``u`` to the eigenspace, one for each image."""
    field, p = motive.field, motive.field.p
    degree = len(u) - 1
    span = Span(p, degree * field.degree)
    earlier = rows.zeros(p, 0, degree, field.degree)  # a basis of the maps so far
    for endomorphism in endomorphisms:
        v = _remainder(motive, _polynomial(motive, endomorphism), u)
        digits = field.decode(v[None])
        _, outside = span.solve(field.as_rows(v[None]))
        if outside.is_zero():
            continue
        # Up to a scalar, the new maps are v plus any earlier one.
        terms = np.concatenate([digits, earlier])
        for c in product(range(p), repeat=len(earlier)):  # limits.ISOGENIES bounds this
            yield _polynomial(motive, rows.combinations(p, np.array([[1, *c]]), terms)[0])
        multiples = motive.extension.multiples(field, _orbit(motive, motive.g, v, u, degree))
        span.extend(matrix(p, rows.flat(multiples)))
        earlier = np.concatenate([earlier, multiples])


def _orbit(motive: Motive, a: Elements, b: Elements, h: Elements, length: int) -> Elements:
    """Return the remainders modulo ``h`` of ``b, a b, a^2 b, ...``."""
    algebra = motive.algebra
    orbit = [_remainder(motive, algebra.trimmed(b), h)]
    while len(orbit) < length:
        multiple = algebra.product(a, algebra.trimmed(orbit[-1]))
        orbit.append(_remainder(motive, multiple, h))
    return np.array(orbit)


def _remainder(motive: Motive, a: Elements, h: Elements) -> Elements:
    """Return the remainder, with zeros up to the degree of ``h``."""
    _, rest = motive.algebra.divide(a, h)
    return padded(motive.field, rest, len(h) - 1)


def _polynomial(motive: Motive, digits: Digits) -> Elements:
    return motive.algebra.trimmed(motive.field.encode(digits))
