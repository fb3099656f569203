"""
The one function through which every pickle of this package is restored.

Stored files name :func:`restore`, so it never moves, and it reads every format
version for ever. The manual's development page describes the format.
"""

from importlib import import_module
from typing import Any

VERSION = 1

_RESTORERS = {
    "frobenius": "fields.morphisms.Frobenius",
    "huge frobenius": "fields.morphisms.HugeFrobenius",
    "ore ring": "ore.ring.restore_ring",
    "ore polynomial": "ore.element.restore_polynomial",
    "truncated ring": "cohomology.truncated_ring.TruncatedRing",
    "cohomology": "cohomology.space.restore_cohomology",
    "cohomology class": "cohomology.element.restore_class",
    "finite category": "modules.category.restore_finite_category",
    "infinite category": "modules.category.restore_infinite_category",
    "module": "modules.drinfeld_module.restore_module",
    "morphism": "modules.morphism.restore_morphism",
}


def stored(kind: str, *data: Any) -> tuple[Any, ...]:
    """Return the value of ``__reduce__`` for an object that ``data`` defines."""
    return restore, (kind, VERSION, *data)


def restore(kind: str, version: int, *data: Any) -> Any:
    """Rebuild an object from its defining data."""
    if version > VERSION or kind not in _RESTORERS:
        raise ValueError(f"this {kind} was stored by a newer sage_drinfeld: please upgrade")
    module, _, function = _RESTORERS[kind].rpartition(".")
    return getattr(import_module(f".{module}", __package__), function)(*data)
