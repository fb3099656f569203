r"""
Drinfeld modules over `\GF{q}(T)`, and their reductions.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor

from ..families.primes import PrimeStructure
from ..families.primes.keys import Key, Value
from ..families.primes.statistics import frobenius_statistics
from ..families.primes.table import FrobeniusTable
from ..families.primes.tabulation import frobenius_table, rows_at_primes, structures
from ..support.interrupts import guarded
from ..support.types import Charpoly, Ideal, Module, Polynomial
from ..support.versions import SageRational
from .drinfeld_module import DrinfeldModule
from .lseries import LSeriesMethods


class RationalDrinfeldModule(LSeriesMethods, SageRational):
    r"""
    A Drinfeld module over `\GF{q}(T)`, made by :class:`~sage_drinfeld.DrinfeldModule`.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule
        sage: A.<T> = GF(3)[]
        sage: DrinfeldModule(A, [T, 1, T + 1], name="tau")
        Drinfeld module defined by T |--> (T + 1)*tau^2 + tau + T
    """

    @guarded
    def reduction(self, prime: Polynomial | Ideal) -> Module:
        r"""
        Return the reduction at a prime, a module over ``A.quotient(prime)``.

        If need be, the module is first replaced by the isomorphic one
        `c^{-1} \phi c`, where `c` is a power of the prime.

        INPUT:

        - ``prime`` -- an irreducible element of `A`, or the ideal that it generates

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: psi = DrinfeldModule(A, [T, 1, T + 1], name="tau")
            sage: psi.reduction(T^2 + 1)
            Drinfeld module defined by T |--> (Tbar + 1)*tau^2 + tau + Tbar
            sage: psi.reduction(T + 1)
            Traceback (most recent call last):
            ...
            ValueError: the Drinfeld module has bad reduction at T + 1
            sage: DrinfeldModule(A, [T, 1/T^2], name="tau").reduction(T)
            Drinfeld module defined by T |--> tau
        """
        coefficients = self._rational_generator.coefficients(prime)
        return DrinfeldModule(self._function_ring, coefficients, name=self._gen.variable_name())

    def bad_primes(self) -> list[Polynomial]:
        """
        Return the sorted list of the monic primes at which :meth:`reduction` fails.

        ALGORITHM: Factor the denominators and the leading coefficient. At each of their primes, the
        valuations of the coefficients tell whether a rescaling gives good reduction.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: DrinfeldModule(A, [T, 1/T, T + 1]).bad_primes()
            [T, T + 1]
        """
        return self._rational_generator.bad_primes()

    def frobenius_at_primes(
        self,
        degree: int | Iterable[int],
        after: Polynomial | None = None,
        executor: Executor | None = None,
        progress: bool | None = None,
    ) -> Iterator[tuple[Polynomial, Charpoly]]:
        r"""
        Iterate over the pairs ``(prime, charpoly)``, for the monic primes of good reduction.

        INPUT:

        - ``degree`` -- a positive integer, or an iterable of them such as a ``range``
        - ``after`` -- (optional) a prime; the run resumes just after it
        - ``executor`` -- (optional) a :class:`concurrent.futures.Executor` to compute on
        - ``progress`` -- whether to show a progress bar; by default it shows
          on a terminal or in a notebook, once the run has lasted two seconds

        Degrees come in increasing order. The primes of one degree come in the
        lexicographic order of the coordinates of their least root, in a fixed
        normal basis. That order depends only on `\GF{q}` and on the degree.

        ALGORITHM: That of :meth:`frobenius_table`, on a few thousand primes at a time.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(3)[]
            sage: psi = DrinfeldModule(A, [T, 1, T + 1])
            sage: dict(psi.frobenius_at_primes(1))
            {T: X^2 + X + 2*T, T + 2: X^2 + 2*X + T + 2}
            sage: pairs = list(psi.frobenius_at_primes(range(1, 5)))
            sage: list(psi.frobenius_at_primes(range(1, 5), after=pairs[9][0])) == pairs[10:]
            True
        """
        return rows_at_primes(
            self._rational_generator,
            self._reduce_at,
            iter,
            False,
            degree,
            after,
            executor,
            progress,
        )

    def frobenius_table(
        self,
        degree: int,
        executor: Executor | None = None,
        progress: bool | None = None,
        part: tuple[int, int] | None = None,
        *,
        structure: bool = False,
    ) -> FrobeniusTable:
        r"""
        Return the Frobenius polynomials at the good primes of one degree, as a table.

        INPUT:

        - ``degree`` -- a positive integer
        - ``executor``, ``progress`` -- as for :meth:`frobenius_at_primes`
        - ``part`` -- (optional) a pair ``(i, k)`` with `0 \le i < k`, for only that one of `k`
          consecutive parts of equal size, which are the same on every machine
        - ``structure`` -- (default: ``False``) whether to add the columns ``invariants``, for the
          module of points of each reduction, and ``index``, for its endomorphism ring

        OUTPUT: a :class:`~sage_drinfeld.families.primes.table.FrobeniusTable`, in the order of
        :meth:`frobenius_at_primes`

        If Ctrl-C or a failure of the executor ends the run, the exception has two attributes.
        ``finished`` is the table so far, and ``remaining`` lists the values of ``part`` that
        give the rest.

        ALGORITHM:

        One root of each prime is taken in a fixed field of degree `n`, so thousands of reductions
        run through Musleh and Schost's recurrence together. For ``structure``, write the powers
        `1, \pi, \dots, \pi^{r-1}` of the Frobenius as rows over `A`. The index is the gcd of the
        largest minors of that matrix, and the invariants are those of `\pi - 1`. The manual's page
        on the mathematics has the proofs.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(5)[]
            sage: psi = DrinfeldModule(A, [T, 1, T + 1])
            sage: table = psi.frobenius_table(6)
            sage: table.primes.shape, table.traces.shape
            ((2580, 7), (2580, 4))
            sage: prime, chi = table[1000]
            sage: chi == psi.reduction(prime).frobenius_charpoly()
            True
            sage: psi.frobenius_table(6, part=(1, 3)) == table[860:1720]
            True
        """
        return frobenius_table(
            self._rational_generator, self._reduce_at, degree, executor, progress, part, structure
        )

    def frobenius_statistics(
        self,
        degree: int,
        key: Key,
        executor: Executor | None = None,
        progress: bool | None = None,
        part: tuple[int, int] | None = None,
        *,
        structure: bool = False,
    ) -> Counter[Value]:
        r"""
        Count the good primes of one degree by the value of a key, in bounded memory.

        INPUT:

        - ``key`` -- a function that takes a table of some of the primes, and gives each a value.
          It returns a column, or an array or a list with an integer or a row of integers for each
          prime, or a tuple of columns and arrays.
        - ``degree``, ``executor``, ``progress``, ``part``, ``structure`` -- as for
          :meth:`frobenius_table`

        OUTPUT: a :class:`collections.Counter` of Python's integers, of Sage's polynomials, or of
        tuples of them. True and false are counted as 1 and 0.

        The counts are the same on every executor. The key runs on the workers if they can run it
        exactly, and otherwise in this process, with a warning.

        If the run is cut short, the exception has the counts so far as ``finished``, and the
        values of ``part`` that give the rest as ``remaining``.

        ALGORITHM: That of :meth:`frobenius_table`, on at most 65,536 primes at a time.

        EXAMPLES:

        The primes of degree 6, by the coefficient of `T^3` in the trace::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(5)[]
            sage: psi = DrinfeldModule(A, [T, 1, T + 1])
            sage: counts = psi.frobenius_statistics(6, lambda t: t.traces[:, 3])
            sage: counts.total()
            2580
            sage: counts[0] == sum(chi[1][3] == 0 for prime, chi in psi.frobenius_at_primes(6))
            True

        The same primes, by the degree of the index of `A[\pi]`, and by their value at 0::

            sage: counts = psi.frobenius_statistics(6, lambda t: t.index.degree(), structure=True)
            sage: sorted(counts.items())
            [(0, 2281), (1, 283), (2, 16)]
            sage: sorted(psi.frobenius_statistics(6, lambda t: t.prime % T).items())
            [(1, 640), (2, 650), (3, 650), (4, 640)]
        """
        return frobenius_statistics(
            self._rational_generator,
            self._reduce_at,
            degree,
            key,
            executor,
            progress,
            part,
            structure,
        )

    def structure_at_primes(
        self,
        degree: int | Iterable[int],
        after: Polynomial | None = None,
        executor: Executor | None = None,
        progress: bool | None = None,
    ) -> Iterator[PrimeStructure]:
        r"""
        Iterate over named tuples ``(prime, charpoly, invariants, index)``, at the good primes.

        They hold ``points().invariants()`` and ``frobenius_index()`` of each reduction. The
        index is ``None`` where the endomorphism ring is not commutative. The arguments and the
        order are those of :meth:`frobenius_at_primes`.

        ALGORITHM: That of :meth:`frobenius_table` with ``structure=True``, on a few thousand primes
        at a time.

        EXAMPLES::

            sage: from sage_drinfeld import DrinfeldModule
            sage: A.<T> = GF(2)[]
            sage: psi = DrinfeldModule(A, [T, 0, T^3, 1])
            sage: {s.prime: s.index for s in psi.structure_at_primes(4)}[T^4 + T + 1]
            T + 1
        """
        return rows_at_primes(
            self._rational_generator,
            self._reduce_at,
            structures,
            True,
            degree,
            after,
            executor,
            progress,
        )
