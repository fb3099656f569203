r"""
The Anderson motives of our modules. Only Sage 10.10 and later can import this file.

The motive of `\phi` is `K\{\tau\}`, on which `T` acts as the product by `\phi_T` on the right. It
is free over `K[T]`, with the basis `1, \tau, \dots, \tau^{r - 1}`.
"""

from collections.abc import Sequence
from operator import methodcaller

from sage.categories.anderson_motives import AndersonMotives
from sage.matrix.constructor import matrix
from sage.modules.ore_module import normalize_names
from sage.rings.function_field.drinfeld_modules.anderson_motive import AndersonMotive_drinfeld
from sage.structure.factorization import Factorization

from ..support.storage import Reduction
from ..support.types import Module, SageCategory


class AndersonMotive(AndersonMotive_drinfeld):
    """
    The motive of one of our modules, with every method of Sage's.

    Sage keeps one motive for all equal Drinfeld modules, but then checks with ``is`` that a
    morphism belongs to the motive's module. Ours equal Sage's, so they must not share its motives.
    The class is part of the key of Sage's cache, so this subclass keeps them apart.
    """

    @staticmethod
    def __classcall_private__(
        cls: "type[AndersonMotive]", phi: Module, dual: bool, names: str | Sequence[str] | None
    ) -> "AndersonMotive":
        category, g, r = _category_of_motives(phi), phi.gen().list(), int(phi.rank())
        ring, divisor = category.base(), category.divisor()  # K[T], and T - gamma
        # Row i is the image of basis element i. For the dual, it is over T - gamma.
        if dual:
            rows = [[g[i], *(divisor * (j == i) for j in range(1, r))] for i in range(1, r + 1)]
        else:
            rows = [[int(j == i) for j in range(r)] for i in range(1, r)]
            rows.append([divisor * ~g[r], *(-c / g[r] for c in g[1:r])])
        tau = matrix(ring, [[ring(c) for c in row] for row in rows])
        denominator = Factorization([(divisor, 1)] if dual else [])
        return cls.__classcall__(
            cls,
            tau,
            category.ore_polring(),
            denominator,
            normalize_names(names, r),
            category,
            phi,
            dual,
        )

    def __reduce__(self) -> Reduction:
        return methodcaller("anderson_motive", self._dual, self._names), (self._drinfeld_module,)


def _category_of_motives(phi: Module) -> SageCategory:
    """Return Sage's category of motives, built on our category of modules if Sage's own fails."""
    try:
        return AndersonMotives(phi.category())
    except (AttributeError, TypeError, ValueError):
        return AndersonMotives.__classcall__(AndersonMotives, phi.category())
