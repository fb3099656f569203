"""L-series from their definitions, in plain Sage. Each takes ``g = [g_1, ..., g_r]``."""

from functools import cache

from helpers import expected_charpoly, fresh
from sage.all import Infinity, PowerSeriesRing, matrix, prod

from sage_drinfeld import DrinfeldModule


def module(g):
    A = g[0].parent()
    return DrinfeldModule(A, [A.gen(), *g])


@cache
def primes_with_roots(A, n):
    """The monic primes of degree ``n``, each with a root in one field."""
    Fq = A.base_ring()
    L = Fq.extension(n, fresh("z")) if n > 1 else Fq
    primes = (f for f in A.polynomials(of_degree=n) if f.is_monic() and f.is_irreducible())
    return [(f, L["x"](f.list()).roots()[0][0]) for f in primes]


def euler_factors(g, top):
    """Each prime up to a degree where the rank is not 0, with its polynomial from Sage's class."""
    A, found = g[0].parent(), []
    for prime, t in (pair for n in range(1, top + 1) for pair in primes_with_roots(A, n)):
        if reduced := t.parent()["x"]([t.parent()["x"](c.list())(t) for c in g]).list():
            found.append((prime, expected_charpoly(A, [t, *reduced])))
    return found


def expansion(x, place, ring, prec):
    """An element of ``Fq(T)`` as a series at a place, where it must have no pole."""
    a, b, u = x.numerator(), x.denominator(), ring.gen()
    if place is Infinity:
        return (
            (ring(a.reverse(b.degree()).list(), prec) / ring(b.reverse().list(), prec))
            if a
            else ring(0, prec)
        )
    k = ring.base_ring()
    T = (u + (k.gen() if place.degree() > 1 else -place[0])).add_bigoh(prec)

    def at(f):
        value = ring(0, prec)
        for c in reversed(f.list()):
            value = value * T + k(c)
        return value

    return at(a) * ~at(b)


def euler_product(factors, s, top, without=None):
    """The coefficients in ``Fq(T)`` of ``z^0, ..., z^top``."""
    product = [1] + [0] * top
    for prime, chi in factors:
        if prime != without:
            terms = [
                c * prime.parent().fraction_field()(prime) ** (-s * i) / chi[0]
                for i, c in enumerate(chi)
            ]
            for n in range(top + 1):  # divide by the sum of the terms[i] z^(i deg)
                earlier = product[n :: -prime.degree()][1:]
                product[n] -= sum(a * b for a, b in zip(terms[1:], earlier, strict=False))
    return product


def check_against_euler_product(g, place, prec, s, top):
    psi, K = module(g), g[0].parent().fraction_field()
    expected = list(map(K, euler_product(euler_factors(g, top), s, top, place)))
    L, value = psi.lseries(place, prec, s), psi.lvalue(place, prec, s)
    assert value == sum(L.list())
    if place is Infinity and s < 0:
        assert L.padded_list(top + 1 + L.degree())[: top + 1] == expected
        assert L.parent() is g[0].parent()["z"] and value.parent() is g[0].parent()
        return
    assert {c.prec() for c in [*L.list(), value]} == {prec}
    for i, x in enumerate(expected):
        assert L[i].padded_list(prec) == expansion(x, place, L.base_ring(), prec).padded_list(prec)


def logarithm(g, count):
    """The first coefficients of the logarithm, from ``log(phi_T(x)) = T log(x)``."""
    T, q = g[0].parent().fraction_field().gen(), g[0].base_ring().cardinality()
    found = [T**0]
    for n in range(1, count):
        terms = (found[n - i] * c**q ** (n - i) for i, c in enumerate(g[:n], start=1))
        found.append(sum(terms) / (T - T**q**n))
    return found


def class_module(g):
    """The invariants of ``u, ..., u^(k-1)`` modulo the relations ``T x = phi_T(x)``, by Sage."""
    A, q = g[0].parent(), g[0].base_ring().cardinality()
    T, k = A.gen(), 2 + max(c.degree() // (q**i - 1) for i, c in enumerate(g, 1))  # one to spare

    def entry(j, n):
        terms = (c[j * q**i - n] for i, c in enumerate([T, *g]) if j * q**i >= n)
        return A(sum(terms)) - (n == j) * T

    relations = matrix(A, k, k - 1, lambda j, n: entry(j + 1, n + 1))
    return tuple(d.monic() for d in relations.elementary_divisors() if d.degree() > 0)


def check_class_formula(g, spare=6):
    """With the exact exponential, ``exp(L / h)`` is the unit up to a small error."""
    psi, A, q = module(g), g[0].parent(), g[0].base_ring().cardinality()
    h, T = prod(psi.class_module_invariants(), A.one()), A.fraction_field().gen()
    assert psi.class_module_invariants() == class_module(g)

    def degree(n):
        return e[n].numerator().degree() - e[n].denominator().degree() - q**n * h.degree()

    e, small = [T**0], 0
    while small < len(g) or q ** len(e) <= max(c.degree() for c in g):
        n = len(e)
        e.append(sum(c * e[n - i] ** q**i for i, c in enumerate(g[:n], 1)) / (T**q**n - T))
        small = small + 1 if not e[n] or degree(n) < -spare else 0
    counted = [n for n in range(len(e)) if e[n] and degree(n) >= -spare]
    top = max([0, psi.taelman_unit().degree(), *map(degree, counted)])
    prec = top + spare
    R = PowerSeriesRing(A.base_ring(), "u")
    x = psi.lvalue(prec=prec) * expansion(T ** h.degree() / h, Infinity, R, prec)
    total = R(0, prec)
    for n in counted:
        power = R(x.polynomial().power_trunc(q**n, prec), prec)
        total += expansion(e[n] / T ** (q**n * h.degree() + top), Infinity, R, prec) * power
    expected = expansion(psi.taelman_unit() / T**top, Infinity, R, prec)
    assert total.padded_list(prec) == expected.padded_list(prec)


def wieferich_primes(g, degree, base):
    """By Horner's rule on Sage's polynomials, modulo the square of each prime."""
    T, q, found = g[0].parent().gen(), g[0].base_ring().cardinality(), []
    for prime, chi in euler_factors(g, degree):
        if prime.degree() == degree and g[-1] % prime:
            x, square = 0 * T, prime**2
            for c in reversed(chi(1).list()):
                terms = (a * pow(x, q**i, square) for i, a in enumerate([T, *g]))
                x = (sum(terms) + c * base) % square
            found += [prime] * (not x)
    return sorted(found)
