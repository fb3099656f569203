"""
Everything that differs between versions of Sage.

EXAMPLES::

    sage: from sage_drinfeld.support.versions import DEFAULT_NAME
    sage: DrinfeldModule(GF(2)["T"], [GF(4).gen(), 1]).ore_polring().variable_name() == DEFAULT_NAME
    True
"""

from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from inspect import signature
from typing import Any

from sage.categories.drinfeld_modules import DrinfeldModules
from sage.parallel.parallelism import Parallelism
from sage.rings.function_field.drinfeld_modules.drinfeld_module import DrinfeldModule

from .settings import temporarily, without_blas_threads
from .swallowed import heeding

_FOLDER = "sage.rings.function_field.drinfeld_modules"


def _sage_class(kind: str, name: str) -> Any:
    # Sage 10.9 renames finite_drinfeld_module.py to drinfeld_module_finite.py.
    renamed = f"{_FOLDER}.drinfeld_module_{kind}"
    path = renamed if find_spec(renamed) else f"{_FOLDER}.{kind}_drinfeld_module"
    return getattr(import_module(path), name)


SageFinite = _sage_class("finite", "DrinfeldModule_finite")
SageRational = _sage_class("charzero", "DrinfeldModule_rational")

_category_parameters = signature(DrinfeldModules.__init__).parameters

#: The default name of the Ore variable.
DEFAULT_NAME: str = _category_parameters["name"].default
#: Whether Ore coefficients lie in the field seen as an extension of ``A``, as in Sage 10.6.
ORE_RING_OVER_EXTENSION = "base_field" in _category_parameters


def sage_module(A: Any, coefficients: list[Any], field: Any, name: str) -> Any:
    """Return the module of Sage's own class that has these coefficients in ``field``."""
    if ORE_RING_OVER_EXTENSION:
        return DrinfeldModule(A, [field(c) for c in coefficients], name=name)
    return DrinfeldModule(A, coefficients, A_field=field, name=name)


def on_one_core(linear_algebra: Callable[[], Any]) -> Any:
    """Call a function with LinBox on one core. On more, Sage 10.6 inverts matrices wrongly."""
    cores = Parallelism().get("linbox")
    return temporarily(
        lambda: Parallelism().set("linbox", 1),
        lambda: Parallelism().set("linbox", cores),
        lambda: heeding(without_blas_threads, linear_algebra),
    )
