"""A run stops when it is asked to, notices a lost scheduler, and bounds what it has in flight."""

import pickle
import shutil
import sys
from concurrent.futures import Executor, Future
from pathlib import Path
from types import SimpleNamespace

import cloudpickle
import numpy as np
import pytest
from helpers import run_python
from sage.all import GF, Integer

from sage_drinfeld import DrinfeldModule, isogeny_classes
from sage_drinfeld.families.running import executors, parts

A = GF(3)["T"]
psi = DrinfeldModule(A, [A.gen(), 1, A.gen() + 1])
pytestmark = pytest.mark.usefixtures("with_threads")


def key(t):
    return t.traces[:, 0]


class Interrupting:
    """Stands for Ctrl-C that lands in a finalizer."""

    def __del__(self):
        raise KeyboardInterrupt


class AtOnce(Executor):
    """Runs each task as it is submitted, and then lets ``meddle`` see its number and future."""

    def __init__(self, meddle):
        self.meddle, self.count = meddle, 0

    def submit(self, function, *arguments):
        future, self.count = Future(), self.count + 1
        future.set_result(function(*arguments))
        return self.meddle(self.count, future) or future


@pytest.fixture
def small_tasks(monkeypatch):
    monkeypatch.setattr(parts, "FIRST_SECONDS", 1e-5)


@pytest.mark.parametrize("number", [1, 3])
@pytest.mark.parametrize("is_in_a_cycle", [False, True])
def test_an_interrupt_in_a_finalizer_is_raised(number, is_in_a_cycle, small_tasks, monkeypatch):
    def meddle(count, future):
        if count == number:
            future.load = Interrupting()
            future.cycle = future if is_in_a_cycle else None

    monkeypatch.setattr("gc.isenabled", lambda: True)  # so that the run collects
    hook = sys.unraisablehook
    with pytest.raises(KeyboardInterrupt) as caught:
        psi.frobenius_statistics(9, key, AtOnce(meddle))
    counts = caught.value.finished
    for part in caught.value.remaining:
        counts += psi.frobenius_statistics(9, key, part=part)
    assert counts == psi.frobenius_statistics(9, key)
    with pytest.raises(KeyboardInterrupt):
        list(psi.frobenius_at_primes(7, executor=AtOnce(meddle)))
    with pytest.raises(KeyboardInterrupt):
        isogeny_classes(A, GF(3**6).gen(), 2, AtOnce(meddle))
    assert sys.unraisablehook is hook


@pytest.mark.parametrize("change", [{"status": "closed"}, {"scheduler_comm": "a new one"}])
def test_a_future_that_dask_never_resolves(change, small_tasks):
    def meddle(count, future):
        if count == 3:
            vars(executor._client).update(change)
            return Future()

    executor = AtOnce(meddle)
    executor._client = SimpleNamespace(status="running", scheduler_comm="the first")
    with pytest.raises(executors.ExecutorError, match="scheduler was lost") as caught:
        psi.frobenius_table(9, executor)
    table = caught.value.finished
    rest = (psi.frobenius_table(9, part=part) for part in caught.value.remaining)
    assert len(table) and sum(rest, table) == psi.frobenius_table(9)


def test_a_real_scheduler_that_dies_while_a_result_is_fetched():
    output = run_python("""
import gc, logging, os, threading
from sage.all import GF
from sage_drinfeld import DrinfeldModule
from distributed import Client, LocalCluster

gc.disable()
logging.disable()
options = {"n_workers": 1, "processes": False, "protocol": "tcp", "dashboard_address": None}
cluster = LocalCluster(host="127.0.0.1", **options)
client, fetch = Client(cluster, direct_to_workers=False), cluster.scheduler.handlers["gather"]
calls = []

async def dying(keys, **options):
    calls.append(keys)
    if len(calls) > 1:
        for comm in list(cluster.scheduler.client_comms.values()):
            comm.abort()
        raise OSError
    return await fetch(keys, **options)

cluster.scheduler.handlers["gather"] = dying
threading.Timer(60, os._exit, [3]).start()
A = GF(3)["T"]
try:
    DrinfeldModule(A, [A.gen(), 1, 1]).frobenius_table(14, client.get_executor())
except RuntimeError as error:
    print(type(error).__name__, len(error.finished) > 0, flush=True)
os._exit(0)
""")
    assert output == "ExecutorError True"


@pytest.mark.parametrize("one", [1, Integer(1)])
@pytest.mark.parametrize("kind", [np.array, list])
def test_the_data_of_a_key_travel_once_and_are_weighed(one, kind, small_tasks, monkeypatch):
    lookup = kind(range(2**20, 2**20 + 50_000))
    size, sizes, waiting = len(pickle.dumps(lookup)), [], []

    def large_key(t):
        return t.traces[:, 0] + lookup[0] * one

    class Weighing(Executor):
        def submit(self, function, *arguments):
            data, future = pickle.dumps(arguments), Future()
            future.result = lambda: waiting.pop() and function(*pickle.loads(data))
            waiting.append(data)
            sizes.append((len(data), sum(map(len, waiting))))
            return future

    monkeypatch.setattr(executors, "BYTES_IN_FLIGHT", 4 * size)
    counts = psi.frobenius_statistics(9, large_key, Weighing())
    assert counts == psi.frobenius_statistics(9, large_key) and len(sizes) > 10
    assert all(task < 1.1 * size and in_flight < 5 * size for task, in_flight in sizes)


def test_libraries_outside_site_packages(tmp_path):
    """cloudpickle is known by its name, and any other library by pip's record of its files."""
    shutil.copytree(Path(cloudpickle.__file__).parent, tmp_path / "cloudpickle")
    for name in ("library/__init__.py", "library/part.py", "single.py", "own/__init__.py"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("def key(t): return t.traces[:, 0]")
    (record := tmp_path / "library-1.dist-info").mkdir()
    (record / "METADATA").write_text("Name: library")
    (record / "RECORD").write_text("library/__init__.py,,\nlibrary/part.py,,\nsingle.py,,\n")
    code = """
import gc, warnings, cloudpickle, library.part, single, own
from concurrent.futures import ThreadPoolExecutor
from sage.all import GF
from sage_drinfeld import DrinfeldModule
from sage_drinfeld.families.running.pickling import _is_library

gc.disable()
assert "site-packages" not in cloudpickle.__file__
warnings.filterwarnings("error", ".*cannot run the key")
A = GF(3)["T"]
psi = DrinfeldModule(A, [A.gen(), 1, 1])
print(psi.frobenius_statistics(4, own.key, ThreadPoolExecutor(1)).total())
print(*map(_is_library, ["library", "library.part", "single", "own", "__main__"]))
"""
    assert run_python(code, cwd=tmp_path).split() == ["18", *["True"] * 3, "False", "False"]
