"""
Pickling a user's function, the *key*, for workers.

A worker that cannot run Sage needs a *stand-in* for each of Sage's objects in the key. So the key
is pickled with a numbered *gap* in place of each, which a worker fills with the stand-in or with
the original. A key that needs more of Sage is pickled as it is.

Either pickle holds a copy of all the user's own code and variables that the key reaches. Sent by
their names, those would mean whatever the names mean on the worker. Where a faithful copy is not
possible, there is no pickle, only the reason.
"""

import dis
import io
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from importlib.metadata import distributions
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import NoReturn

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
#: The packages that are never the user's own, wherever they were found.
_LIBRARIES = sys.stdlib_module_names | _SAGE_FREE | {"sage", "sage_drinfeld"}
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
    """Leaves gaps for Sage's objects, and gives up at whatever else might call Sage."""

    def __init__(self, stand_in_for: Callable[[object], object]) -> None:
        super().__init__()
        self._stand_in_for = stand_in_for
        #: For each gap, the object that it replaces, and the stand-in for that.
        self.originals: list[object] = []
        self.stand_ins: list[object] = []

    def pickled(self, content: object) -> bytes | Declined:
        data = super().pickled(content)
        if isinstance(data, bytes) and self.stand_ins and self._names & _INSPECTING:
            return Declined(f"it calls {min(self._names & _INSPECTING)}() beside Sage's objects")
        return data

    def reducer_override(self, thing: object) -> object:
        if (stand_in := self._stand_in(thing)) is not None:
            self.originals.append(thing)
            self.stand_ins.append(stand_in)
            return _gap, (len(self.originals) - 1,)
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


def _gap(number: int) -> NoReturn:
    """Mark a gap in a pickle. :func:`filled` never calls this."""
    raise pickle.UnpicklingError(f"nothing was given to fill gap {number}")


def filled(data: bytes, things: list[object]) -> object:
    """Open a pickle, with these things in its gaps."""

    class Unpickler(pickle.Unpickler):
        def find_class(self, module: str, name: str) -> object:
            found = super().find_class(module, name)
            return things.__getitem__ if found is _gap else found

    return Unpickler(io.BytesIO(data)).load()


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
    package = module.partition(".")[0]
    if package in _LIBRARIES:
        return True
    file = Path(getattr(sys.modules.get(module), "__file__", None) or "")
    if {"site-packages", "dist-packages"} & set(file.parts):
        return True
    # pip may install into any folder, and leaves there a record of the files that it has put in.
    depth = module.count(".") + (file.stem == "__init__")
    return depth < len(file.parents) and file in _recorded_files(file.parents[depth])


@cache
def _recorded_files(folder: Path) -> set[Path]:
    installed = distributions(path=[str(folder)])
    records = (package.files for package in installed if package.read_text("RECORD"))
    return {folder / file for files in records for file in files or ()}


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
