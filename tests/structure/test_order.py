"""The endomorphism ring, as an order in Sage."""

import pickle

import pytest
from helpers import SageModule, fields, random_unit, run_python, written_as
from sage.all import GF, End, FunctionField, dumps, loads, matrix
from structure_checks import check_order, module

from sage_drinfeld import DrinfeldModule


@pytest.mark.parametrize(
    "q, n, g",
    [
        (2, 2, [0, 0, 1]),
        (2, 3, [0, 0, 1]),
        (2, 5, [1, 0, 1]),
        (3, 4, [0, 0, 0, 1]),
        (4, 3, [0, 0, 0, 0, 1]),
    ],
)
def test_an_inseparable_frobenius(q, n, g):
    A, L = fields(q, n)
    phi = DrinfeldModule(A, g, A_field=L)
    assert not phi.frobenius_charpoly().derivative()
    check_order(phi)


def equal_looking_modules():
    """Modules whose orders have bases that Sage finds equal, over fields that differ."""
    x = GF(3)["x"].gen()
    constants = [
        GF(3),
        GF(9),
        GF(9, "a"),
        GF(9, "b"),
        GF(9, "a", modulus=x**2 + 1),
        GF(9, "a", impl="pari_ffelt"),
        GF(81),
        GF(5),
    ]
    rings = [Fq[name] for Fq in constants for name in ("T", "S")]
    return [DrinfeldModule(A, g) for A in rings for g in ([1, 1, 1], [1, 2, 1])]


def check_field_of_order(phi, order):
    A, K = phi.function_ring(), order.function_field()
    assert K.constant_base_field() is A.base_ring()
    assert K.base_field().variable_name() == A.variable_name()
    assert [c.numerator() for c in K.polynomial()] == phi.frobenius_charpoly().list()
    assert all(x.parent() is K for x in order.basis()) and order.ideal(A.gen()).ring() is order
    assert phi.hom(K.gen()) == phi.frobenius_endomorphism()


def test_each_order_lies_over_its_own_field():
    modules = equal_looking_modules()
    orders = [phi.endomorphism_order() for phi in modules]
    for phi, order in zip(modules, orders, strict=True):
        check_field_of_order(phi, order)
        assert loads(dumps(order)) is order


@pytest.mark.parametrize("ours_first", [False, True])
@pytest.mark.parametrize("p", [7, 11])
def test_orders_leave_the_users_own_alone(p, ours_first):
    name = f"T{p}{ours_first}"
    phi = DrinfeldModule(GF(p)[name], [1, 1, 1])
    if ours_first:
        phi.endomorphism_order()
    rational = FunctionField(GF(p**2), name)
    pi = rational["pi"].gen()
    K = rational.extension(pi**2 + pi + 1 - rational.gen())
    theirs = K.order_with_basis([1, K.gen()], check=False)
    assert theirs.function_field() is K
    check_field_of_order(phi, phi.endomorphism_order())


def test_stored_orders_open_over_their_own_fields(tmp_path):
    sizes = [3, 9, 2**64 + 13]
    orders = [DrinfeldModule(GF(q)["T"], [1, 1, 1]).endomorphism_order() for q in sizes]
    ideals = [order.ideal(order.basis()[1]) for order in orders]
    (tmp_path / "ideals").write_bytes(pickle.dumps(ideals))
    code = (
        "import pickle, sage.all; ideals = pickle.load(open('ideals', 'rb'));"
        "print([I.ring().function_field().constant_base_field().order() for I in ideals], ideals)"
    )
    assert run_python(code, cwd=tmp_path) == f"{sizes} {ideals}"


def test_isogenous_modules_with_one_ring_share_its_order():
    phi = module("generic", 3, 5, 2)
    twin = phi.velu(phi.ore_polring()(phi.ore_polring().base_ring().gen()))
    assert twin is not phi and twin.endomorphism_order() is phi.endomorphism_order()


@pytest.mark.parametrize(
    "q, n, g",
    [(3, 9, [1, 1, 1]), (4, 6, [1, 1, 1]), (2, 4, [1, 1, 0, 1]), (2**64 + 13, 2, [1, 1, 1])],
)
@pytest.mark.sampled(2)
def test_the_usual_methods_of_an_order(q, n, g):
    A, L = fields(q, n)
    phi = DrinfeldModule(A, g, A_field=L)
    order = phi.endomorphism_order()
    K, basis, ideal = order.function_field(), order.basis(), order.ideal
    T, w = K(A.gen()), basis[-1]
    assert order.characteristic() == L.characteristic()
    assert order.is_subring(K) and order.is_subring(order)
    assert order.is_subring(K.order(K.gen())) == (phi.frobenius_index() == 1)
    assert matrix([order.coordinate_vector(x) for x in basis]).is_one()
    some = [order.random_element() for _ in range(5)]
    assert len(set(some)) > 1
    for x in filter(None, some):
        assert sum(c * b for c, b in zip(order.coordinate_vector(x), basis, strict=True)) == x
        assert (
            x in order
            and len({ideal(x), ideal(-x), ideal(x * w, x), order.principal_ideal(x)}) == 1
        )
        assert ideal(x) * ~ideal(x) == order.unit_ideal()
        modulus = ideal(T**2 + 1)
        assert modulus.reduce(x) - x in modulus
        assert modulus.reduce(x + (T**2 + 1) * w * T) == modulus.reduce(x)
    assert ideal(T).intersection(ideal(T + 1)) == ideal(T**2 + T) == loads(dumps(ideal(T**2 + T)))
    assert order.zero_ideal().is_trivial() and not ideal(T).is_trivial()


@pytest.mark.parametrize(
    "form, q, n, r",
    [
        ("plain", 3, 3, 2),
        ("plain", 2, 4, 3),
        ("plain", 2, 5, 1),
        ("quotient", 4, 3, 2),
        ("sparse", 5, 2, 3),
        ("zmod", 5, 1, 2),
        ("tower base", 4, 2, 2),
        ("over", 3, 4, 2),
    ],
)
def test_endomorphisms_convert_to_the_order_and_back(form, q, n, r):
    A, L = written_as(form, q, n)
    modules = (DrinfeldModule(A, [random_unit(L) for _ in range(r + 1)]) for _ in range(50))
    phi = next(phi for phi in modules if len(End(phi).basis()) == r)
    order, T = phi.endomorphism_order(), A.gen()
    pi, frobenius = order.function_field().gen(), phi.frobenius_endomorphism()
    assert frobenius in order and order(frobenius) == pi and order(phi.hom(0)) == 0
    for f in [*End(phi).basis(), frobenius**3 + phi.hom(T**5)]:
        assert phi.hom(order(f)) == f
    x = order.random_element(3)
    assert order(phi.hom(x)) == x and order.coordinate_vector(
        phi.hom(x)
    ) == order.coordinate_vector(x)
    ideal = order.ideal(frobenius)
    assert ideal == order.ideal([pi]) and frobenius**2 in ideal and phi.hom(1) not in ideal


def test_what_does_not_convert_to_the_order():
    A = GF(3)["T"]
    T, phi = A.gen(), DrinfeldModule(A, [1, 1, 1], A_field=GF(27))
    order = phi.endomorphism_order()
    down = next(f for f in phi.isogenies_prime_degree(T) if f.codomain().frobenius_index() == 1)
    smaller, generator = down.codomain().endomorphism_order(), phi.hom(order.basis()[1])
    assert generator in order and generator not in smaller
    assert SageModule(A, phi.gen().list()).frobenius_endomorphism() in smaller
    stranger = DrinfeldModule(A, [1, 2, 1], A_field=GF(27)).frobenius_endomorphism()
    for f, words in [(down, "not an endomorphism"), (stranger, "another Frobenius")]:
        assert f not in order and f not in order.ideal(1)
        with pytest.raises(ValueError, match=words):
            order(f)
    for method in (order.ideal(T).factor, order.ideal(T).divisor):
        with pytest.raises(NotImplementedError, match="maximal order"):
            method()
    maximal = order.function_field().maximal_order()
    assert maximal.ideal(order.ideal(T).gens()).factor().prod() == maximal.ideal(T)


def test_an_order_that_has_new_constants():
    """The powers of the Frobenius are then dependent over ``L``, though not over ``A``."""
    A, z = GF(3)["T"], GF(3**4, "z").gen()
    phi = DrinfeldModule(A, [z, 0, 1])
    c = phi.hom(phi.ore_polring()(z**10))
    x = phi.endomorphism_order()(c)
    assert x**8 == 1 != x**4 and phi.hom(x) == c
