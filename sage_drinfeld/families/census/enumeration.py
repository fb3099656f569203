r"""
Sorting every module of one rank over one finite field by its Frobenius polynomial.

This is the caller's side of a census. ``strata.py`` lists the modules whose polynomials are
computed, and gives each polynomial a *number*. ``twists.py`` finds the rest from those.
"""

from collections.abc import Iterator
from concurrent.futures import Executor
from math import lcm, log10

import numpy as np
from sage.arith.misc import prime_divisors

from ...arithmetic.arrays import Digits, digit_type
from ...arithmetic.linear.maps import product
from ...evaluation.frobenius import check_frobenius_size
from ...fields.extension import Extension
from ...support import limits
from ...support.interrupts import LONG_ROOT_BITS, guarded, opened
from ...support.types import FieldElement
from ..batches import BatchArithmetic, charpoly_lengths
from ..conversion import shape_of
from ..integer_form import to_digits, to_integers
from ..normal_basis import digit_stream, normal_basis
from ..running.jobs import Job
from ..running.parts import WHOLE
from ..running.tallies import Tally, total, with_another
from . import tasks
from .strata import Listing, Modules, Stratum, strata
from .twists import Classes, classes_of, untwisted

#: The most modules whose polynomials a census may compute, and the most possible polynomials.
MODULES = 10**11
POLYNOMIALS = 2**24


def free_coefficients(n: int, r: int) -> int:
    """Return how many coefficients of a Frobenius polynomial vary: the digits of its number."""
    return sum(charpoly_lengths(n, r)) - n


def checked_strata(extension: Extension, m: int, r: int, is_whole: bool) -> list[Stratum]:
    """
    Return the strata of rank ``r``, for a ``gamma`` of degree ``m``, unless they are too large.

    A census that ``is_whole`` also keeps an entry for every possible polynomial. A search for one
    isogeny class does not.
    """
    q, n = extension.p**extension.e, extension.n
    if (digits := n * (r - 1) * round(1e6 * log10(q)) // 10**6) > 30:
        count = f"about 10^{digits - round(log10(n // m))}"
    else:
        found = strata(q, n, m, r)
        count = f"{(modules := sum(stratum.size for stratum in found)):,}"
    if digits > 30 or modules > MODULES:
        raise ValueError(f"this census would take {count} modules, above the limit of {MODULES:,}")
    if is_whole and (possible := q ** free_coefficients(n, r)) > POLYNOMIALS:
        raise ValueError(
            f"this census would sort {count} modules and their twists among {possible:,} "
            f"polynomials, above the limit of {POLYNOMIALS:,}"
        )
    limits.check_matrix_of_digits(extension.p, extension.top.degree, extension.top.degree)
    check_frobenius_size(extension.p, extension.top.degree, n, r)
    return found


def twist(coefficients: list[FieldElement], c: FieldElement, q: int) -> list[FieldElement]:
    """Return the twist by ``c`` of the module that has the coefficients ``g_1, ..., g_r``."""
    twisted, factor = [], c
    for g in coefficients:
        twisted.append(factor * g)
        factor = factor**q * c
    return twisted


class Enumeration:
    """The modules of rank ``r`` for one ``gamma``, whose minimal polynomial has degree ``m``."""

    @guarded
    def __init__(
        self, extension: Extension, gamma: FieldElement, m: int, r: int, is_whole: bool
    ) -> None:
        self._extension, self._m, self._r = extension, m, r
        self._q, self._n, top = extension.p**extension.e, extension.n, extension.top
        self._strata = checked_strata(extension, m, r, is_whole)
        cosets = [stratum.cosets for stratum in self._strata]
        #: An element whose powers represent the cosets, and whose norm generates ``Fq^*``.
        self.omega, self._norm = opened(
            top.bits > LONG_ROOT_BITS, self._non_power, lcm(self._q - 1, *cosets)
        )
        self._listing = Listing(
            shape_of(extension, r),
            self._strata,
            top.digits([gamma])[0],
            top.digits(self.omega.powers(max(cosets))),
            normal_basis(extension) if m < self._n and r > 1 else None,
        )
        self._factors = self._untwisting()
        self._size = sum(stratum.size for stratum in self._strata)
        self._seconds = BatchArithmetic(self._listing.shape).seconds

    def _non_power(self, exponent: int) -> tuple[FieldElement, FieldElement]:
        """Return a unit that is an ``l``-th power for no prime ``l | exponent``, and its norm."""
        extension, units = self._extension, self._q**self._n - 1
        stream = digit_stream(extension.p, extension.top.degree)
        elements = (
            extension.top.elements(np.array([d], digit_type(extension.p)))[0] for d in stream
        )
        cofactors = [units // int(prime) for prime in prime_divisors(exponent)]
        omega = next(x for x in elements if x and not any((x**k).is_one() for k in cofactors))
        return omega, extension.retract(omega ** (units // (self._q - 1)))

    def _untwisting(self) -> list[Digits]:
        """For each digit of a polynomial's number, tabulate what undoes the twist by ``omega``."""
        base, p, e, r = self._extension.base, self._extension.p, self._extension.e, self._r
        elements = to_digits(np.arange(self._q)[None], p, e).T.astype(np.int64)
        tables = []
        for i, length in enumerate(charpoly_lengths(self._n, r)):
            matrix = base.digits([self._norm ** (r - i) * x for x in base.generator().powers(e)])
            table = to_integers(product(p, elements, matrix).T, p, e)[0]
            tables += [table] * (length if i else 1)
        return tables

    def classes(self, executor: Executor | None, progress: bool | None) -> Classes:
        """Return every isogeny class."""
        job = Job[tuple[Tally, ...]]("modules", self._size, WHOLE, ())
        job.run(
            tasks.count_modules, (self._listing,), self._seconds, with_another, executor, progress
        )
        mass = self._q ** (self._n * (self._r - 1))
        return classes_of(total(job.state), self._strata, self._factors, mass)

    def members(self, number: int) -> Iterator[list[FieldElement]]:
        """Yield ``g_1, ..., g_r`` for each isomorphism class whose polynomial has this number."""
        # For each polynomial, the k for which the twist by omega^k gives the wanted one.
        powers: dict[int, list[int]] = {}
        for power in range(self._q - 1):
            powers.setdefault(number, []).append(power)
            number = untwisted(self._factors, number)
        job = Job[list[Modules]]("modules", self._size, WHOLE, [])
        job.run(
            tasks.find_modules,
            (self._listing, list(powers)),
            self._seconds,
            list.__add__,
            None,
            None,
        )
        seen: set[tuple[int, bytes]] = set()
        for rows, coefficients in job.state:
            for (i, _, number), digits in zip(rows.tolist(), coefficients, strict=True):
                yield from self._twists(self._strata[i], digits, powers[number], seen)

    @guarded
    def _twists(
        self, stratum: Stratum, digits: Digits, powers: list[int], seen: set[tuple[int, bytes]]
    ) -> list[list[FieldElement]]:
        """
        For each ``k`` in ``powers``, twist a listed module and each conjugate by ``omega^k``.

        Pairs of a power and a module that are ``seen`` give isomorphism classes that were returned
        before, so they are skipped. This adds to them.
        """
        q, top, new = self._q, self._extension.top, []
        g = top.elements(digits := digits.astype(np.int64))
        for power in powers:
            if (power, digits.tobytes()) in seen:
                continue
            # The twists that fix g_s give the other listed modules of the same class.
            step = (q**self._n - 1) // stratum.cosets
            for k in range(step, step * stratum.cosets, step):
                other = top.digits(twist(g, self.omega**k, q)).astype(np.int64)
                seen.add(((power - k) % (q - 1), other.tobytes()))
            c, conjugate = self.omega**power, g
            for _ in range(stratum.conjugates):
                new.append(twist(conjugate, c, q))
                conjugate = [x ** (q**self._m) for x in conjugate] if self._m < self._n else g
        return new
