r"""
One module over `\GF{q}(T)` at the primes of one degree, on the caller's side of a run.

This checks the degree, prepares the plain data that workers need, and finishes their results at
the *exceptional* primes: those that divide a denominator or the leading coefficient.
"""

from collections.abc import Callable, Iterable
from math import log10

import numpy as np
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.fraction_field_FpT import FpTElement
from sage.rings.function_field.element import FunctionFieldElement
from sage.rings.ideal import Ideal_generic
from sage.structure.element import RingElement, parent

from ...arithmetic.arrays import Digits
from ...arithmetic.linear import rows
from ...evaluation.digit_module import DigitModule
from ...evaluation.frobenius import check_frobenius_size
from ...fields.kinds import present
from ...support import limits
from ...support.interrupts import guarded, opened
from ...support.types import Polynomial
from ..batches import BatchArithmetic, as_polynomials
from ..conversion import shape_of
from ..integer_form import Integers, integer_bytes, integer_type
from ..lyndon import position_of, word_count
from .at_roots import Family, RawTable, Terms, structure_rows
from .layout import Layout
from .reduction import RationalGenerator
from .roots import RootField
from .table import FrobeniusTable

#: Gives the reduction of the module at one good prime, after a rescaling if it needs one.
ReduceAt = Callable[[Polynomial], DigitModule]


def _is_like_a_prime(x: object) -> bool:
    """Tell whether an argument is an ideal, a polynomial, a fraction of two, or a residue."""
    if isinstance(x, Ideal_generic | FractionFieldElement | FpTElement | FunctionFieldElement):
        return True
    return isinstance(x, RingElement) and isinstance(x, Iterable)  # it yields its coefficients


def listed_degrees(degree: int | Iterable[int]) -> Iterable[int]:
    """Read one degree or several. Sage's polynomials can be iterated over, but are not lists."""
    return degree if isinstance(degree, Iterable) and not _is_like_a_prime(degree) else [degree]  # type: ignore[list-item]


def checked_degree(generator: RationalGenerator, degree: int) -> int:
    """Read a user's argument ``degree``, and refuse one that is past the limits."""
    if _is_like_a_prime(degree):
        raise TypeError(
            f"the degree must be an integer, not {degree} in {parent(degree)}; for the module at "
            "one prime, use reduction(prime)"
        )
    n = limits.positive_integer("the degree", degree)
    base = present(generator.A.base_ring())
    digits = min(limits.PRIME_DIGITS, limits.PRIME_BITS // base.p.bit_length())
    largest = max(1, digits // base.degree)
    if n > largest:
        exponent = n * round(1e6 * base.degree * log10(base.p)) // 10**6 - int(log10(n))
        raise ValueError(
            f"there are about 10^{exponent} primes of degree {n}, and the limit is degree "
            f"{largest} over this field; use reduction(prime) for single primes"
        )
    check_frobenius_size(base.p, base.degree * n, n, len(generator.numerators))
    return n


def prime_bytes(q: int, layout: Layout) -> int:
    """Return about how much memory one prime takes in a table."""
    return layout.height * integer_bytes(q, integer_type(q))


class PrimesOfDegree:
    """The primes of the degree that ``layout`` gives, in the order that ``roots.py`` defines."""

    @guarded
    def __init__(self, generator: RationalGenerator, reduce_at: ReduceAt, layout: Layout) -> None:
        self._generator, self._reduce_at, self._layout = generator, reduce_at, layout
        n, r, has_structure = layout
        self._roots = opened(generator.is_large(n), RootField, generator.A.base_ring(), n)
        self.conversion = generator.conversion
        self.family = Family(
            shape_of(self._roots.extension, r),
            layout,
            self._roots.basis,
            [self.terms(g) for g in generator.numerators],
            self.terms(generator.denominator),
        )
        q, terms = self.conversion.Fq.q, sum(len(g) for g, _ in self.family.numerators)
        #: The number of primes, bad ones too, and about the seconds and the bytes for each.
        self.total, self.bytes = word_count(q, n), prime_bytes(q, layout)
        effort = 1 + terms / (n * (r + 1) ** 2) + has_structure * (r - 1) ** 2 * (2 + n / 8)
        self.seconds = BatchArithmetic(self.family.shape).seconds * effort

    def terms(self, polynomial: Polynomial) -> Terms:
        """Return an element of ``A`` as workers take it."""
        exponents = [int(i) for i in reversed(polynomial.exponents())]
        coefficients = [polynomial[i] for i in exponents]
        return exponents, self._roots.extension.embedded_digits(coefficients)

    def embedding(self) -> Digits:
        """Return a square matrix whose first rows are the basis of ``GF(q)``, in ``L``."""
        extension = self._roots.extension
        return extension.embedded(
            rows.identity(extension.p, extension.top.degree)[:, : extension.e]
        )

    @guarded
    def position_of(self, prime: Polynomial) -> int:
        """Return the number of primes that precede this one."""
        word = opened(self._generator.is_large(self._layout.n), self._roots.word, prime)
        return position_of(self.conversion.Fq.q, word)

    def table(self, array: Integers) -> FrobeniusTable:
        """Return the table that has this array."""
        return FrobeniusTable(self.conversion, self._layout, array)

    @guarded
    def finished(self, raw: RawTable) -> Integers:
        """
        Return a worker's array without the primes of bad reduction.

        At the other exceptional primes, the results come from an isomorphic module that reduces
        well.
        """
        if not raw.exceptional:
            return raw.array
        array, bad, conversion = raw.array.copy(), [], self.conversion
        primes = as_polynomials(conversion.Fq, array[self._layout.prime, raw.exceptional])
        for i, prime in zip(raw.exceptional, conversion.polynomials(primes), strict=True):
            if self._generator.is_good(prime):
                self._fill(array[:, i : i + 1], self._reduce_at(prime))
            else:
                bad.append(i)
        return np.delete(array, bad, axis=1)

    def _fill(self, array: Integers, phi: DigitModule) -> None:
        """Write the results for one reduction into an array that has one prime."""
        n, r, has_structure = layout = self._layout
        array[layout.whole_charpoly] = self.conversion.charpoly_rows(phi.chi, n, r)
        if has_structure:
            shape, g = shape_of(phi.extension, r), phi.digits[..., None]
            array[layout.structure[0].start :] = structure_rows(shape, layout, g, array)
