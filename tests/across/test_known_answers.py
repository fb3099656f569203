import pytest
from helpers import METHODS, Vector, vectors

from sage_drinfeld.arithmetic import thresholds
from sage_drinfeld.evaluation import costs as evaluation_costs


def cases(name, step=1):
    return pytest.mark.parametrize("case", vectors(name)[::step], ids=lambda case: case["name"])


def check(case, methods):
    vector = Vector(case)
    phi = vector.phi
    for method in methods:
        assert phi.crystalline_charpoly(method=method) == vector.charpoly(case["frobenius"])
    for entry in case["endomorphisms"]:
        u = phi.ore_polring()(vector.coefficients(entry["u"]))
        for method in [method for method in methods if method != "bsgs"]:
            assert phi.crystalline_charpoly(u, method=method) == vector.charpoly(entry["charpoly"])


@cases("small")
def test_the_default_method(case):
    check(case, METHODS[:1])


@cases("small")
@pytest.mark.sampled(10)
def test_the_papers_methods(case):
    check(case, METHODS[1:])


@cases("large")
def test_large(case):
    vector = Vector(case)
    chi = vector.phi.frobenius_charpoly(algorithm="crystalline")
    assert chi == vector.charpoly(case["frobenius"])
    assert chi.parent() is vector.A["X"]


@pytest.mark.parametrize("route", ["reciprocal", "single steps", 1, 2, 3, 5])
@cases("small", 5)
@pytest.mark.sampled(2)
def test_every_route(route, case, monkeypatch):
    """Small cases, sent down the paths that the thresholds keep for others."""
    monkeypatch.setattr(evaluation_costs, "prefers_reciprocal", lambda n, r: route == "reciprocal")
    stride = route if isinstance(route, int) else None
    monkeypatch.setattr(
        evaluation_costs, "stride", lambda costs, q, n, *_: stride and min(stride, n)
    )
    monkeypatch.setattr(thresholds, "KRYLOV_SIZE", 2)
    monkeypatch.setattr(thresholds, "BUFFER_BYTES", 4000)
    vector = Vector(case)
    assert vector.phi.frobenius_charpoly() == vector.charpoly(case["frobenius"])
