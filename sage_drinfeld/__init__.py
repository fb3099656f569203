r"""
Characteristic polynomials of endomorphisms of Drinfeld modules over finite fields.

EXAMPLES::

    sage: from sage_drinfeld import DrinfeldModule
    sage: A.<T> = GF(2)[]
    sage: L.<t> = GF(8)
    sage: phi = DrinfeldModule(A, [t + 1, t^2, 1, t^2 + t, t])
    sage: phi.frobenius_charpoly(algorithm="crystalline")
    X^4 + T*X^2 + T*X + T^3 + T^2 + 1

The three names in ``__all__``, and the methods of what they return, are the
whole interface. Every submodule is internal.
"""

from importlib import import_module as _import_module
from importlib.util import find_spec as _find_spec
from typing import Any as _Any

__version__ = "0.1.1"

# Loaded on first use, so that the workers of an executor never import Sage.
_HOMES = {
    "DrinfeldModule": ".modules.drinfeld_module",
    "TwistedPolynomialRing": ".ore.ring",
    "frobenius_charpolys": ".families.modules",
}
__all__ = list(_HOMES)

_NEEDS_SAGE = """\
sage_drinfeld needs SageMath 10.6 or later. Either install it into your Sage, with
    sage -pip install <this package>
or get Sage (4 GB) for this Python, with
    pip install passagemath-standard"""

if _find_spec("sage") is None:
    raise ImportError(_NEEDS_SAGE)


def __getattr__(name: str) -> _Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    try:
        value = globals()[name] = getattr(_import_module(_HOMES[name], __name__), name)
    except ModuleNotFoundError as error:
        if str(error.name).startswith("sage."):
            raise ImportError(_NEEDS_SAGE) from error
        raise
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
