r"""
The isogeny classes of one rank over a finite field, as users hold them.
"""

from collections.abc import ItemsView, Iterator, Mapping, ValuesView
from concurrent.futures import Executor

import numpy as np
from sage.rings.integer_ring import ZZ

from ..families.census.enumeration import Enumeration, free_coefficients, twist
from ..families.census.strata import charpoly_numbers
from ..families.census.twists import Classes
from ..families.conversion import Conversion, PackedArray, packed, unpacked
from ..families.integer_form import to_digits
from ..families.running.executors import check_executor
from ..fields.presentation import Packed
from ..support import limits
from ..support.checks import failed_check
from ..support.interrupts import guarded
from ..support.storage import Reduction, stored
from ..support.types import Charpoly, FieldElement, Integer, Module, Polynomials, RingElement
from .category import finite_a_field_of, module_of
from .drinfeld_module import DrinfeldModule

#: How many of Sage's polynomials are made at once.
_CHUNK = 512


def isogeny_classes(
    A: Polynomials,
    gamma: FieldElement,
    rank: int,
    executor: Executor | None = None,
    progress: bool | None = None,
) -> "Census":
    r"""
    Return every isogeny class of one rank over a finite field, with its size.

    INPUT:

    - ``A`` -- a polynomial ring over a finite field `\GF{q}`
    - ``gamma`` -- the image of `T`; the modules are over its field `L`, of degree `n`
    - ``rank`` -- a positive integer `r`
    - ``executor`` -- (optional) a :class:`concurrent.futures.Executor` to compute on
    - ``progress`` -- whether to show a progress bar; by default it shows on a
      terminal or in a notebook, once the run has lasted two seconds

    OUTPUT: a :class:`~sage_drinfeld.modules.census.Census`

    ALGORITHM: Twists and conjugation leave about `q^{n(r-1)} m / n` polynomials to compute, where
    `m` is the degree of ``gamma``. More than `10^{11}` are refused. The masses are checked to add
    up to `q^{n(r-1)}`.

    EXAMPLES::

        sage: from sage_drinfeld import isogeny_classes
        sage: A.<T> = GF(3)[]
        sage: L.<z> = GF(9)
        sage: census = isogeny_classes(A, z, 2); census
        15 isogeny classes of rank 2 over GF(3^2), holding 24 isomorphism classes
        sage: sum(c.mass for c in census.values())
        9
    """
    check_executor(executor)
    r, carlitz = limits.positive_integer("the rank", rank), DrinfeldModule(A, [gamma, 1])
    if not carlitz.is_finite():
        raise ValueError(f"gamma must lie in a finite field, unlike {gamma}")
    enumeration = _enumeration(carlitz, r, is_whole=True)
    return Census(carlitz, r, enumeration.omega, enumeration.classes(executor, progress))


def _enumeration(phi: Module, r: int, is_whole: bool) -> Enumeration:
    a_field = finite_a_field_of(phi)
    return Enumeration(
        a_field.extension, a_field.gamma, int(phi.characteristic().degree()), r, is_whole
    )


def isogeny_class(phi: Module) -> list[Module]:
    """Return one module for each isomorphism class that is isogenous to this one, it first."""
    a_field, r = finite_a_field_of(phi), int(phi.rank())
    extension = a_field.extension
    if r == 1 or extension.n == 1:  # there the polynomial determines the isomorphism class
        return [phi]
    enumeration, conversion = _enumeration(phi, r, is_whole=False), Conversion(a_field.A)
    members = enumeration.members(_number(conversion, phi.frobenius_charpoly(), extension.n, r))
    modules = [guarded(module_of)(phi.category(), [a_field.gamma, *g]) for g in members]
    position = next((i for i, psi in enumerate(modules) if phi.is_isomorphic(psi)), None)
    if position is None:
        raise failed_check("the module is missing from its own isogeny class")
    return [phi, *modules[:position], *modules[position + 1 :]]


@guarded
def _number(conversion: Conversion, chi: Charpoly, n: int, r: int) -> int:
    """Return the integer by which a census of rank ``r``, in degree ``n``, knows a polynomial."""
    return int(charpoly_numbers(conversion.charpoly_rows(chi, n, r), conversion.Fq.q, n)[0])


class Census(Mapping[Charpoly, "IsogenyClass"]):
    """
    A mapping from each Frobenius polynomial to its
    :class:`~sage_drinfeld.modules.census.IsogenyClass`.

    It keeps arrays, and makes Sage's objects only on request.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule, isogeny_classes
        sage: A.<T> = GF(3)[]
        sage: L.<z> = GF(27)
        sage: census = isogeny_classes(A, z, 2)
        sage: chi = DrinfeldModule(A, [z, 1, 1]).frobenius_charpoly()
        sage: len(census), chi in census, chi + 1 in census
        (18, True, False)
        sage: loads(dumps(census)) == census
        True
    """

    def __init__(self, carlitz: Module, r: int, omega: FieldElement, classes: Classes) -> None:
        self._carlitz, self._r, self._omega, self._classes = carlitz, r, omega, classes
        self._a_field = finite_a_field_of(carlitz)
        extension = self._a_field.extension
        self._q, self._n = extension.p**extension.e, extension.n
        self._conversion = Conversion(self._a_field.A)

    def __repr__(self) -> str:
        count, size = len(self), sum(self._classes.sizes.tolist())
        field = f"GF({self._q}^{self._n})" if self._n > 1 else f"GF({self._q})"
        return (
            f"{count} isogeny class{'es' * (count > 1)} of rank {self._r} over {field}, "
            f"holding {size} isomorphism class{'es' * (size > 1)}"
        )

    def __len__(self) -> int:
        return len(self._classes.numbers)

    def __iter__(self) -> Iterator[Charpoly]:
        for start in range(0, len(self), _CHUNK):
            yield from self._charpolys(slice(start, start + _CHUNK))

    @guarded
    def _charpolys(self, positions: slice) -> list[Charpoly]:
        n, r, prime = self._n, self._r, self._carlitz.characteristic()
        digits = to_digits(self._classes.numbers[None, positions], self._q, free_coefficients(n, r))
        # Of a_0, a number has only the leading coefficient. The rest is a power of the prime.
        rows = np.concatenate([digits[:1], np.zeros_like(digits[[0] * n]), digits[1:]])
        norm = prime ** (n // prime.degree())
        return [chi + chi[0] * (norm - 1) for chi in self._conversion.charpolys(rows, n, r)]

    def __getitem__(self, chi: Charpoly) -> "IsogenyClass":
        try:
            polynomial = self._conversion.charpoly_ring(chi)
        except (ArithmeticError, NotImplementedError, TypeError, ValueError):
            raise KeyError(chi) from None
        position = int(
            np.searchsorted(
                self._classes.numbers, _number(self._conversion, polynomial, self._n, self._r)
            )
        )
        if position == len(self) or self._charpolys(slice(position, position + 1)) != [polynomial]:
            raise KeyError(chi)
        return IsogenyClass(self, position)

    def items(self) -> ItemsView[Charpoly, "IsogenyClass"]:
        """
        Return a view of the pairs of a polynomial and its class.

        EXAMPLES::

            sage: from sage_drinfeld import isogeny_classes
            sage: {chi: c.mass for chi, c in isogeny_classes(GF(3)["T"], 0, 1).items()}
            {X + T: 1/2, X + 2*T: 1/2}
        """
        return _Items(self)

    def values(self) -> ValuesView["IsogenyClass"]:
        """
        Return a view of the classes, which makes no polynomial.

        EXAMPLES::

            sage: from sage_drinfeld import isogeny_classes
            sage: sum(c.size for c in isogeny_classes(GF(2)["T"], GF(8).gen(), 2).values())
            8
        """
        return _Values(self)

    def __reduce__(self) -> Reduction:
        top = self._a_field.extension.top
        classes = [x if isinstance(x, int) else packed(x) for x in self._classes]
        return stored("census", lambda: (self._carlitz, self._r, top.pack([self._omega]), classes))


class _Values(ValuesView["IsogenyClass"]):
    _mapping: Census

    def __iter__(self) -> Iterator["IsogenyClass"]:
        return (IsogenyClass(self._mapping, position) for position in range(len(self)))


class _Items(ItemsView[Charpoly, "IsogenyClass"]):
    _mapping: Census

    def __iter__(self) -> Iterator[tuple[Charpoly, "IsogenyClass"]]:
        return zip(self._mapping, self._mapping.values(), strict=True)


class IsogenyClass:
    """
    One value of a :class:`~sage_drinfeld.modules.census.Census`.

    EXAMPLES::

        sage: from sage_drinfeld import DrinfeldModule, isogeny_classes
        sage: A.<T> = GF(3)[]
        sage: L.<z> = GF(9)
        sage: isogeny_classes(A, z, 2)[DrinfeldModule(A, [z, 0, 1]).frobenius_charpoly()]
        Isogeny class of size 1 and mass 1/8
    """

    def __init__(self, census: Census, position: int) -> None:
        self._census, self._position = census, position
        self._classes = census._classes  # noqa: SLF001

    def __repr__(self) -> str:
        return f"Isogeny class of size {self.size} and mass {self.mass}"

    def _identity(self) -> tuple[object, ...]:
        census, number = self._census, int(self._classes.numbers[self._position])
        return census._carlitz, census._r, number, self.size, self.mass  # noqa: SLF001

    def __eq__(self, other: object) -> bool:
        return isinstance(other, IsogenyClass) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __reduce__(self) -> Reduction:
        census = self._census
        one = slice(self._position, self._position + 1)
        classes = Classes(*(x if isinstance(x, int) else x[one] for x in self._classes))  # type: ignore[arg-type]
        alone = Census(census._carlitz, census._r, census._omega, classes)  # noqa: SLF001
        return stored("isogeny class", lambda: (alone, 0))

    @property
    def size(self) -> Integer:
        """
        The number of isomorphism classes over `L` in this class.

        EXAMPLES::

            sage: from sage_drinfeld import isogeny_classes
            sage: sorted(c.size for c in isogeny_classes(GF(2)["T"], GF(8).gen(), 2).values())
            [1, 2, 2, 3]
        """
        return ZZ(int(self._classes.sizes[self._position]))

    @property
    def mass(self) -> RingElement:
        r"""
        The sum over the isomorphism classes in this class of `1 / |\mathrm{Aut}|`, a rational
        number.

        EXAMPLES::

            sage: from sage_drinfeld import isogeny_classes
            sage: sorted(c.mass for c in isogeny_classes(GF(2)["T"], GF(4).gen(), 2).values())
            [1/3, 1, 4/3, 4/3]
        """
        return ZZ(int(self._classes.masses[self._position])) / self._classes.denominator

    @property
    @guarded
    def representative(self) -> Module:
        """
        One module in this class.

        EXAMPLES::

            sage: from sage_drinfeld import isogeny_classes
            sage: census = isogeny_classes(GF(3)["T"], GF(27).gen(), 3)
            sage: all(c.representative.frobenius_charpoly() == chi for chi, c in census.items())
            True
        """
        census, position = self._census, self._position
        a_field, omega, q = census._a_field, census._omega, census._q  # noqa: SLF001
        listed = a_field.extension.top.elements(self._classes.examples[position].astype(np.int64))
        g = twist(listed, omega ** int(self._classes.powers[position]), q)
        return module_of(census._carlitz.category(), [a_field.gamma, *g])  # noqa: SLF001


def restore_census(
    carlitz: Module, r: int, omega: list[Packed], classes: list[PackedArray | int]
) -> Census:
    """Rebuild a stored census."""
    arrays = [x if isinstance(x, int) else unpacked(*x) for x in classes]
    top = finite_a_field_of(carlitz).extension.top
    return Census(carlitz, r, top.unpack(omega)[0], Classes(*arrays))  # type: ignore[arg-type]
