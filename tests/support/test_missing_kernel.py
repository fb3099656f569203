"""The one warning that the compiled kernel is missing."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import sage_drinfeld
from sage_drinfeld import build_info
from sage_drinfeld.support import compiled

WARNING = "is slow without its compiled kernel"
SCRIPT = """
import multiprocessing, sys, warnings
from concurrent.futures import ProcessPoolExecutor
from sage.all import GF
warnings.simplefilter("always", RuntimeWarning)
from sage_drinfeld import DrinfeldModule, isogeny_classes
print("imported", file=sys.stderr)
A = GF(3)["T"]
psi = DrinfeldModule(A, [A.gen(), 1, 1])
with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
    assert len(psi.frobenius_table(5, executor=pool)) == 48
print("tabulated", file=sys.stderr)
isogeny_classes(A, GF(9).gen(), 2)
DrinfeldModule(A, [GF(3**20).gen(), 1, 1]).frobenius_charpoly()
"""


@pytest.mark.parametrize("is_turned_off", [False, True])
def test_an_install_with_no_kernel_warns_once_at_its_first_use(is_turned_off, tmp_path):
    source = Path(sage_drinfeld.__file__).parent
    shutil.copytree(source, tmp_path / source.name, ignore=shutil.ignore_patterns("*.so"))
    environment = {**os.environ, "SAGE_DRINFELD_NO_KERNEL": "1" * is_turned_off}
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT],
        capture_output=True,
        text=True,
        cwd=tmp_path,
        env=environment,
    )
    assert done.returncode == 0, done.stderr
    first_use = done.stderr.partition("imported")[2].partition("tabulated")[0]
    assert done.stderr.count(WARNING) == first_use.count(WARNING) == (not is_turned_off)


@pytest.mark.parametrize("name, reason", [("_absent", "not built"), ("ring", "undefined symbol")])
def test_the_warning_gives_the_reason(name, reason, monkeypatch, recwarn):
    def failing(name):
        raise ImportError("undefined symbol")

    monkeypatch.delenv("SAGE_DRINFELD_NO_KERNEL", raising=False)
    monkeypatch.setattr(compiled, "reasons", {})
    monkeypatch.setattr(compiled, "_has_warned", False)
    monkeypatch.setattr(compiled, "import_module", failing)
    compiled.warn_if_missing()
    assert compiled.load(f"arithmetic.{name}") is None and not recwarn
    compiled.warn_if_missing()
    compiled.warn_if_missing()
    assert len(recwarn) == 1 and reason in str(recwarn[0].message)
    assert not build_info()["kernel"] and reason in build_info()["reason"]


@pytest.mark.parametrize("has_some, words", [(True, "too old"), (False, "install a C compiler")])
def test_an_old_compiler_is_told_from_none(has_some, words, monkeypatch):
    monkeypatch.delenv("SAGE_DRINFELD_NO_KERNEL", raising=False)
    monkeypatch.setattr(compiled, "reasons", {})
    monkeypatch.setattr(compiled, "find_spec", lambda path: has_some and "_guard" in path or None)
    assert compiled.load("arithmetic.linear._bits") is None and words in build_info()["reason"]
