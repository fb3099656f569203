r"""
The function ``modular_polynomial``, which runs the tasks and joins their results.
"""

from concurrent.futures import Executor

import numpy as np
from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.structure.element import parent

from ...arithmetic import threads
from ...arithmetic.arrays import Digits
from ...fields.kinds import is_finite_field
from ...function_ring.chinese import ChineseRemainders
from ...function_ring.ring import function_ring
from ...support import limits
from ...support.checks import failed_check
from ...support.cores import requested_cores
from ...support.interrupts import guarded, opened
from ...support.progress import steps
from ...support.types import Ideal, Polynomial, Polynomials, RingElement
from ..running.executors import check_executor
from ..running.jobs import Job
from ..running.parts import WHOLE
from .deformation import remainders
from .levels import Level
from .plans import degree_of_primes, plan_for
from .result import symmetric

#: The seconds that a prime takes for each digit of its series, and for each vector of a submodule.
DIGIT_SECONDS = 4e-7
#: How many digits go through the Chinese remainders at once.
JOINED_DIGITS = 2**19


def modular_polynomial(
    N: Polynomial | Ideal, *, executor: Executor | None = None, progress: bool | None = None
) -> RingElement:
    r"""
    Return the modular polynomial `\Phi_N(X, Y)` for Drinfeld modules of rank 2.

    The module `\gamma + g \tau + \Delta \tau^2` has the invariant `j = g^{q+1} / \Delta`. The roots
    of `\Phi_N(j, Y)` are the invariants of its quotients by the submodules isomorphic to `A / N`.

    INPUT:

    - ``N`` -- an element of positive degree, or an ideal, of `A = \GF{q}[T]`; it need not be prime
    - ``executor`` -- (optional) a :class:`concurrent.futures.Executor` to compute on
    - ``progress`` -- whether to show progress bars; by default they show on a terminal or in a
      notebook, once a stage has lasted two seconds

    OUTPUT: a symmetric polynomial of ``A["X, Y"]``, monic in `X` and in `Y`

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule, modular_polynomial
        sage: A.<T> = GF(2)[]
        sage: Phi = modular_polynomial(T^2 + T + 1)
        sage: Phi.degrees(), max(c.degree() for c in Phi.coefficients())
        ((5, 5), 24)

    To evaluate it over a finite field, send `T` to `\gamma`. For a large level, Sage is far quicker
    at that if each coefficient is first reduced modulo ``phi.characteristic()``::

        sage: L.<z> = GF(2^7)
        sage: phi = DrinfeldModule(A, [z, 1, z^3])
        sage: f = phi.cyclic_isogenies(T^2 + T + 1)[0]
        sage: P = phi.characteristic()
        sage: Phi_L = Phi.map_coefficients(lambda c: (c % P)(z), L)
        sage: Phi_L(phi.j_invariant(), f.codomain().j_invariant())
        0

    ALGORITHM:

    Modulo each of many small primes, a supersingular module is deformed over power series, together
    with all its quotients. A proved bound on the degrees of the coefficients says how many primes
    the Chinese remainders need. One more prime checks the result. :doc:`mathematics` has the proof.
    """
    check_executor(executor)
    A, level = _checked_level(N)
    height = guarded(level.height_bound)()
    _check_size(level.A.p, level.A.e, level.psi, height, "about")
    n = degree_of_primes(level, height)
    primes, plan = guarded(plan_for)(level, n, height // n + 2)  # the last is the spare one
    seconds = DIGIT_SECONDS * level.psi**2 * level.d * n * level.A.e
    job = Job[list[Digits]]("primes", len(primes), WHOLE, [])
    job.run(remainders, (plan,), seconds, list.__add__, executor, progress)
    coefficients = threads.on_cores(
        requested_cores(), lambda: _joined(level, primes, job.state, height, progress)
    )
    return symmetric(A, level.psi, coefficients)


@guarded
def _checked_level(N: Polynomial | Ideal) -> tuple[Polynomials, Level]:
    """Return the ring of a user's argument, and the level. Refuse one that is far too large."""
    generator = N.gen() if isinstance(N, Ideal_generic) else N
    A = parent(generator)
    if not isinstance(A, PolynomialRing_generic) or not is_finite_field(A.base_ring()):
        raise TypeError(
            f"the level must lie in a ring Fq[T] over a finite field, but {N} lies in {A}"
        )
    if generator.degree() < 1:
        raise ValueError(f"the level must have a positive degree, unlike {generator}")
    ring, d = function_ring(A), int(generator.degree())
    # There are over q^d submodules, and q + 1 of them have the gap d.
    q = ring.p**ring.e
    _check_size(ring.p, ring.e, q**d, q ** (d + 1) * (q + 1), "at least")
    monic = ring.plain(generator).monic()
    return A, Level(ring, monic, list(opened(True, monic.factor)))


def _check_size(p: int, e: int, psi: int, height: int, how: str) -> None:
    """Refuse a polynomial of degree ``psi`` and of this height, unless memory can hold it."""
    # A coefficient is held as remainders and by Sage: in NTL's bits, FLINT's words, or NTL's lists.
    bits = 9 if (p, e) == (2, 1) else 72 if e == 1 else 8 * (48 + 48 * e)
    terms = psi**2 * height
    shown = f"{terms:,}" if terms < 10**30 else f"2^{terms.bit_length() - 1}"
    what = f"this modular polynomial, with {how} {shown} coefficients in Fq,"
    limits.check_memory(what, terms // 2 * bits // 8)


@guarded
def _joined(
    level: Level, primes: list[Polynomial], found: list[Digits], height: int, progress: bool | None
) -> list[Polynomial]:
    """Return the polynomials that have the remainders ``found``, and check their degrees."""
    A, coefficients = level.A, list[Polynomial]()
    chinese_remainders = ChineseRemainders(A, primes)
    blocks = threads.slices(len(found[0]), JOINED_DIGITS // (height * A.e))
    for block in steps(blocks, "coefficients", show=progress):
        digits = chinese_remainders(np.array([of_prime[block] for of_prime in found]))
        # The other primes determine a polynomial within the bound, so the spare one must agree.
        if digits[:, height + 1 :].any():
            raise failed_check("a modular polynomial fails the check of its spare prime")
        coefficients += map(A.given, A.polynomials(digits[:, : height + 1]))
    return coefficients
