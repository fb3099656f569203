"""Calling every public method of the objects around a module, with results that can be compared."""

import inspect
import itertools
import warnings
from collections.abc import Iterator

from helpers import plain
from sage.all import Factorization, Hom, Integer, Parent, latex, parent
from sage.categories.action import Action
from sage.categories.category import Category
from sage.categories.map import Map
from sage.graphs.generic_graph import GenericGraph
from sage.rings.function_field.drinfeld_modules.drinfeld_module import DrinfeldModule
from sage.rings.function_field.drinfeld_modules.morphism import DrinfeldModuleMorphism
from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.ore_function_element import OreFunction
from sage.rings.polynomial.ore_polynomial_element import OrePolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import Element, Matrix

from sage_drinfeld.modules.cohomology.space import CrystallineCohomology
from sage_drinfeld.modules.points import Points

#: What changes an object, or Sage's session. ``loads(dumps(...))`` is tested apart.
SIDE_EFFECTS = {"rename", "reset_name", "save", "dump", "dumps", "inject_variables", "show", "plot"}
#: Methods whose value is a choice, or depends on how the field is written. They must still run.
CHOICES = {
    *("an_element", "some_elements", "random_element", "random_object", "random_irreducible"),
    *("isogeny_class", "cyclic_isogenies"),
    *("basis", "basis_over_frobenius", "factorizations", "isogenies_prime_degree"),
    *("left_irreducible_divisor", "right_irreducible_divisor"),
    *("left_irreducible_divisors", "right_irreducible_divisors"),
}
SIDED = [
    "is_{}_divisible_by",
    *(f"{{}}_{name}" for name in ("divides", "gcd", "xgcd", "lcm", "xlcm", "quo_rem", "mod")),
]
#: Sage's general machinery, whose methods are walked only if they need no argument.
MACHINERY = ("sage.structure.", "sage.categories.", "sage.misc.")


class Scene:
    """A module, the objects around it, and arguments for their methods."""

    def __init__(self, cls, A, g, on_Fq=None, on_L=None):
        self.cls, self.A, self.g = cls, A, g
        self.on_Fq, self.on_L = on_Fq or (lambda c: c), on_L or (lambda c: c)
        self.phi = phi = cls(A, g, name="tau")
        self.S, self.T = phi.ore_polring(), A.gen()
        self.u, self.v = self.S([g[2], g[1], 1, g[0] + 1, g[2]]), self.S([g[1], g[2], 1])
        if not phi.is_finite():  # where degrees grow like q^i
            self.u, self.v = self.S([g[2], 1]), self.S([g[1], 1])
        self.scalar = self.S([g[2]])
        self.isogeny = phi.hom(self.scalar * phi(self.T + 1))
        self.psi = self.isogeny.codomain()
        self.taller = cls(A, [*g, g[1]], name="tau")

    def things(self):
        phi = self.phi
        return {
            "module": phi,
            "category": phi.category(),
            "endomorphism": phi.hom(self.T + 1),
            "isogeny": self.isogeny,
            "isomorphism": phi.hom(self.scalar),
            "endomorphisms": Hom(phi, phi),
            "homset": Hom(phi, self.psi),
            "homset across ranks": Hom(phi, self.taller),
            "action": phi.action(),
            "ore ring": self.S,
            "ore polynomial": self.u * self.v,
        }

    def arguments(self, kind):
        """The lists of arguments to try, by the name of the method."""
        phi, S, T, u, v = self.phi, self.S, self.T, self.u, self.v
        x, y = (S.base_ring()(c) for c in self.g[1:3])
        table = {
            "__call__": {
                "module": [(T**2 + 1,), (0,)],
                "action": [(T + 1, x)],
                "ore polynomial": [(x,)],
                "ore ring": [([x, y],), (x,), (2,)],
                "endomorphisms": [(T,), (phi.gen(),), (0,)],
                "homset": [(self.isogeny.ore_polynomial(),), (0,), (S.gen(),)],
                "homset across ranks": [(0,), (1,)],
            }.get(kind, []),
            "Hom": [(self.psi,)] * (kind == "module"),
            "hom": [(T,), (self.scalar,), (self.scalar, self.psi)] * (kind == "module"),
            "act": [(T, x)],
            "adic_expansion": [(v,)],
            "basis": [(), (Integer(3),)],
            "change_A_field": [(parent(self.g[0]),)],
            "change_var": [("F",)],
            "change_variable_name": [("F",)],
            "coefficient": [(1,)],
            "coefficient_in_function_ring": [(1,)],
            "conjugate": [(1,), (-1,)],
            "crystalline_cohomology": [(2,)],
            "cyclic_isogenies": [(T + 1,)],
            "frobenius_at_primes": [(1,)],
            "frobenius_statistics": [(1, lambda table: table.traces[:, 0] * 0)],
            "frobenius_table": [(1,)],
            "frobenius_matrix": [(T + 1,)],
            "goss_polynomial": [(Integer(2),)],
            "hilbert_shift": [(x,)],
            "ideal_isogeny": [([T + 1, self.A["X"].gen() - 1],)],
            "invert": [(phi(T**2 + 1),), (S.gen(),)],
            "is_isogenous": [(self.psi,), (self.taller,)],
            "is_isomorphic": [(self.psi,), (self.taller,), (phi.velu(self.scalar), True)],
            "isogenies_prime_degree": [(T + 1,)],
            "isogeny": [(0,), ([],)],
            "isogeny_graph": [(T + 1,)],
            "j_invariant": [(), (1,)],
            "lagrange_polynomial": [([(x, y)],)],
            "left_lcm": [(phi.hom(T),)],
            "left_power_mod": [(2, v)],
            "minimal_vanishing_polynomial": [([x, y],)],
            "multi_point_evaluation": [([x, y],)],
            "object": [([self.g[0], 1],)],
            "operator_eval": [(x,)],
            "quotient_module": [(v,)],
            "random_object": [(Integer(2),)],
            "reduction": [(T + 1,)],
            "right_gcd": [(phi.hom(T),)],
            "right_power_mod": [(2, v)],
            "scalar_multiplication": [(T,)],
            "shift": [(2,), (-1,)],
            "structure_at_primes": [(1,)],
            "torsion": [(T,)],
            "truncate": [(2,)],
            "twisting_morphism": [(), (2,)],
            "velu": [(self.scalar,), (S.gen() + 1,)],
            "weil_pairing": [(T + 1, [0, 0])],
            "wieferich_primes": [(2,)],
        }
        if kind == "ore polynomial":
            for side, name in itertools.product(("left", "right"), SIDED):
                table[name.format(side)] = [(v,), (u,)]
            table["type"] = [(S.center().gen() - 1,)] if hasattr(S, "center") else []
        return table

    def calls(self):
        """Yield a label and a function for each call."""
        for kind, thing in self.things().items():
            table = self.arguments(kind)
            yield f"{kind}: latex", lambda thing=thing: latex(thing)
            yield f"{kind}: repr", lambda thing=thing: repr(thing)
            for name in ["__call__", *(n for n in dir(thing) if not n.startswith("_"))]:
                if name in SIDE_EFFECTS or not callable(method := attribute(thing, name)):
                    continue
                if isinstance(method, type):
                    continue
                for i, given in enumerate(table.get(name, [()])):
                    yield (
                        f"{kind}: {name} {i}",
                        lambda m=method, a=given, n=name: self.call(n, m, a),
                    )

    def call(self, name, method, arguments):
        result = method(*arguments)
        if isinstance(result, Iterator) and name != "some_elements":
            result = list(itertools.islice(result, 3))
        return "a choice" if name in CHOICES else result

    def outcomes(self, skipped=()):
        """The value of each call as plain data, or the exception."""
        found = {}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for label, call in self.calls():
                if label.split()[-2] in skipped:
                    continue
                try:
                    result = call()
                except Exception as error:
                    found[label] = error
                else:
                    found[label] = self.data(result)
        return found

    def data(self, x):
        """Translate a value to the plain fields. Sets and maps count only by their kind."""
        if isinstance(x, str | Map) and not isinstance(x, DrinfeldModuleMorphism):
            return "text" if isinstance(x, str) else "map"
        if x is None or isinstance(x, bool | int | Integer):
            return x
        if isinstance(x, dict):
            return {k: self.data(v) for k, v in x.items() if isinstance(k, tuple | int | Integer)}
        if isinstance(x, Factorization):
            return self.data(x.value()), sorted(f.degree() for f, k in x for _ in range(k))
        if isinstance(x, list | tuple | OrePolynomial):
            return [self.data(c) for c in x]
        for cls, parts in (
            (DrinfeldModule, lambda: x.gen()),
            (DrinfeldModuleMorphism, lambda: [x.domain(), x.codomain(), x.ore_polynomial()]),
            (Ideal_generic, lambda: x.gens()),
            (Points, lambda: x.invariants()),
            (CrystallineCohomology, lambda: x.rank()),
            (Matrix, lambda: [c.lift() for c in x.list()]),
            (GenericGraph, lambda: [x.order(), x.size()]),
            (Parent | Category | Action | OreFunction | type, lambda: "object"),
        ):
            if isinstance(x, cls):
                return self.data(parts())
        if isinstance(x, Polynomial):
            if self.phi.is_finite() and x.parent() in getattr(self.S, "_center", {}).values():
                return self.data(self.S(x))
            return self.data(x.list())
        if isinstance(x, Element):
            if parent(x) is self.A.base_ring():
                return self.on_L(plain(self.phi(x)[0]))
            if parent(plain(x)) is parent(plain(self.g[0])):
                return self.on_L(plain(x))
        return type(x).__name__.partition("_")[0]


def attribute(thing, name):
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return getattr(thing, name)
    except (AttributeError, NotImplementedError, ImportError):
        return None


def lacks_arguments(error):
    return isinstance(error, TypeError) and any(
        s in str(error) for s in ("required positional", "takes exactly", "takes at least")
    )


def is_machinery(thing, name):
    owners = [cls for cls in type(thing).__mro__ if name in vars(cls)]
    module = (
        owners[0].__module__
        if owners
        else inspect.getmodule(type(parent(thing).category())).__name__
    )
    return not owners or (module.startswith(MACHINERY) and "drinfeld" not in module)
