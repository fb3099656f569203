r"""
The graph of the isogenies with kernel `A / N`, by a breadth-first search from one module.

A vertex is an isomorphism class over `L`. It is looked up by the coefficients of its fixed module,
which ``isomorphisms.py`` defines, so no two modules are ever compared.

**Theorem** (Gekeler's mass formula). Let the characteristic have degree `m`. Count each class of
supersingular modules of rank `r`, over an algebraic closure, with the weight `q - 1` divided by its
number of automorphisms. A weight is at most 1. The total is

.. MATH::

    \prod_{i=1}^{r-1} \frac{q^{im} - 1}{q^{i+1} - 1}.

In rank 2, the number of classes is this total rounded up.

If the Frobenius endomorphism lies in `A`, and `N` is prime to the characteristic and not 1, then
every isogeny lies over `L`, and the graph has each of these classes once. So the total bounds its
size from below before the search, and gives it exactly in rank 2.
"""

from collections import deque
from collections.abc import Callable, Iterator
from math import prod
from typing import NamedTuple

from ..arithmetic.arrays import Digits, key_of
from ..evaluation.digit_module import DigitModule
from ..function_ring.perfect_powers import prime_of_power
from ..support import limits
from ..support.progress import steps
from ..support.types import FieldElement
from .cyclic import Level, cyclic_isogenies, submodule_count
from .degree_one import by_roots
from .isogenies import prime_isogenies
from .isomorphisms import Generator, fixed_modules
from .order import multiplicity


class Visit(NamedTuple):
    """A module that the search has reached, in PARI's copy of ``L``."""

    g: Generator
    #: The ``u`` of an isogeny ``tau - u`` back to the module that the search came from, if known.
    back: FieldElement | None = None


class Size(NamedTuple):
    """A lower bound on the vertices of a graph, exact in rank 2, and the edges from each."""

    vertices: int
    out_degree: int


def isogeny_graph(phi: DigitModule, level: Level) -> tuple[list[Digits], list[list[int]]]:
    """
    Return the ``g_1, ..., g_r`` of the fixed module of each class that is reached.

    The class of ``phi`` has the number 0. Return too, for each class, the number of the class at
    the end of each of its isogenies.
    """
    fixed, size = fixed_modules(phi.extension), _supersingular_size(phi, level)
    check_size = limits.graph_check(phi.extension.p, phi.digits.size)
    if size:
        limits.check_isogenies(size.out_degree)
        check_size(size.vertices, size.vertices * size.out_degree)
    neighbours = _neighbours(phi, level)

    vertices = [fixed.digits(phi.digits)[1:]]
    numbers = {key_of(vertices[0]): 0}
    waiting = deque([Visit(fixed.field.elements(phi.digits))])
    ends: list[list[int]] = [[]]
    edges = 0
    total = size.vertices if size and phi.rank == 2 else None
    for i, _ in enumerate(steps(iter(vertices), "vertices", total)):  # the list grows meanwhile
        found = list(neighbours(waiting.popleft()))
        coefficients = [c for visit in found for c in fixed.generator(visit.g)[1:]]
        classes = fixed.field.digits(coefficients).reshape(-1, *vertices[0].shape)
        for visit, digits in zip(found, classes, strict=True):
            number = numbers.setdefault(key_of(digits), len(vertices))
            if number == len(vertices):
                vertices.append(digits.copy())
                waiting.append(visit)
                ends.append([] if visit.back is None else [i])
            ends[i].append(number)
        edges += len(ends[i])
        check_size(len(vertices), edges)
    return vertices, ends


def _neighbours(phi: DigitModule, level: Level) -> Callable[[Visit], Iterator[Visit]]:
    """Return a function that yields the codomains of a module's isogenies, apart from ``back``."""
    is_prime = [k for _, k in level] == [1]
    if is_prime and (method := by_roots(phi, level[0][0])):
        return lambda visit: (
            Visit(method.codomain(visit.g, u), method.dual_root(visit.g, u))
            for u in method.roots(visit.g, visit.back)
        )
    field = fixed_modules(phi.extension).field
    isogenies = prime_isogenies(phi, level[0][0]) if is_prime else cyclic_isogenies(phi, level)
    return lambda visit: (Visit(field.elements(h)) for _, h in isogenies(field.digits(visit.g)))


def _supersingular_size(phi: DigitModule, level: Level) -> Size | None:
    """Return the size that Gekeler's formula gives, or ``None`` if the formula does not apply."""
    q, r = phi.extension.p**phi.extension.e, phi.rank
    norm = phi.plain_chi[0]  # a power of the characteristic
    if multiplicity(phi) < r or not level or not all(norm % prime for prime, _ in level):
        return None
    m = int(prime_of_power(norm).degree())
    numerator = prod(q ** (i * m) - 1 for i in range(1, r))
    denominator = prod(q ** (i + 1) - 1 for i in range(1, r))
    return Size(-(-numerator // denominator), submodule_count(q, r, level))
