"""What Sage 10.10 adds: Anderson motives, and a new name for ``change_var``."""

import pytest
from helpers import FORMS, SageModule, random_unit, written_as
from sage.all import GF, dumps, loads

from sage_drinfeld import CarlitzModule, DrinfeldModule, TwistedPolynomialRing
from sage_drinfeld.support.versions import HAS_MOTIVES

needs_motives = pytest.mark.skipif(not HAS_MOTIVES, reason="Sage has no Anderson motives")


@needs_motives
@pytest.mark.parametrize("classes", [(DrinfeldModule, SageModule), (SageModule, DrinfeldModule)])
@pytest.mark.parametrize("is_finite", [True, False])
def test_each_class_has_its_own_motives(classes, is_finite):
    A = GF(5)["T"]
    T, z = A.gen(), GF(125).gen() if is_finite else A.fraction_field().gen()
    g = [z, z + 1, 2, z**2][: 3 if classes[0] is SageModule else 4]  # new to Sage's cache
    modules = [cls(A, g) for cls in classes]
    for dual in False, True:
        first, second = motives = [phi.anderson_motive(dual) for phi in modules]
        assert first.matrix() == second.matrix() and first.category() is second.category()
        assert all(M.drinfeld_module() is phi for M, phi in zip(motives, modules, strict=True))
    for u in T, modules[0].ore_polring()([z]):
        first, second = (phi.hom(u).anderson_motive() for phi in modules)
        assert first.matrix() == second.matrix()
    M = DrinfeldModule(A, g).anderson_motive(names="e")
    assert loads(dumps(M)) is M and M.drinfeld_module().ore_polring()(M.gen(1)).degree() == 1


@needs_motives
@pytest.mark.parametrize("form", FORMS)
def test_over_every_form_of_field(form):
    A, L = next(filter(None, (written_as(form, *shape) for shape in [(4, 2), (3, 2), (7, 1)])))
    phi = DrinfeldModule(A, [random_unit(L) for _ in range(3)])
    M, u = phi.anderson_motive(), phi.ore_variable() ** 3 + 1
    assert M(phi.ore_variable() * u) == M(u).image()
    f = phi.hom(A.gen()).anderson_motive()
    assert f(M(u)) == M(u * phi.gen()) == M.base().gen() * M(u)


def test_a_new_variable_name_keeps_our_classes():
    for S in TwistedPolynomialRing(GF(9), GF(3)), CarlitzModule(GF(3)["T"]).ore_polring():
        R = S.change_variable_name("F")
        assert R is S.change_var("F") is S.gen().change_variable_name("F").parent()
        assert R.change_variable_name(S.variable_name()) is S
    K = TwistedPolynomialRing(GF(9), GF(3)).fraction_field()
    assert K.change_variable_name("F") is K.change_var("F")
