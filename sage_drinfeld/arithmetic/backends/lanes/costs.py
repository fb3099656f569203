r"""
Which kind of digit the lanes use, when they beat the other back ends, and how large a batch is.

The folder's ``__init__.py`` defines lanes and tiles. A *kind* of digit is named by a NumPy type:
``BITS``, ``TRITS``, or that of 16-bit integers, floats or doubles.

With 16-bit integers, a sum `x < 2^{16}` is reduced with the high half of
`x \lfloor 2^{16} / p \rfloor`. That is the quotient by `p`, or one less, so one comparison finishes
the work.

In floating point it is reduced by rounding `(x - h) / p`, where `h = (p - 1) / 2`. That
quotient is at least `1 / 2p` from a half-integer. The reciprocal of `p` and the product with it
each err by one part in `2^b`, where `b` is 24 for floats and 53 for doubles. So the rounding is
right while `x < 2^{b - 2}`.

Below, the field has degree ``degree`` over ``GF(p)`` and ``n`` over ``GF(q)``, and ``r`` is the
rank. ``python -m benchmarks cutoffs`` times both sides of each choice that is made here.
"""

import sys

import numpy as np

#: The kinds for ``p = 2`` and ``p = 3``. A digit is ``p - 1`` bits, each in a register of its own.
BITS, TRITS = np.uint32, np.uint64
#: For each other kind, the bound under which a sum is reduced exactly.
EXACT_SUMS: dict[type, int] = {np.uint16: 2**16, np.float32: 2**22, np.float64: 2**51}
#: The largest degree for each kind, narrowest kind first. Lanes take ``n`` steps with schoolbook
#: products, so in a larger field the other back ends win, with giant steps and faster products.
DEGREES: dict[type, int] = {BITS: 192, TRITS: 256, np.uint16: 256, np.float32: 160, np.float64: 88}
#: For each kind, the ``(a, b)`` such that the largest rank is ``max(a, b (n - 1))``. Lanes use a
#: matrix of size ``r``. In a higher rank the other back ends win, since they use one of size ``n``.
RANKS: dict[type, tuple[int, float]] = {
    BITS: (26, 5.5),
    TRITS: (26, 11),
    np.uint16: (10, 5.3),
    np.float32: (9, 5),
    np.float64: (7, 3.95),
}
#: In a field of fewer elements than ``SMALL_FIELD``, Krylov's method fails for some member of most
#: batches. Berkowitz's method then takes ``r^4 / 4`` products, and loses past the rank ``RANK``.
SMALL_FIELD = 2**18
RANK = 48
#: The bytes that hold one element for each member of a batch, up to rank 4. A matrix of such arrays
#: should stay in cache, so a batch of a higher rank is smaller.
BATCH_BYTES = 3 * 2**16
#: The products of registers that a batch of several tiles may take. Ctrl-C waits for a batch.
BATCH_PRODUCTS = 2**26
#: The products of registers that one tile may take, about a third of a second. A tile cannot be
#: cut, so past this limit lanes are not used even though they are faster: Ctrl-C, and a user who
#: wants only a few modules, would wait too long.
TILE_PRODUCTS = 2**30


def planes(kind: type) -> int:
    """Return how many registers hold one digit of each element of a tile."""
    return 2 if kind is TRITS else 1


def exact_terms(kind: type, p: int, degree: int) -> int:
    """Return how many products in the field one sum may have, with this kind of digit."""
    if kind in (BITS, TRITS):  # they are always reduced
        return sys.maxsize if p == planes(kind) + 1 else 0
    if kind is np.uint16 and p > 127:  # a digit must fit a signed byte
        return 0
    # The remainder by the polynomial of the field adds as much as one more product.
    return (EXACT_SUMS[kind] - 1) // (degree * (p - 1) ** 2) - 1


def lane_type(p: int, degree: int, terms: int) -> type | None:
    """Return the narrowest kind of digit for sums of ``terms`` products, if there is one."""
    return next((kind for kind in DEGREES if exact_terms(kind, p, degree) >= terms), None)


def are_fastest(kind: type, p: int, degree: int, n: int, r: int) -> bool:
    """Tell whether lanes beat the other back ends, on thousands of modules."""
    a, b = RANKS[kind]
    if degree > DEGREES[kind] or r > max(a, b * (n - 1)):
        return False
    return r <= RANK or p**degree >= SMALL_FIELD


def pays(kind: type, p: int, degree: int, n: int, r: int) -> bool:
    """Tell whether lanes should be used: they are the fastest, and one tile is soon done."""
    is_short = _register_products(kind, degree, n, r) <= TILE_PRODUCTS
    return is_short and are_fastest(kind, p, degree, n, r)


def _register_products(kind: type, degree: int, n: int, r: int) -> int:
    """Estimate the products of registers for the Frobenius polynomials of one tile of modules."""
    charpoly = min(r**4 // 4, 3 * r**3)  # by Berkowitz's method, or by Krylov's
    return (n * (r + 1) ** 2 + charpoly + 20) * (planes(kind) * (degree + 2)) ** 2


def batch_tiles(kind: type, degree: int, n: int, r: int, register: int) -> int:
    """Return how many tiles of modules make a batch, when a register has ``register`` bytes."""
    in_cache = BATCH_BYTES * 16 // max(16, r * r) // (degree * planes(kind) * register)
    return max(1, min(in_cache, BATCH_PRODUCTS // _register_products(kind, degree, n, r)))


def seconds(kind: type, degree: int, n: int, r: int, lanes: int) -> float:
    """Estimate the time for one module, when a register has ``lanes`` lanes."""
    return 3e-9 * (degree + 8) * r + 4e-10 * _register_products(kind, degree, n, r) / lanes
