r"""
Irreducibility and squarefree parts in `\GF{q}[T]`, on batches of polynomials.

A batch is an array indexed by the power of `T`, the digit (a coordinate over `\GF{p}`) and the
polynomial. Nothing is factored.
"""

import numpy as np

from ..arrays import Digits
from .chunks import chunks, in_chunks
from .euclid import Divisor, gcd
from .ring import (
    degrees,
    derivative,
    is_nonzero,
    monic,
    padded,
    product,
    replaced,
    shifted,
    subtract,
    trimmed,
    values,
)
from .scalars import Batch, Scalars


def is_squarefree(F: Scalars, f: Batch) -> Digits:
    """Tell which polynomials have no repeated factor. Zero is not squarefree."""
    return degrees(in_chunks(gcd, F, derivative(F, f), f)) == 0


def squarefree_part(F: Scalars, f: Batch) -> Batch:
    """
    Return the product of the monic primes that divide each polynomial an odd number of times.

    The quotient ``w`` of ``f`` by ``gcd(f, f')`` is squarefree. So the answer for ``f`` is the
    answer for that gcd, times ``w``, divided by the square of their gcd. Zero stays zero.
    """
    part = F.integer(1, f.shape[-1]) * is_nonzero(f)
    positions, rest = np.arange(f.shape[-1]), f
    while len(unfinished := np.flatnonzero(degrees(rest) > 0)):
        positions, rest = positions[unfinished], trimmed(rest.take(unfinished, -1))
        repeated = gcd(F, derivative(F, rest), rest)
        w, earlier = Divisor(F, repeated).quotient(rest), trimmed(part.take(positions, -1))
        common = Divisor(F, gcd(F, w, earlier))
        part = replaced(part, positions, product(F, common.quotient(w), common.quotient(earlier)))
        # Where w is constant, rest is a p-th power: a square, or a square times its p-th root.
        powers = np.flatnonzero(degrees(w) == 0)
        roots = F.integer(1, 1) if F.p == 2 else _pth_roots(F, repeated.take(powers, -1))
        rest = replaced(repeated, powers, roots)
    return monic(F, trimmed(part))


def _pth_roots(F: Scalars, f: Batch) -> Batch:
    """Return the ``p``-th roots of polynomials whose derivatives vanish."""
    return np.concatenate([F.power(c[None], F.q // F.p) for c in f[:: min(F.p, len(f))]])


def is_irreducible(F: Scalars, f: Batch) -> Digits:
    """Tell which polynomials are irreducible. Constants are not."""
    d = degrees(f)
    found = d == 1
    for n in range(2, len(f)):
        positions = np.flatnonzero(d == n)
        if not len(positions):
            continue
        g = f[: n + 1] if len(positions) == len(d) else f[: n + 1].take(positions, -1)
        if F.q <= 2 * n:  # two in three have a root, which costs far less to find
            has_root = [_has_root(F, g[..., c]) for c in chunks(F, len(positions), 4 * F.q)]
            rootless = np.flatnonzero(~np.concatenate(has_root))
            positions, g = positions[rootless], g.take(rootless, -1)
        for chunk in chunks(F, len(positions), n * n // 4) if len(positions) else ():
            found[positions[chunk]] = _passes_rabins_test(F, g[..., chunk])
    return found


def _has_root(F: Scalars, f: Batch) -> Digits:
    """Tell which polynomials have a root in ``GF(q)``, by trying every element."""
    return np.asarray(~is_nonzero(values(F, f[:, :, None], F.elements()[..., None])).all(axis=0))


def _passes_rabins_test(F: Scalars, f: Batch) -> Digits:
    """
    Tell which polynomials of one degree ``n > 1`` are irreducible.

    By Rabin's test, they divide ``T^(q^n) - T``, and are prime to ``T^(q^(n/l)) - T`` for each
    prime ``l`` that divides ``n``.
    """
    n, rows = len(f) - 1, _frobenius_matrix(F, f)
    T = shifted(F.integer(1, 1), 1)
    conjugates = [T, rows[1][0]]  # the residues of T^(q^k)
    while len(conjugates) <= n:
        image = F.zeros(n, f.shape[-1])
        for i, row in enumerate(rows):
            F.add_product(image, row, conjugates[-1][i : i + 1])
            if (i + 1) % F.room == 0:
                F.reduce(image)
        conjugates.append(F.reduce(image))
    passes = ~is_nonzero(subtract(F, conjugates[n], T))
    for ell in range(2, n + 1):
        if n % ell == 0 and all(ell % k for k in range(2, ell)):
            left = np.flatnonzero(passes)
            h = subtract(F, conjugates[n // ell].take(left, -1), T)
            passes[left] = degrees(gcd(F, h, f.take(left, -1))) == 0
    return passes


def _frobenius_matrix(F: Scalars, f: Batch) -> list[list[Batch]]:
    """
    Return the matrix of ``x -> x^q`` modulo polynomials ``f`` of one degree ``n``.

    Row ``i`` is the residue of ``T^(q i)``, given by its products with the basis of ``GF(q)``.
    """
    n, residue = len(f) - 1, Divisor(F, f).remainder
    rows = [F.integer(1, f.shape[-1])]
    if F.q <= 2 * n:  # a product by T^q is then quickest as a shift
        while len(rows) < n:
            rows.append(residue(shifted(rows[-1], F.q)))
    else:
        image = rows[0]
        for bit in bin(F.q)[2:]:
            image = residue(shifted(product(F, image, image), int(bit)))
        while len(rows) < n:
            rows.append(residue(product(F, image, rows[-1])))
    return [F.multiples(padded(row, n)) for row in rows]
