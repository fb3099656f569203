r"""
The stand-ins for `A = \GF{q}[T]` and its elements, on a worker where Sage cannot run.

A user's key may name elements of `A` or of `\GF{q}`, as in ``t.prime % (T^2 + 2)``. They travel to
the worker as *constants*, which act on a column as the same polynomial at every prime. Like every
stand-in, a constant does a short list of operations exactly, and gives up at any other.
"""

from collections.abc import Callable
from typing import NoReturn

from ...arithmetic.polynomials import ring
from ...arithmetic.polynomials.scalars import Batch, Scalars
from ..running.stand_ins import StandIn, TakesStandIns, give_up, is_whole
from .column import Column, checked_power


class Constant(StandIn, TakesStandIns):
    """An element of ``A`` or of ``Fq``, as a batch of one. It has ``+ - *`` and powers."""

    __slots__ = ("_Fq", "_f")

    def __init__(self, Fq: Scalars, f: Batch) -> None:
        self._Fq, self._f = Fq, f

    def __reduce__(self) -> tuple[type, tuple[Scalars, Batch]]:
        return Constant, (self._Fq, self._f)

    def __array__(self, *_: object, **__: object) -> NoReturn:
        give_up("it mixes an array with an element of Sage's rings")

    def __call__(self, *_: object, **__: object) -> NoReturn:
        give_up("it evaluates one of Sage's polynomials, or reads its coefficients")

    __getitem__ = __iter__ = __call__

    def _with(self, other: object, operation: Callable[[Scalars, Batch, Batch], Batch]) -> object:
        if isinstance(other, Column):
            return NotImplemented
        if is_whole(other):
            g = self._Fq.integer(int(other), 1)  # type: ignore[call-overload]
        elif type(other) is Constant:
            g = other._f  # noqa: SLF001
        else:
            give_up(f"it mixes an element of Sage's rings with a {type(other).__name__}")
        return Constant(self._Fq, operation(self._Fq, self._f, g))

    def __add__(self, other: object) -> object:
        return self._with(other, ring.add)

    def __sub__(self, other: object) -> object:
        return self._with(other, ring.subtract)

    def __rsub__(self, other: object) -> object:
        return self._with(other, lambda F, f, g: ring.subtract(F, g, f))

    def __mul__(self, other: object) -> object:
        return self._with(other, ring.product)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Constant":
        return Constant(self._Fq, ring.negative(self._Fq, self._f))

    def __pow__(self, exponent: object, modulus: object = None) -> "Constant":
        if modulus is not None or not is_whole(exponent) or (k := int(exponent)) < 0:  # type: ignore[call-overload]
            give_up("it takes a power in Sage's rings that is not a plain product")
        return Constant(self._Fq, checked_power(self._Fq, self._f, k))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Column):
            give_up("it compares elements of Sage's rings")
        return NotImplemented

    __ne__, __hash__ = __eq__, StandIn.__hash__


class WithoutSage:
    """What a table has in place of its ring ``A``. It gives up where Sage's objects are wanted."""

    def __init__(self, Fq: Scalars) -> None:
        self.Fq = Fq

    def batch_of(self, x: object) -> Batch | None:
        """Return a constant as a batch of one polynomial."""
        if type(x) is not Constant:
            give_up(f"it mixes a column with a {type(x).__name__}")
        return x._f  # noqa: SLF001

    def polynomials(self, *_: object) -> NoReturn:
        """Give up."""
        give_up("it asks a table or a column for Sage's polynomials")

    charpolys = stored = polynomials
