r"""
Characteristic polynomials of endomorphisms of Drinfeld modules over finite fields.

EXAMPLES::

    sage: from sage_drinfeld import DrinfeldModule
    sage: A.<T> = GF(2)[]
    sage: L.<t> = GF(8)
    sage: phi = DrinfeldModule(A, [t + 1, t^2, 1, t^2 + t, t])
    sage: phi.frobenius_charpoly(algorithm="crystalline")
    X^4 + T*X^2 + T*X + T^3 + T^2 + 1

The names in ``__all__``, and the methods of what they return, are the
whole interface. Every submodule is internal.
"""

import sys as _sys
from importlib import import_module as _import_module
from importlib.util import find_spec as _find_spec
from types import ModuleType as _ModuleType

from .support import main_thread as _main_thread

__version__ = "0.5.0"

# Loaded on first use, so that the workers of an executor need no Sage.
_HOMES = {
    "DrinfeldModule": ".modules.drinfeld_module",
    "CarlitzModule": ".modules.drinfeld_module",
    "TwistedPolynomialRing": ".ore.ring",
    "frobenius_charpolys": ".families.many_modules",
    "isogeny_classes": ".modules.census",
    "modular_polynomial": ".families.modular.polynomial",
    "build_info": ".modules.build_info",
}
__all__ = list(_HOMES)

_NEEDS_SAGE = """\
sage_drinfeld needs SageMath 10.6 or later. Either install it into your Sage, with
    python -m pip install <this package>    in Sage's conda or virtual environment
    sage -pip install <this package>        if Sage was built from source, or is the macOS app
or get Sage (4 GB) for this Python, with
    pip install passagemath-standard"""


def _has_sage() -> bool:
    try:
        return _find_spec("sage") is not None
    except ImportError:
        return False


def _load(home: str, name: str) -> object:
    if not _has_sage():
        raise ImportError(_NEEDS_SAGE)
    return _main_thread.in_main_thread(lambda: _import(home, name))


def _import(home: str, name: str) -> object:
    _main_thread.listen()
    try:
        _import_module("sage.all")  # in any other order, Sage's modules import in a circle
        return getattr(_import_module(home, __name__), name)
    except ModuleNotFoundError as error:
        if str(error.name).startswith("sage."):
            raise ImportError(_NEEDS_SAGE) from error
        raise
    except AttributeError as error:  # Python would say only that it cannot import the name
        raise ImportError(f"sage_drinfeld cannot load {name}: {error}") from error


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = _load(_HOMES[name], name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


class _Storage(_ModuleType):
    """The module in which pickles look for ``restore``."""

    def __getattr__(self, name: str) -> object:
        if name != "restore":
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        self.restore = _load(".support.storage", name)
        return self.restore


_storage = _sys.modules[f"{__name__}._storage"] = _Storage(f"{__name__}._storage")

if _has_sage():
    _main_thread.listen()  # a pool's thread may be the first to open one of our objects
