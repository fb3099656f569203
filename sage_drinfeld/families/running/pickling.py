"""
The two pickles of a user's function, the *key*, that go to workers.

The first has the key as it is. The second has a *stand-in* for each of Sage's objects in the key,
for workers that cannot run Sage. Both hold a copy of all the user's own code and variables that the
key reaches. Sent by their names, those would mean whatever the names mean on the worker. Where a
faithful copy is not possible, there is no pickle, only the reason.
"""

import dis
import io
import operator
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from types import CodeType, FunctionType, ModuleType

import cloudpickle

from ...support.settings import temporarily
from . import stand_ins
from .stand_ins import give_up
from .worker import Declined

#: The modules in which a user's script runs. Upstream's ``sage file.sage`` uses the second.
_SCRIPTS = {"__main__", "sage.all"}
#: The packages through which a key cannot reach Sage.
_SAGE_FREE = sys.stdlib_module_names - {"importlib", "pickle", "sys"}
_SAGE_FREE |= {"cloudpickle", "numpy", "scipy"}
#: The modules of this package that stand-ins are made of.
_OURS = ("sage_drinfeld.families.", "sage_drinfeld.arithmetic.")
#: The built-in functions through which a key can reach what it does not name.
_INDIRECT = {"__import__", "eval", "exec", "globals"}
#: The built-in functions that can tell a stand-in from its original.
_INSPECTING = {"callable", "dir", "hasattr", "type", "vars"}
#: The stand-ins for what the prompt puts in a function that names nothing of Sage's.
_PROMPT: dict[str, object] = {
    "sage.rings.integer.Integer": stand_ins.Integer,
    "sage.misc.functional.symbolic_sum": stand_ins.sum,
}


class RealPickler(cloudpickle.Pickler):
    """Pickles a key as it is, with copies of the user's functions and classes."""

    def __init__(self) -> None:
        self._file = io.BytesIO()
        super().__init__(self._file)
        #: Whether the key has a class of the user's, and which global names its functions read.
        self.has_classes, self._names = False, set[str]()

    def pickled(self, content: object) -> bytes | Declined:
        """Return the pickle, or the reason that there is none."""
        try:
            self.dump(content)
        except stand_ins.NeedsSage as error:
            return Declined(str(error))
        except Exception as error:
            return Declined(f"it cannot be pickled ({error})")
        return self._file.getvalue()

    def reducer_override(self, thing: object) -> object:
        kind = type(thing)
        if kind is FunctionType and _is_users(thing):
            self._check_code(thing.__code__)  # type: ignore[attr-defined]
            return super().reducer_override(_nameless_copy(thing))  # type: ignore[arg-type]
        if issubclass(kind, type) and _is_users(thing):
            self.has_classes = True
            return _by_value(_module(thing), partial(super().reducer_override, thing))
        if issubclass(kind, ModuleType) and _is_users(thing):
            give_up(f"it uses the module {_module(thing)}, and not names imported from it")
        # A cache round a function of the user's is pickled by its name. NumPy's wrappers are not.
        if _is_users(thing) and not _is_users(kind) and not _module(kind).startswith("numpy"):
            give_up(f"it uses {_name(thing)}, which is wrapped in a {kind.__name__}")
        return super().reducer_override(thing)

    def _check_code(self, code: CodeType) -> None:
        for instruction in _instructions(code):
            name = instruction.argval
            if instruction.opname == "IMPORT_NAME" and not self._may_import(name):
                give_up(f"it imports {name}")
            if instruction.opname == "LOAD_GLOBAL":
                self._names.add(name)
                if name in _INDIRECT:
                    give_up(f"it calls {name}()")

    def _may_import(self, module: str) -> bool:
        return module not in sys.modules or _is_library(module)


class StandInPickler(RealPickler):
    """Replaces Sage's objects by stand-ins, and gives up at whatever else might call Sage."""

    def __init__(self, stand_in_for: Callable[[object], object]) -> None:
        super().__init__()
        self._stand_in_for, self.has_stand_ins = stand_in_for, False

    def pickled(self, content: object) -> bytes | Declined:
        data = super().pickled(content)
        if isinstance(data, bytes) and self.has_stand_ins and self._names & _INSPECTING:
            return Declined(f"it calls {min(self._names & _INSPECTING)}() beside Sage's objects")
        return data

    def reducer_override(self, thing: object) -> object:
        if (stand_in := self._stand_in(thing)) is not None:
            self.has_stand_ins = True
            return operator.getitem, ([stand_in], 0)
        if not all(_is_users(x) or _is_sage_free(_module(x)) for x in (type(thing), thing)):
            give_up(f"it uses {'a real number' if 'real_mpfr' in _module(thing) else _name(thing)}")
        return super().reducer_override(thing)

    def _may_import(self, module: str) -> bool:
        return _is_sage_free(module)

    def _stand_in(self, thing: object) -> object:
        kind = type(thing)
        if issubclass(kind, type | FunctionType):
            return _PROMPT.get(f"{_module(thing)}.{_name(thing)}")
        if (_module(kind), kind.__name__) == ("sage.rings.integer", "Integer"):
            return stand_ins.Integer(int(thing))  # type: ignore[call-overload]
        return self._stand_in_for(thing) if _module(kind).startswith("sage.") else None


def _name(thing: object) -> str:
    has_name = callable(thing) or issubclass(type(thing), ModuleType)
    name = getattr(thing, "__name__", None) if has_name else None
    return str(name or f"an object of type {type(thing).__name__}")


def _module(thing: object) -> str:
    """Return the name of a module, or of the module in which an object was defined."""
    if issubclass(type(thing), ModuleType):
        return str(vars(thing)["__name__"])
    return str(getattr(thing, "__module__", None) or type(thing).__module__)


def _is_sage_free(module: str) -> bool:
    return module.partition(".")[0] in _SAGE_FREE or module.startswith(_OURS)


def _is_library(module: str) -> bool:
    """Tell whether a module is installed, and so should be the same on every worker."""
    file = str(getattr(sys.modules.get(module), "__file__", ""))
    package = module.partition(".")[0]
    is_known = package in ("sage", "sage_drinfeld") or package in sys.stdlib_module_names
    return is_known or "site-packages" in file or "dist-packages" in file


def _is_users(thing: object) -> bool:
    """Tell whether an object comes from the prompt, a script, or a file that is not installed."""
    return (module := _module(thing)) in _SCRIPTS or not _is_library(module)


def _nameless_copy(f: FunctionType) -> FunctionType:
    """Return a copy that cloudpickle cannot find by its name, and so pickles whole."""
    copy = FunctionType(f.__code__, f.__globals__, f.__name__, f.__defaults__, f.__closure__)
    copy.__kwdefaults__ = f.__kwdefaults__
    vars(copy).update(vars(f))
    return copy


def _by_value(module: str, pickling: Callable[[], object]) -> object:
    """Pickle a class of a module whole, as cloudpickle does by itself only for ``__main__``."""
    if module not in sys.modules or module in cloudpickle.list_registry_pickle_by_value():
        return pickling()
    home = sys.modules[module]

    def restore() -> None:
        with suppress(ValueError):
            cloudpickle.unregister_pickle_by_value(home)

    return temporarily(lambda: cloudpickle.register_pickle_by_value(home), restore, pickling)


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    """Yield the instructions of a function, and of the functions that are defined inside it."""
    for instruction in dis.get_instructions(code):
        yield instruction
        if isinstance(instruction.argval, CodeType):
            yield from _instructions(instruction.argval)
