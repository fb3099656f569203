"""An object that another version of Sage stored equals a fresh one."""

import copy
import pickle
from functools import cache
from io import BytesIO

import pytest
import released
from helpers import DATA
from sage.all import GF, End, FunctionField, Parent, PolynomialRing, Zmod, dumps, load, loads
from test_release import opened

from sage_drinfeld import DrinfeldModule, TwistedPolynomialRing

pytestmark = pytest.mark.whole
objects = cache(released.objects)

#: Release 0.3.0 stored these as Sage's own objects, or inside them, so they keep their old rings.
SAGES_OWN = ("frobenius", "truncated ring", "scalar", "matrix", "charpoly")


@pytest.mark.parametrize("sage", ["10.6", "10.8", "10.9"])
def test_the_files_of_a_release(sage):
    for name, x, _ in opened(load(str(DATA / f"release-0.3.0-sage-{sage}.sobj"))):
        # A census has the default name of tau, which differs between versions of Sage.
        # The vertices of a graph are a choice.
        if not name.endswith((*SAGES_OWN, "census", "isogeny class", "graph")):
            assert x == objects()[name], name
        if name == "rational: module":
            assert x.frobenius_table(4) == objects()["rational: table"]
        if name.endswith(("scalar", "matrix")) and not name.startswith("over"):  # prints otherwise
            assert str(x * x + 1) == str(objects()[name] ** 2 + 1), name


class OtherSage(pickle.Pickler):
    """Write the pickle that another version of Sage would."""

    def reducer_override(self, x):
        if isinstance(x, Parent) and (made := getattr(x, "_factory_data", None)):
            return made[0].get_object, ((10, 5), *made[2:])
        return NotImplemented


def from_other_sage(x):
    OtherSage(file := BytesIO(), 2).dump(x)
    return pickle.loads(file.getvalue())


CONSTANTS = {
    "prime": lambda: GF(3),
    "two": lambda: GF(2),
    "named": lambda: GF(9, "a"),
    "unnamed": lambda: GF(4),
    "own modulus": lambda: GF(9, "b", modulus=[1, 0, 1]),
    "pari": lambda: GF(9, "c", None, None, "pari_ffelt"),
}


@pytest.mark.parametrize("constants", CONSTANTS)
def test_modules_over_infinite_fields(constants):
    Fq = CONSTANTS[constants]()
    assert from_other_sage(Fq) != Fq
    A, c = Fq["T"], Fq.gen()
    T = A.gen()
    fields = A.fraction_field(), FunctionField(Fq, "T"), Fq["x"].fraction_field()
    for t in [K.gen() for K in fields] + [
        1 / T,
        PolynomialRing(Fq, "x", sparse=True).fraction_field().gen(),
    ]:
        phi = DrinfeldModule(A, [t, c / t, t + c])
        things = [phi, phi.category(), End(phi), phi.hom(T + c), phi.hom([t]), phi.action()]
        if not t.numerator().parent().is_sparse():  # or else the Ore ring is Sage's own
            things += [phi.ore_polring(), phi.gen()]
        assert from_other_sage(things) == things
        assert from_other_sage(phi) is phi
    table = DrinfeldModule(A, [T, c, 1]).frobenius_table(2)
    assert from_other_sage(table) == table


@pytest.mark.parametrize("constants", CONSTANTS)
def test_modules_over_finite_fields(constants):
    Fq = CONSTANTS[constants]()
    A = Fq["T"]
    T, prime = A.gen(), A.irreducible_element(3)
    fields = [Fq.extension(2, "z"), A.quotient(prime, "t")]
    for L in fields + ([A.residue_field(prime, "s")] if Fq.degree() == 1 else []):
        phi = DrinfeldModule(A, [L.gen(), 1, 1])
        H, S = phi.crystalline_cohomology(2), TwistedPolynomialRing(L, Fq)
        things = [phi, phi.hom(T), phi.torsion(T + 1), S, S([L.gen(), 1]), H, H.an_element()]
        things += [H.base_ring(), H.iota(T**3), H.matrix(), phi.frobenius_matrix(T)]
        for thing in things:
            assert from_other_sage(thing) == thing, thing


def matrices():
    A = GF(3)["T"]
    T, z = A.gen(), GF(9, "z").over(GF(3)).gen()
    for prime in T + 1, T**2 + 1:
        yield DrinfeldModule(A, [1, 1, 1]).frobenius_matrix(prime)
    yield DrinfeldModule(GF(4)["T"], [1, 1, 1]).frobenius_matrix(GF(4)["T"].gen())
    for phi in (
        DrinfeldModule(A, [A.quotient(T**4 + 2 * T**3 + T**2 + 1).gen(), 1, 1]),
        DrinfeldModule(Zmod(7)["T"], [2, 3, 5]),
        DrinfeldModule(A, [z, 1, 1]),
    ):
        yield phi.de_rham_cohomology().matrix()


@pytest.mark.parametrize(
    "again", [copy.copy, copy.deepcopy, lambda x: loads(dumps(x)), from_other_sage]
)
def test_a_matrix_keeps_its_methods(again):
    for M in matrices():
        N = again(M)
        assert N == M and N.parent() == M.parent() and N.base_ring() is M.base_ring()
        assert N.eigenvalues() == M.eigenvalues() and N.lift() == M.lift()
        assert str(N.eigenvectors_right()) == str(M.eigenvectors_right())
        assert (N * M).eigenvalues() == (M * M).eigenvalues()
        wide = M.augment(M, subdivide=True)
        wide.set_immutable()
        assert again(wide) == wide and str(again(wide)) == str(wide)
        assert again(wide).is_immutable() == (again is not copy.copy)
