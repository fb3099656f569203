"""
Stand-ins: what replaces Sage's objects in a user's function, where Sage cannot run.

A stand-in does a short list of operations, exactly as the original does. At any other it *gives
up*, by raising :exc:`NeedsSage`, and then the user's real function runs somewhere else. It never
approximates. Sage's rationals and reals have rules of their own, so a key that computes with
them gives up.

EXAMPLES::

    sage: from sage_drinfeld.families.running import stand_ins
    sage: five = stand_ins.Integer(5r)
    sage: five^30r % 7r
    1
    sage: stand_ins.attempt(lambda: five / 2r + 1r)
    Declined(reason='it uses the fraction 5/2')
"""

import builtins
import numbers
import operator
from collections.abc import Callable
from contextvars import ContextVar, copy_context
from typing import NoReturn, TypeVar

import numpy as np

from .worker import Declined

Result = TypeVar("Result")

#: Why stand-ins gave up during the current attempt. The user's code may catch the exception.
_reasons: ContextVar[list[str]] = ContextVar("reasons")


class NeedsSage(BaseException):
    """A stand-in has given up. It is no ``Exception``, so that libraries let it through."""


def give_up(reason: str) -> NoReturn:
    """Abandon the current attempt. The reason begins with "it", meaning the user's function."""
    _reasons.get([]).append(reason)
    raise NeedsSage(reason)


def attempt(work: Callable[[], Result]) -> Result | Declined:
    """Return the result of some work on a worker, unless a stand-in gave up or the work failed."""
    context, reasons = copy_context(), list[str]()
    context.run(_reasons.set, reasons)
    try:
        result = context.run(work)
    except (NeedsSage, Exception) as error:  # the caller will meet any error that is real
        reasons.append(f"it raises {error!r} on a worker")
    return Declined(reasons[0]) if reasons else result


class StandIn:
    """An object that gives up at operators, conversions and attributes, but for a subclass's."""

    __slots__ = ()

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("__"):  # NumPy and Python look for special names, and may do without
            raise AttributeError(name)
        self._refuse(name)

    def _refuse(self, name: str) -> NoReturn:
        give_up(f"it asks one of Sage's objects for {name}")


def _giving_up(name: str) -> Callable[..., NoReturn]:
    return lambda self, *_, **__: self._refuse(name)


_BINARY = "add sub mul matmul truediv floordiv mod divmod pow lshift rshift and or xor"
_CONVERSIONS = "bool int index float complex round trunc floor ceil hash repr str format"
_OTHERS = "abs neg pos invert eq ne lt le gt ge"
for _name in f"{_BINARY} r{_BINARY.replace(' ', ' r')} {_CONVERSIONS} {_OTHERS}".split():
    setattr(StandIn, f"__{_name}__", _giving_up(f"__{_name}__"))


class Integer(StandIn):
    """The stand-in for Sage's integers, which the prompt makes of every whole number typed."""

    __slots__ = ("_value",)

    def __init__(self, value: object = 0, *others: object, **options: object) -> None:
        if others or options or not is_whole(value):
            give_up(f"it makes an Integer from an object of type {type(value).__name__}")
        self._value: int = operator.index(value)  # type: ignore[arg-type]

    def __reduce__(self) -> tuple[type, tuple[int]]:
        return Integer, (self._value,)

    def __index__(self) -> int:
        return self._value

    __int__ = __index__

    def __bool__(self) -> bool:
        return bool(self._value)

    def __hash__(self) -> int:
        return hash(self._value)

    def __repr__(self) -> str:
        return repr(self._value)

    __str__ = __repr__

    def __float__(self) -> float:
        if abs(self._value) > 2**53:
            give_up("it rounds a large integer")
        return float(self._value)

    def __neg__(self) -> "Integer":
        return Integer(-self._value)

    def __abs__(self) -> "Integer":
        return Integer(abs(self._value))

    @property
    def __array_interface__(self) -> dict[str, str]:
        # NumPy knows Sage's integers by this alone, so it cannot tell the stand-in from them.
        return {"typestr": "=i8" if -(2**63) <= self._value < 2**63 else "|O"}


numbers.Integral.register(Integer)


class _Quotient(StandIn):
    """
    A quotient of two integers. It has only what ``numpy.arange`` needs in order to count its steps:
    a test for zero, and the nearest float.
    """

    __slots__ = ("_above", "_below")

    def __init__(self, above: int, below: int) -> None:
        self._above, self._below = above, below

    def _refuse(self, name: str) -> NoReturn:
        give_up(f"it uses the fraction {self._above}/{self._below}")

    @property
    def __array_interface__(self) -> NoReturn:
        self._refuse("an array")

    def __float__(self) -> float:
        if max(abs(self._above), abs(self._below)) > 2**53:
            self._refuse("a float")
        return self._above / self._below if self._above else 0.0

    def __eq__(self, other: object) -> bool:
        if type(other) is not int or other:
            self._refuse("==")
        return not self._above

    __hash__ = StandIn.__hash__


def is_whole(x: object) -> bool:
    """Tell whether Sage would read this object of Python's or NumPy's as an integer."""
    return type(x) in (int, bool, Integer) or isinstance(x, np.integer) and x.dtype.kind in "iu"


def _integer_operator(name: str, symbol: str, is_reflected: bool) -> Callable[..., object]:
    """Return the method of :class:`Integer` for one binary operator."""
    has_exponent = symbol in ("^", "<<", ">>")

    def method(self: Integer, other: object, *modulus: object) -> object:
        if is_whole(other) and not modulus:
            x, y = (int(k) for k in ((other, self) if is_reflected else (self, other)))  # type: ignore[call-overload]
            if not (has_exponent and y < 0 or symbol in ("/", "//", "%", "divmod") and y == 0):
                if symbol == "/":
                    return _Quotient(x, y)
                if symbol == "divmod":
                    return tuple(map(Integer, divmod(x, y)))
                result = getattr(operator, f"__{name}__")(x, y)
                # In Sage, a power or a shift of Python's integer is still Python's.
                is_python = name in _COMPARISONS or has_exponent and is_reflected
                return result if is_python else Integer(result)
        elif not modulus and _answers_for_sage(other, symbol, is_reflected):
            return NotImplemented
        give_up(f"it applies {symbol} to {int(self)} and {_described(other)}")

    return method


def _answers_for_sage(other: object, symbol: str, is_reflected: bool) -> bool:
    """Tell whether Sage's integer would leave an operator to its other operand."""
    if type(other) is np.ndarray and other.ndim:
        # For % and for the operators on bits, Sage first tries to read the array as one integer.
        return symbol not in ("<<", ">>", "&", "|", "divmod") and (symbol != "%" or other.size != 1)
    if type(other) in (list, tuple):
        return symbol == "*"
    return isinstance(other, TakesStandIns) and symbol in ("+", "-", "*", "//", "%", "==", "!=")


def _described(x: object) -> str:
    return str(int(x)) if type(x) is Integer else f"an object of type {type(x).__name__}"


class TakesStandIns:
    """A class whose reflected operators read the stand-in for an integer as they read Sage's."""

    __slots__ = ()


_COMPARISONS = {"eq": "==", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}
_ARITHMETIC = {"add": "+", "sub": "-", "mul": "*", "truediv": "/", "floordiv": "//", "mod": "%"}
_ARITHMETIC |= {"pow": "^", "lshift": "<<", "rshift": ">>", "and": "&", "or": "|", "xor": "^^"}
_ARITHMETIC["divmod"] = "divmod"
for _name, _symbol in (_COMPARISONS | _ARITHMETIC).items():
    setattr(Integer, f"__{_name}__", _integer_operator(_name, _symbol, False))
for _name, _symbol in _ARITHMETIC.items():
    setattr(Integer, f"__r{_name}__", _integer_operator(_name, _symbol, True))


def sum(terms: object, *start: object, **options: object) -> object:
    """The stand-in for the prompt's ``sum``, which prefers an object's own method of that name."""
    if hasattr(terms, "sum"):
        return terms.sum(*start, **options)
    if len(start) > 1 or options:
        give_up("it takes a symbolic sum")
    return builtins.sum(terms, *start)  # type: ignore[call-overload]
