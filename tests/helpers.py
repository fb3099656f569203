"""Fields, modules and independent answers for the tests."""

import itertools
import json
import subprocess
import sys
from concurrent.futures import Executor, Future
from pathlib import Path

import numpy as np
import sage.all
from sage.all import GF, Hom, PolynomialRing, Zmod, matrix
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic

from sage_drinfeld import DrinfeldModule
from sage_drinfeld.arithmetic.arrays import digit_type
from sage_drinfeld.arithmetic.backends.spectral.ring import SpectralRing

SageModule = sage.all.DrinfeldModule
DATA = Path(__file__).parent / "data"
METHODS = ("evaluation", "recurrence", "euclidean", "bsgs")
_serial = itertools.count()


def fresh(letter):
    """A name that no other field has, and so no coercion either."""
    return f"{letter}{next(_serial)}"


def fields(q, n):
    """Return ``A`` and ``L`` in the form that Sage's own class handles."""
    Fq = GF(q, "a")
    return Fq["T"], (Fq.extension(n, fresh("z")) if n > 1 else Fq)


def random_generator(A, L, r, m=None):
    """Random coefficients, whose first lies in the subfield of degree ``m`` and is not zero."""
    gamma = L._random_nonzero_element()
    if m is not None:
        gamma **= (L.cardinality() - 1) // (A.base_ring().cardinality() ** m - 1)
    return [gamma, *(L.random_element() for _ in range(r - 1)), L._random_nonzero_element()]


def random_module(q, n, r, m=None):
    A, L = fields(q, n)
    return DrinfeldModule(A, random_generator(A, L, r, m))


def plain(c):
    """An Ore coefficient as an element of ``L``, in every version of Sage."""
    return c.backend(force=True) if hasattr(c, "backend") else c


def random_element(L):
    return L(plain(L.one()).parent().random_element())


def random_unit(L):
    while not (x := random_element(L)):
        pass
    return x


def point_count(A, g):
    """The characteristic polynomial of ``phi_T`` on ``L``, by linear algebra alone."""
    Fq, L = A.base_ring(), g[0].parent()
    q = Fq.cardinality()
    if L.cardinality() == q:
        return A.gen() - Fq(sum(g))
    V, from_V, to_V = L.free_module(L.coerce_map_from(Fq), map=True)
    rows = []
    for v in V.basis():
        x, image = from_V(v), 0
        for c in g:
            image, x = image + c * x, x**q
        rows.append(to_V(image))
    return A(matrix(rows).charpoly().list())


def annihilates(phi, chi, u):
    """Whether ``chi(u) = 0`` in the Ore ring."""
    total = 0
    for a in reversed(chi.list()):
        total = total * u + phi(a)
    return total == 0


def vectors(name):
    return [json.loads(line) for line in (DATA / f"{name}.jsonl").read_text().splitlines()]


class Vector:
    """One known answer, as Sage objects."""

    def __init__(self, case):
        self.Fp = GF(case["p"])
        self.Fq, self.L = self.field(case["Fq_modulus"], "a"), self.field(case["L_modulus"], "z")
        if self.Fq.degree() > 1:
            image = self.element(self.L, case["a_in_L"])
            self.L.register_coercion(self.Fq.hom([image], self.L, check=False))
        self.A = self.Fq["T"]
        self.phi = DrinfeldModule(self.A, self.coefficients(case["phi_T"]))

    def field(self, modulus, letter):
        if len(modulus) == 2:
            return self.Fp
        order, f = (self.Fp.order(), len(modulus) - 1), self.Fp["x"](modulus)
        return GF(order, fresh(letter), modulus=f, check_irreducible=False)

    def element(self, field, digits):
        return field(self.Fp["x"](digits)) if field.degree() > 1 else field(sum(digits))

    def coefficients(self, rows):
        return [self.element(self.L, digits) for digits in rows]

    def charpoly(self, data):
        return self.A["X"]([self.A([self.element(self.Fq, c) for c in a]) for a in data])


FORMS = (
    "plain",
    "quotient",
    "tower",
    "nested",
    "residue",
    "modulus",
    "zmod",
    "sparse",
    "over",
    "pari",
    "ntl",
    "givaro",
    "tower base",
)


def irreducible(ring, n):
    while not (f := ring.gen() ** n + ring.random_element((-1, n - 1))).is_irreducible():
        pass
    return f


def written_as(form, q, n):
    """Return ``A`` and ``L`` in one of the ``FORMS``, or ``None`` if it does not apply."""
    Fq = GF(q, "a")
    p, e = Fq.characteristic(), Fq.degree()
    A = Fq["T"]
    if form == "plain":
        return fields(q, n)
    if form == "quotient":
        return A, A.quotient(irreducible(A, n), "t")
    if form == "tower":
        return A, Fq.extension(irreducible(Fq["x"], n), "t") if n > 1 else Fq
    if form == "nested" and n % 2 == 0:
        K = A.quotient(irreducible(A, 2), "s")
        # Sage factors over few fields, so take a modulus from below that stays irreducible.
        if n % 4:
            return A, K["x"].quotient(K["x"](irreducible(A, n // 2).list()), "t")
    if form == "residue" and e == 1:
        return A, A.residue_field(irreducible(A, n))
    if form == "zmod" and e == 1:
        A = Zmod(p)["T"]
        return A, Zmod(p) if n == 1 else GF((p, n), "z")
    if form == "sparse":
        return PolynomialRing(Fq, "T", sparse=True), fields(q, n)[1]
    if form == "over" and n > 1:
        return A, fields(q, n)[1].over(Fq)
    if form == "tower base" and e > 1:
        Fq = GF(p)["x"].quotient(Fq.modulus(), "a")
        if n == 1:
            return Fq["T"], Fq
        L = GF((p, e * n), fresh("z"))
        L.register_coercion(Hom(Fq, L)([Fq.modulus().any_root(L)]))
        return Fq["T"], L
    options = {
        "modulus": {"modulus": irreducible(GF(p)["x"], n * e)},
        "pari": {"impl": "pari_ffelt"},
        "ntl": {"impl": "ntl"} if p == 2 else None,
        "givaro": {"impl": "givaro"} if q**n < 2**16 else None,
    }.get(form)
    if options and n * e > 1:
        L = GF((p, n * e), fresh("z"), **options)
        if e > 1:
            L.register_coercion(Fq.hom([Fq.modulus().any_root(L)], L))
        return A, L
    return None


def isomorphisms(Fq, L):
    """Return maps to plain copies of two fields, from Sage's root finding and not the package."""
    p, q = Fq.characteristic(), Fq.cardinality()
    clean_Fq, clean_L = GF(q, "a"), GF(L.cardinality(), fresh("w"))

    def embedding(field, target):
        is_quotient = isinstance(field, PolynomialQuotientRing_generic)
        if field.cardinality() == p and not is_quotient:
            return lambda c: target(int(c))
        inner = embedding(field.base_ring(), target) if is_quotient else target
        ring = target["x"]
        root = ring([inner(c) for c in field.modulus()]).roots(multiplicities=False)[0]
        lift = (lambda c: c.lift()) if is_quotient else (lambda c: c.polynomial())
        return lambda c: sum((inner(d) * root**i for i, d in enumerate(lift(c))), target.zero())

    on_Fq, on_L = embedding(Fq, clean_Fq), embedding(L, clean_L)
    if q > p:
        a = next(c for c in Fq if on_Fq(c) == clean_Fq.gen())
        clean_L.register_coercion(clean_Fq.hom([on_L(L(a))], clean_L))
    return on_Fq, on_L


def clean_form(A, g):
    """Return ``A`` and ``g`` over plain fields, and the map between the rings ``A[X]``."""
    on_Fq, on_L = isomorphisms(A.base_ring(), plain(g[0]).parent())
    clean_A = on_Fq(A.base_ring().one()).parent()["T"]

    def on_charpolys(chi):
        return clean_A["X"]([clean_A([on_Fq(c) for c in a.list()]) for a in chi.list()])

    return clean_A, [on_L(plain(c)) for c in g], on_charpolys


def expected_charpoly(A, g):
    """Sage's answer, or where its class has none, one from a closed form or a shift of ``T``."""
    L, X, T = g[0].parent(), A["X"].gen(), A.gen()
    Fq = A.base_ring()
    if L.cardinality() == Fq.cardinality():  # tau is the Frobenius, so phi_T(X) = T
        back = {L(c): c for c in Fq}.get if Fq.degree() > 1 else Fq
        return (sum(back(c) * X**i for i, c in enumerate(g)) - T) * A(~back(g[-1]))
    shift = 0 if g[0] else 1  # Sage 10.6 refuses a zero constant coefficient
    chi = SageModule(A, [g[0] + shift, *g[1:]]).frobenius_charpoly(algorithm="crystalline")
    return chi.parent()([a(T + shift) for a in chi])


def digits(polynomials, p, length):
    rows = [[int(c) for c in f.padded_list(length)] for f in polynomials]
    return np.array(rows, digit_type(p))


class Quotient:
    """A ring, beside the same ring in Sage."""

    def __init__(self, p, N, modulus=None, kind=SpectralRing):
        self.p, self.N, self.R = p, N, GF(p)["z"]
        self.f = self.R.gen() ** N + self.random() if modulus is None else self.R(modulus)
        self.ring = kind(p, tuple(map(int, self.f.list())))

    def random(self):
        return self.R([self.R.base_ring().random_element() for _ in range(self.N)])

    def encode(self, polynomials):
        return self.ring.encode(digits(polynomials, self.p, self.N))

    def decode(self, x):
        return [self.R(row) for row in self.ring.decode(x).reshape(-1, self.N).tolist()]


class Lazy(Executor):
    """Runs a task only when its result is asked for."""

    def __init__(self):
        self.futures = []

    def submit(self, function, *arguments):
        future = Future()
        future.result = lambda: future.set_result(None) or function(*arguments)
        self.futures.append(future)
        return future


def check_eigenvectors(M):
    """Each is one, by plain sums, and every eigenvalue has some."""
    spaces = M.eigenvectors_right()
    assert sum(multiplicity for _, _, multiplicity in spaces) == M.nrows()
    for value, basis, multiplicity in spaces:
        E = value.parent()
        assert 1 <= len(basis) <= multiplicity
        for v in basis:
            images = [sum(E(plain(c)) * x for c, x in zip(row, v, strict=True)) for row in M.rows()]
            assert any(v) and images == [value * x for x in v]


def run_python(code, **options):
    """Run code in a new process, and return what it prints."""
    done = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, timeout=300, **options
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()
