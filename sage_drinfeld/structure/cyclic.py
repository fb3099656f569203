r"""
The isogenies over `L` whose kernels are isomorphic to `A / N`, for any `N`. We call them *cyclic*.

The module `\phi` lies over the finite field `L`, and `A = \GF{q}[T]`. An isogeny has the *prime
degree* `\ell` if its kernel is isomorphic to `A / \ell`.

**Theorem.** List the primes of `N` in a fixed order, with repeats. A cyclic isogeny is a chain of
isogenies of those prime degrees in exactly one way, since `A / N` has one submodule of each order.
Its steps lie over `L`, since the Frobenius keeps each of those submodules.

The converse fails. A chain is cyclic exactly when, for each prime `\ell`, its kernel meets the
torsion `\phi[\ell]` in one line only: that is, when its right gcd with `\phi_\ell` has the degree
`\deg \ell` in `\tau`. In rank 2 a chain fails only if it follows a step by its dual, but in a
higher rank it has other ways.
"""

from collections.abc import Callable
from functools import partial
from math import prod

from ..arithmetic.arrays import Digits
from ..evaluation.digit_module import DigitModule
from ..support import limits
from ..support.progress import steps
from ..support.types import Polynomial
from .isogenies import Isogeny, prime_isogenies
from .motive import Motive, modulo
from .order import multiplicity

#: The monic primes of ``N``, each with its exponent.
Level = list[tuple[Polynomial, int]]


def submodule_count(q: int, r: int, level: Level) -> int:
    """Return the number of submodules of ``(A / N)^r`` that are isomorphic to ``A / N``."""
    sizes = ((q ** int(prime.degree()), int(k)) for prime, k in level)
    return prod(size ** ((r - 1) * (k - 1)) * (size**r - 1) // (size - 1) for size, k in sizes)


def cyclic_isogenies(phi: DigitModule, level: Level) -> Callable[[Digits], list[Isogeny]]:
    """Return a function from any module isogenous to ``phi`` to its monic cyclic isogenies."""
    extension, norm = phi.extension, phi.plain_chi[0]
    limits.check_degree(sum(k * prime.degree() for prime, k in level))
    if multiplicity(phi) == phi.rank and all(norm % prime for prime, _ in level):
        # The Frobenius lies in A, so every submodule counts.
        limits.check_isogenies(submodule_count(extension.p**extension.e, phi.rank, level))
    steps_of = [prime_isogenies(phi, prime) for prime, _ in level]

    def isogenies(g: Digits) -> list[Isogeny]:
        psi = DigitModule(phi.A, extension, g)
        chains = [(extension.top.digits([extension.L.one()]), g)]
        for (prime, exponent), step in zip(level, steps_of, strict=True):
            for k in range(exponent):
                if not (chains := modulo(psi, prime, partial(_longer, chains, step, k > 0))):
                    return []
        return chains

    return isogenies


def _longer(
    chains: list[Isogeny], step: Callable[[Digits], list[Isogeny]], repeats: bool, motive: Motive
) -> list[Isogeny]:
    """
    Add a step to each chain in every cyclic way.

    The motive is taken modulo the step's prime. ``repeats`` says that the chains already have it.
    """
    field, algebra, prime = motive.field, motive.algebra, motive.a
    torsion, longer = motive.image(prime), []
    for u, codomain in steps(chains, "isogenies"):
        for v, h in step(codomain):
            w = algebra.product(field.encode(v), field.encode(u))
            if not repeats or len(algebra.gcd(w, torsion)) == prime.degree() + 1:
                longer.append((field.decode(w), h))
        limits.check_isogenies(len(longer))
    return longer
