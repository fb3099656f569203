"""
The one function through which every pickle of this package is restored.

Stored files call it ``sage_drinfeld._storage.restore``, a name that the package keeps.
It reads every format version for ever. The manual's development page describes the format.
"""

import pickle
from collections.abc import Callable
from importlib import import_module
from multiprocessing import parent_process

from .interrupts import guarded
from .main_thread import in_main_thread, is_main_thread

VERSION = 1

_RESTORERS = {
    "frobenius": "fields.morphisms.Frobenius",
    "huge frobenius": "fields.morphisms.HugeFrobenius",
    "ore ring": "ore.ring.restore_ring",
    "ore polynomial": "ore.element.restore_polynomial",
    "rational ore ring": "ore.rational_functions.infinite_ore_ring",
    "rational ore polynomial": "ore.rational_functions.restore_polynomial",
    "truncated ring": "cohomology.truncated_ring.TruncatedRing",
    "ring of scalars": "cohomology.truncated_ring.TruncatedRing",
    "scalar": "cohomology.truncated_ring.restore_scalar",
    "residue matrix": "modules.residue_matrix.restore_matrix",
    "de rham matrix": "modules.cohomology.de_rham_matrix.restore_de_rham_matrix",
    "cohomology": "modules.cohomology.space.restore_cohomology",
    "cohomology class": "modules.cohomology.element.restore_class",
    "finite category": "modules.category.restore_finite_category",
    "infinite category": "modules.category.restore_infinite_category",
    "module": "modules.drinfeld_module.restore_module",
    "morphism": "modules.morphism.restore_morphism",
    "homset": "modules.homset.restore_homset",
    "action": "modules.action.ModuleAction",
    "table": "families.primes.restoring.restore_table",
    "table with structure": "families.primes.restoring.restore_table_with_structure",
    "charpolys": "families.primes.restoring.restore_charpolys",
    "column": "families.primes.restoring.restore_column",
    "charpolys at primes": "families.primes.restoring.restore_charpolys_at_primes",
    "column at primes": "families.primes.restoring.restore_column_at_primes",
    "modular polynomial": "families.modular.result.restore_polynomial",
    "census": "modules.census.restore_census",
    "isogeny class": "modules.census.IsogenyClass",
    "points": "modules.points.Points",
    "extended torsion": "modules.points.restore_extended_torsion",
}
#: The kinds whose rings are not renewed (see ``fields/stored.py``). Sage's own pickles hold
#: them beside data over the same rings, which we never see and so cannot renew with them.
_INSIDE_SAGES_PICKLES = {"frobenius", "huge frobenius", "truncated ring"}

Reduction = tuple[Callable[..., object], tuple[object, ...]]


def stored(kind: str, data: Callable[[], tuple[object, ...]]) -> Reduction:
    """Return the value of ``__reduce__`` for the object that ``data()`` defines."""
    if is_main_thread() and parent_process() is None:
        return restore, (kind, VERSION, *guarded(data)())
    # Sage's own pickles of the rings may call PARI too. A worker's are opened in a pool's thread.
    return restore, ("pickled", VERSION, kind, in_main_thread(lambda: pickle.dumps(data())))


def restore(kind: str, version: int, *data: object) -> object:
    """Rebuild an object from its defining data."""
    if version > VERSION or (kind not in _RESTORERS and kind != "pickled"):
        raise ValueError(f"this {kind} was stored by a newer sage_drinfeld: please upgrade")
    return in_main_thread(lambda: _rebuild(kind, *data))


@guarded
def _rebuild(kind: str, *data: object) -> object:
    if kind == "pickled":
        inner, pickled = data
        assert isinstance(inner, str) and isinstance(pickled, bytes)
        return restore(inner, VERSION, *pickle.loads(pickled))
    if kind not in _INSIDE_SAGES_PICKLES:
        data = tuple(map(_function("fields.stored.renewed"), data))
    return _function(_RESTORERS[kind])(*data)


def _function(path: str) -> Callable[..., object]:
    """Return a function of a higher layer of the package, which this file must not import."""
    module, _, name = path.rpartition(".")
    function: Callable[..., object] = getattr(import_module(f"sage_drinfeld.{module}"), name)
    return function


restore.__module__ = "sage_drinfeld._storage"
