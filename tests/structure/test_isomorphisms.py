"""Isomorphisms, over the field and over its closure."""

import itertools

import pytest
import sage.all
from helpers import FORMS, fields, plain, random_generator, random_unit, written_as
from sage.all import GF

from sage_drinfeld import DrinfeldModule
from sage_drinfeld.fields.extension import extension_of
from sage_drinfeld.structure.isomorphisms import FixedModules


def test_isomorphisms_take_no_root():
    Fq = GF((2**255 - 19, 2), "a")
    A, L = Fq["T"], Fq.extension(Fq["x"].irreducible_element(2), "z")
    z = L.gen()
    phi = DrinfeldModule(A, [z, 1, z + 1])
    assert phi.is_isomorphic(phi.velu(z))
    assert not phi.is_isomorphic(DrinfeldModule(A, [z, 2, 2**2 * (z + 1)]))


@pytest.mark.parametrize("q, n", [(2, 4), (3, 3), (4, 2), (2, 6), (5, 1)])
@pytest.mark.parametrize("support", [[1], [2], [1, 2], [2, 3], [2, 4], [3, 5], [4, 6, 9]])
def test_isomorphisms_against_brute_force(q, n, support):
    A, L = fields(q, n)
    g = [L.gen()] + [random_unit(L) * (i in support) for i in range(1, support[-1] + 1)]
    phi, units = DrinfeldModule(A, g), [c for c in L if c]
    orbit = {tuple(x * c ** (q**i - 1) for i, x in enumerate(g)) for c in units}
    d = sage.all.gcd(support)
    twists = [tuple(x * w ** ((q**i - 1) // (q**d - 1)) for i, x in enumerate(g)) for w in units]
    for h in [*twists, *[(g[0], *(x * random_unit(L) for x in g[1:])) for _ in range(5)]]:
        psi = DrinfeldModule(A, h)
        assert phi.is_isomorphic(psi) == (h in orbit)
        assert phi.is_isomorphic(psi, absolutely=True) == (h in twists)


def test_isomorphisms_of_large_modules():
    A, L = fields(5, 90)
    g, c = random_generator(A, L, 3), random_unit(L)
    phi, w = (
        DrinfeldModule(A, g),
        next(x for x in L.gen().powers(9) + [c, c + 1, c + 2, c + 3] if x.norm() != 1),
    )
    assert phi.is_isomorphic(phi.velu(c))
    twist = DrinfeldModule(A, [x * w ** ((5**i - 1) // 4) for i, x in enumerate(g)])
    assert phi.is_isomorphic(twist, absolutely=True) and not phi.is_isomorphic(twist)


def fixing(A, L):
    """Return the map from coefficients to those of the fixed module, with nothing remembered."""
    extension = extension_of(A.base_ring(), L)
    fixed, top = FixedModules(extension), extension.top
    return lambda g: tuple(top.elements(fixed.digits(top.digits(g))))


def image(g, c, q):
    return tuple(x * c ** (q**i - 1) for i, x in enumerate(g))


@pytest.mark.parametrize(
    "q, n, r",
    [
        *[(q, n, 1) for q, n in [(2, 1), (7, 1), (3, 4), (5, 4), (7, 2), (7, 3), (4, 3), (9, 2)]],
        *[(q, n, 2) for q, n in [(2, 6), (3, 2), (4, 2), (5, 2)]],
        *[(q, n, 3) for q, n in [(2, 3), (3, 2), (5, 1)]],
        *[(q, n, 4) for q, n in [(2, 2), (2, 3), (3, 1)]],
    ],
)
def test_every_module_shares_its_fixed_module_with_its_class_alone(q, n, r):
    A, L = fields(q, n)
    fix, units, classes = fixing(A, L), [c for c in L if c], {}
    for *middle, last in itertools.product(*[list(L)] * (r - 1), units):
        g = (L.gen(), *middle, last)
        classes.setdefault(fix(g), set()).add(g)
    assert all(found == {image(g, c, q) for c in units} for g, found in classes.items())


@pytest.mark.parametrize("q, n", [(2, 6), (3, 4), (4, 3)])
@pytest.mark.parametrize("support", [[2], [3], [4], [2, 3], [2, 4], [3, 4], [1, 2, 4], [4, 6, 9]])
def test_the_fixed_modules_of_all_the_twists(q, n, support):
    A, L = fields(q, n)
    g = [L.gen()] + [random_unit(L) * (i in support) for i in range(1, support[-1] + 1)]
    fix, units, d, classes = fixing(A, L), [c for c in L if c], sage.all.gcd(support), {}
    for w in units:
        twist = tuple(x * w ** ((q**i - 1) // (q**d - 1)) for i, x in enumerate(g))
        classes.setdefault(fix(twist), set()).add(twist)
    assert all(found == {image(h, c, q) for c in units} for h, found in classes.items())


def check_fixed_module(A, L, r):
    q, g = A.base_ring().cardinality(), [random_unit(L) for _ in range(r + 1)]
    g[1] *= r == 1 or r % 2  # so that the gcd of the indices varies
    fixed = fixing(A, L)(g)
    assert fixed == fixing(A, L)(image(g, random_unit(L), q))
    assert DrinfeldModule(A, g).is_isomorphic(DrinfeldModule(A, list(map(plain, fixed)), L))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("q, n", [(2, 6), (3, 2), (4, 6), (5, 1), (9, 2)])
def test_fixed_modules_over_every_form_of_field(form, q, n):
    if written := written_as(form, q, n):
        for r in range(1, 5):
            check_fixed_module(*written, r)


@pytest.mark.parametrize(
    "q, n", [(2**61 - 1, 2), (2**64 + 13, 4), (5, 120), (2, 150), (25, 12), (9, 50)]
)
def test_fixed_modules_over_large_fields(q, n):
    for r in (1, 2, 3):
        check_fixed_module(*fields(q, n), r)
