"""
What a release offers: one object of each kind, and the public names of each.

``python tests/released.py`` records both for the installed release, in ``tests/data``.
"""

import inspect
import json
from pathlib import Path

from sage.all import GF, End, FunctionField, Hom, PolynomialRing, dumps
from sage.version import version as sage_version

import sage_drinfeld
from sage_drinfeld import DrinfeldModule, TwistedPolynomialRing, isogeny_classes, modular_polynomial

DATA = Path(__file__).parent / "data"


def finite_fields():
    F4, F9 = GF(4, "a"), GF(9, "a")
    T = F4["T"].gen()
    return {
        "prime": (GF(7)["T"], GF(7)),
        "givaro": (F9["T"], F9.extension(3, "z")),
        "pari": (GF(5)["T"], GF(5**9, "z")),
        "ntl": (GF(2)["T"], GF(2**17, "z")),
        "large p": (GF(2**89 - 1)["T"], GF((2**89 - 1, 2), "z")),
        "tower": (F4["T"], F4["T"].quotient(T**3 + T + 1, "t")),
        "over": (GF(3)["T"], GF(27, "z").over(GF(3))),
        "sparse": (PolynomialRing(GF(3), "T", sparse=True), GF(9, "z")),
    }


def objects():
    """One object of each kind, by name."""
    found = {}
    for name, (A, L) in finite_fields().items():
        z = L.gen()
        phi = DrinfeldModule(A, [z, z + 2, 1], name="tau")
        H, S = phi.crystalline_cohomology(2), TwistedPolynomialRing(L, A.base_ring(), "F")
        kinds = {
            "module": phi,
            "category": phi.category(),
            "endomorphism": phi.hom(A.gen()),
            "isogeny": phi.frobenius_relative(),
            "homset": End(phi),
            "ore ring": S,
            "ore polynomial": S([z, 0, 1]),
            "frobenius": S.twisting_morphism(),
            "cohomology": H,
            "de rham": phi.de_rham_cohomology(),
            "class": H(phi.ore_variable() ** 5),
            "truncated ring": H.base_ring(),
            "scalar": H.iota(A.gen() ** 3),
            "matrix": H.matrix(),
            "charpoly": phi.frobenius_charpoly(),
            "action": phi.action(),
            "points": phi.points(),
            "torsion": phi.torsion(A.gen() + 1),
        }
        found |= {f"{name}: {kind}": x for kind, x in kinds.items()}
    A, B = GF(3)["T"], GF(65537)["T"]
    T, K = A.fraction_field().gen(), FunctionField(GF(3), "T")
    infinite = {
        "rational": DrinfeldModule(A, [T, 1 / T, T + 1], name="tau"),
        "other gamma": DrinfeldModule(A, [GF(3)["x"].gen() ** 2, 1], name="tau"),
        "function field": DrinfeldModule(A, [K.gen(), 1], name="tau"),
        "huge q": DrinfeldModule(B, [B.gen(), 1], name="tau"),
    }
    for name, psi in infinite.items():
        found |= {f"{name}: module": psi, f"{name}: category": psi.category()}
    psi = infinite["rational"]
    found |= {"rational: endomorphism": psi.hom(A.gen()), "rational: homset": Hom(psi, psi)}
    found["rational: structure"] = next(psi.structure_at_primes(2))
    phi = psi.reduction(A([2, 2, 2, 1]))
    found |= {
        "reduced: module": phi,
        "reduced: frobenius matrix": phi.frobenius_matrix(A([1, 0, 1])),
        "reduced: order": phi.endomorphism_order(),
        "reduced: graph": phi.isogeny_graph(A.gen()),
        "reduced: kernel": phi.hom(A.gen() + 1).kernel_points(),
        "reduced: ideal": phi.endomorphism_order().ideal(A.gen()),
        "reduced: element of the order": phi.endomorphism_order().basis()[1],
    }
    supersingular = DrinfeldModule(
        A, [A([1, 2, 0, 1]).roots(GF(3**6, "z"))[0][0], 0, 1], name="tau"
    )
    found["supersingular: graph"] = supersingular.isogeny_graph(A([1, 0, 1]))
    carlitz = DrinfeldModule(A, [T, 1], name="tau")
    found |= {
        "reduced: extended torsion": phi.torsion(A.gen(), extend=True),
        "integral: L-series": carlitz.lseries(A([1, 0, 1]), 5),
        "integral: modular polynomial": modular_polynomial(A.gen()),
    }
    found["huge q: frobenius"] = infinite["huge q"].ore_polring().twisting_morphism()
    found["named: module"] = DrinfeldModule(GF(11)["T"], [2, 1], name="tau")
    found["named: module"].rename("rho")
    return found | tables_and_censuses(psi)


def tables_and_censuses(psi):
    """Tables with each width of coefficient, and censuses over a prime field and over GF(4)."""
    found = {
        "rational: table": psi.frobenius_table(4),
        "rational: empty table": psi.frobenius_table(4)[:0],
        "rational: counts": psi.frobenius_statistics(4, lambda t: t.traces),
    }
    table = found["rational: structure table"] = psi.frobenius_table(4, structure=True)
    found["rational: column"], found["rational: charpolys"] = table.index, table.charpoly
    found["rational: polynomial counts"] = psi.frobenius_statistics(3, lambda t: t.charpoly[1])
    A = GF(4, "a")["T"]
    rho = DrinfeldModule(A, [A.gen(), A.base_ring().gen(), A.gen(), 1])
    table = found["q = 4: structure table"] = rho.frobenius_table(3, structure=True)
    found["q = 4: column"] = table.charpoly(1) % table.prime
    found["q = 4: selected column"] = table[table.charpoly[2] != 0].prime
    for q in (9, 257, 65537, 2**61 - 1, 2**89 - 1):
        A = GF(q, "a")["T"]
        rho = DrinfeldModule(A, [A.gen(), 1, A.gen(), A.gen() + A.base_ring().gen()])
        found[f"q = {q}: table"] = rho.frobenius_table(2, part=(1, q * q // 20))
    for name, Fq in [("givaro", GF(4, "a")), ("prime", GF(3))]:
        census = found[f"{name}: census"] = isogeny_classes(Fq["T"], Fq.extension(3, "w").gen(), 2)
        found[f"{name}: isogeny class"] = list(census.values())[3]
    return found


def contents(name, thing):
    """All that a table, a census or a graph holds, as text. Their printed forms only summarise."""
    if name.endswith("graph"):
        vertices = [[str(c) for c in phi.gen()] for phi in thing.vertices(sort=True)]
        return repr([vertices, thing.adjacency_matrix().list()])
    if name.endswith("structure table"):
        columns = [contents("column", c) for c in (thing.index, *thing.invariants)]
        return repr([contents("table", thing), *columns])
    if name.endswith("column"):
        return repr(thing.polynomials())
    if name.endswith("table"):
        return repr([list(thing), thing.primes.tolist(), thing.traces.tolist()])
    if name.endswith("census"):
        return repr([(chi, contents("isogeny class", c)) for chi, c in thing.items()])
    if name.endswith("isogeny class"):
        return repr([thing.size, thing.mass, [str(c) for c in thing.representative.gen()]])
    return None


def parameters(function):
    """The names of the parameters, with the default of each that has one."""
    return [
        p.name if p.default is p.empty else f"{p.name}={p.default!r}"
        for p in inspect.signature(getattr(function, "f", function)).parameters.values()
        if p.name not in ("self", "cls")
    ]


def own_methods(thing):
    """The signatures of the public methods that the package itself defines."""
    return {
        name: parameters(value)
        for cls in reversed(type(thing).__mro__)
        if cls.__module__.startswith("sage_drinfeld")
        for name, value in vars(cls).items()
        if not name.startswith("_") and inspect.isfunction(getattr(value, "f", value))
    }


def own_properties(thing):
    """The names of the public properties that the package itself defines."""
    return sorted(
        name
        for cls in type(thing).__mro__
        if cls.__module__.startswith("sage_drinfeld")
        for name, value in vars(cls).items()
        if not name.startswith("_") and isinstance(value, property)
    )


def interface(found, members):
    groups = "givaro", "rational", "other gamma", "reduced"
    kinds = [name for name in found if name.startswith(groups)]
    return {name: listed for name in kinds if (listed := members(found[name]))}


if __name__ == "__main__":
    found, release = objects(), sage_drinfeld.__version__
    stored = {name: (dumps(x), repr(x)) for name, x in found.items()}
    sage = ".".join(sage_version.split(".")[:2])
    (DATA / f"release-{release}-sage-{sage}.sobj").write_bytes(dumps(stored))
    names = {
        "exports": sage_drinfeld.__all__,
        "methods": interface(found, own_methods),
        "properties": interface(found, own_properties),
        "contents": {name: text for name, x in found.items() if (text := contents(name, x))},
    }
    (DATA / f"release-{release}.json").write_text(json.dumps(names, indent=1) + "\n")
