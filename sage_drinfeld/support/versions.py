"""
What differs between the versions of Sage that this package supports.

EXAMPLES::

    sage: from sage_drinfeld.support.versions import DEFAULT_NAME
    sage: DrinfeldModule(GF(2)["T"], [GF(4).gen(), 1]).ore_polring().variable_name() == DEFAULT_NAME
    True
"""

from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from inspect import signature
from typing import Any, TypeVar

from sage.categories.category_types import Category_over_base
from sage.categories.drinfeld_modules import DrinfeldModules
from sage.parallel.parallelism import Parallelism
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.function_field.drinfeld_modules.drinfeld_module import DrinfeldModule
from sage.rings.ring_extension import RingExtension_generic
from sage.structure.dynamic_class import dynamic_class

from .settings import temporarily, without_blas_threads
from .types import SageCategory, SageField

Result = TypeVar("Result")

_FOLDER = "sage.rings.function_field.drinfeld_modules"


def sage_class(kind: str, name: str) -> Any:
    """
    Return one of Sage's classes of Drinfeld modules, from its file.

    Sage 10.10 renames ``<kind>_drinfeld_module.py`` to ``drinfeld_module_<kind>.py``.
    """
    renamed = f"{_FOLDER}.drinfeld_module_{kind}"
    path = renamed if find_spec(renamed) else f"{_FOLDER}.{kind}_drinfeld_module"
    return getattr(import_module(path), name)


SageFinite = sage_class("finite", "DrinfeldModule_finite")
SageCharacteristicZero = sage_class("charzero", "DrinfeldModule_charzero")
SageRational = sage_class("charzero", "DrinfeldModule_rational")

_sample = DrinfeldModule(GF(2)["T"], [GF(2).one(), 1])
_types: dict[tuple[type, type, SageCategory], type] = {}

#: The default name of the Ore variable.
DEFAULT_NAME: str = signature(DrinfeldModules.__init__).parameters["name"].default
#: Whether ``base()`` is the field as an extension of ``A``. From Sage 10.9 that is ``A_field()``.
BASE_IS_EXTENSION = isinstance(_sample.base(), RingExtension_generic)
#: Whether Ore coefficients lie in that extension too, as in Sage 10.6.
ORE_RING_OVER_EXTENSION = isinstance(_sample.ore_polring().base_ring(), RingExtension_generic)
#: Whether Drinfeld modules have Anderson motives, as they do from Sage 10.10.
HAS_MOTIVES = hasattr(DrinfeldModule, "anderson_motive")


def beside_sage(ours: type, sages: type, base: SageField) -> type:
    """
    Return the class for one of our modules over ``base``, derived from ``ours`` and from ``sages``.

    Sage gives each of its modules a class that is derived from ``sages`` and from its category. The
    result is a subclass of that very class. Python tries a subclass's ``==`` first, so ours decides
    whichever side our module is on.
    """
    if issubclass(sages, SageFinite) and BASE_IS_EXTENSION:
        # The base would be an extension of A, which is slow to build. Only its category matters.
        base = _sample.base()
    key = (ours, sages, base.category())
    if key not in _types:
        category = DrinfeldModules.__new__(DrinfeldModules)
        Category_over_base.__init__(category, base)
        name = f"{sages.__name__}_with_category"
        sages = dynamic_class(name, (sages, category.parent_class), doccls=sages)
        _types[key] = dynamic_class(ours.__name__, (ours, sages), doccls=ours)
    return _types[key]


def on_one_core(linear_algebra: Callable[[], Result]) -> Result:
    """Call a function with LinBox on one core. On several, Sage 10.6 inverts matrices wrongly."""
    cores = Parallelism().get("linbox")
    return temporarily(
        lambda: Parallelism().set("linbox", 1),
        lambda: Parallelism().set("linbox", cores),
        lambda: without_blas_threads(linear_algebra),
    )
