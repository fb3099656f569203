"""Importing the package, with and without Sage and the kernel."""

import sys

import pytest
from helpers import run_python

from sage_drinfeld import build_info
from sage_drinfeld.support import versions


def test_first_use_without_sage_says_how_to_get_it():
    output = run_python("""
import sys
sys.modules["sage"] = None
import sage_drinfeld
try:
    sage_drinfeld.DrinfeldModule
except ImportError as error:
    print(error)
""")
    assert "pip install passagemath-standard" in output


@pytest.mark.parametrize("call", ["work()", "ThreadPoolExecutor().submit(work).result()"])
def test_import_without_sage_touches_no_signal(call):
    output = run_python(f"""
import signal, sys
from concurrent.futures import ThreadPoolExecutor
sys.modules["sage"] = None

def work():
    import sage_drinfeld

before = list(map(signal.getsignal, signal.valid_signals()))
{call}
print(list(map(signal.getsignal, signal.valid_signals())) == before, "cysignals" in sys.modules)
""")
    assert output == "True False"


@pytest.mark.skipif(not build_info()["kernel"], reason="needs the kernel")
def test_any_thread_loads_the_compiled_modules_without_sage_or_cysignals():
    output = run_python("""
import pathlib, sys
from concurrent.futures import ThreadPoolExecutor
sys.modules["sage"] = sys.modules["cysignals"] = None

def work():
    import sage_drinfeld.families
    from sage_drinfeld.support import compiled

    root = pathlib.Path(sage_drinfeld.__file__).parent
    names = [".".join(f.relative_to(root).with_suffix("").parts) for f in root.rglob("*.pyx")]
    return len(names) > 1 and all(map(compiled.load, names))

print(ThreadPoolExecutor().submit(work).result())
from sage_drinfeld.support.interrupts import guarded
print(guarded(abs)(-1))
""")
    assert output.split() == ["True", "1"]


def test_import_alone_is_enough_and_leaves_sage_as_it_is():
    output = run_python("""
from sage_drinfeld import DrinfeldModule
from sage.all import GF, DrinfeldModule as SageModule
A, z = GF(5)["T"], GF(25).gen()
ours, sages = DrinfeldModule(A, [z, 1]), SageModule(A, [z, 1])
print(ours.frobenius_charpoly() == sages.frobenius_charpoly())
things = (sages, sages.category(), sages.ore_polring(), sages.hom(A.gen()))
print(any("sage_drinfeld" in c.__module__ for x in things for c in type(x).__mro__))
""")
    assert output.split() == ["True", "False"]


def test_the_renamed_files_of_sage_10_10(monkeypatch, tmp_path):
    folder = sys.modules[versions._FOLDER]
    (tmp_path / "drinfeld_module_finite.py").write_text("DrinfeldModule_finite = 'renamed'")
    monkeypatch.setattr(folder, "__path__", [str(tmp_path), *folder.__path__])
    name = f"{versions._FOLDER}.drinfeld_module_finite"
    monkeypatch.delitem(sys.modules, name, raising=False)
    try:
        assert versions.sage_class("finite", "DrinfeldModule_finite") == "renamed"
    finally:
        del sys.modules[name]


def test_the_first_import_needs_no_other():
    code = "from sage_drinfeld import DrinfeldModule, build_info; print(build_info()['kernel'])"
    assert run_python(code) == str(build_info()["kernel"])


def test_a_failed_import_shows_its_cause():
    output = run_python("""
import sage.all, sage.categories.drinfeld_modules as module
module.DrinfeldModules.__init__ = lambda *_, **__: None.missing
try:
    from sage_drinfeld import DrinfeldModule
except ImportError as error:
    print(error)
""")
    assert "has no attribute 'missing'" in output
