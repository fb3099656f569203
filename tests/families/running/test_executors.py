"""Real pools and clusters, each in a process of its own: they leave threads behind."""

from pathlib import Path

import pytest
from helpers import run_python

PROMPT = """
import gc, os, signal, sys, time, warnings
from collections import Counter
from sage.all import *
from sage.repl.preparse import preparse
from sage_drinfeld import DrinfeldModule, build_info, frobenius_charpolys, isogeny_classes
from sage_drinfeld import modular_polynomial

A = GF(5)["T"]
T = A.gen()
psi = DrinfeldModule(A, [A.gen(), 1, A.gen() + 1])
key = eval(preparse("lambda t: 5*t.traces[:, -1] + t.traces[:, -2]^2"))

def check(executor):
    assert psi.frobenius_table(8, executor) == psi.frobenius_table(8)
    assert psi.frobenius_statistics(8, key, executor) == psi.frobenius_statistics(8, key)
    by_columns = lambda t: (t.index % (T**2 + 2), t.charpoly(T).is_irreducible())
    with warnings.catch_warnings():
        warnings.filterwarnings("error", ".*cannot run the key")
        counts = psi.frobenius_statistics(6, by_columns, executor, structure=True)
    assert counts == psi.frobenius_statistics(6, by_columns, structure=True)
    assert psi.wieferich_primes([3, 4], 0, executor=executor) == psi.wieferich_primes([3, 4], 0)
    assert modular_polynomial(T, executor=executor) == modular_polynomial(T)
    z = GF(5**6).gen()
    assert dumps(isogeny_classes(A, z, 2, executor)) == dumps(isogeny_classes(A, z, 2))
    try:
        psi.frobenius_statistics(8, lambda t: t.traces / 2, executor)
    except TypeError as error:
        assert "must return integers" in str(error)
    else:
        raise AssertionError
"""


def test_a_dask_cluster(tmp_path):
    code = f"""{PROMPT}
from distributed import Client, LocalCluster
from families.test_many_modules import check_executor

def fatal_once(table):
    if len(table) > 5000 and not os.path.exists({str(tmp_path / "killed")!r}):
        os.makedirs({str(tmp_path / "killed")!r}, exist_ok=True)
        os.kill(os.getpid(), signal.SIGKILL)
    return key(table)

gc.disable()
options = {{"n_workers": 2, "threads_per_worker": 2, "dashboard_address": None}}
with LocalCluster(host="127.0.0.1", **options) as cluster, Client(cluster) as client:
    executor = client.get_executor()
    check_executor(executor)
    check(executor)
    print(*client.run(eval, "'sage' in __import__('sys').modules").values())
    reasons = "__import__('sys').modules['sage_drinfeld.support.compiled'].reasons"
    assert not any(client.run(eval, reasons).values()) or not build_info()["kernel"]

    with warnings.catch_warnings(record=True) as caught:
        rational = eval(preparse("lambda t: t.traces[:, 0]/5 <= 1/5"))
        assert psi.frobenius_statistics(6, rational, executor)[1] == 1055
    assert len([w for w in caught if "cannot run the key" in str(w.message)]) == 1

    expected = list(psi.frobenius_at_primes(range(1, 7)))
    for _ in range(5):
        closed, kept = (psi.frobenius_at_primes(range(1, 7), executor=executor) for _ in range(2))
        assert next(closed) == next(kept)
        closed.close()
        assert list(kept) == expected[1:]

    assert psi.frobenius_statistics(9, fatal_once, executor) == psi.frobenius_statistics(9, key)
"""
    assert run_python(code, cwd=Path(__file__).parents[2]) == "False False"
    assert (tmp_path / "killed").exists()


def test_a_pool_whose_workers_are_forked_by_a_run():
    code = f"""{PROMPT}
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from cysignals.alarm import AlarmInterrupt, alarm

def is_interrupted():
    try:
        alarm(0.05)
        pari(2**521 + 2**100 + 5).factor()
    except AlarmInterrupt:
        return True

def modules():
    print(is_interrupted())
    yield DrinfeldModule(A, [1, 2, 3])

usual = gc.get_threshold()
with ProcessPoolExecutor(2, mp_context=get_context("fork")) as executor:
    list(frobenius_charpolys(modules(), executor))
    print(executor.submit(is_interrupted).result())
    print(executor.submit(gc.get_threshold).result() == usual)
    check(executor)
    key = lambda t: [gcd(chi[1], chi[0] + A.gen()).degree() for prime, chi in t]
    assert psi.frobenius_statistics(3, key, executor) == psi.frobenius_statistics(3, key)
"""
    assert run_python(code).split() == ["True"] * 3


def test_a_task_runs_where_sage_is_not_installed(tmp_path):
    code = f"""{PROMPT}
import pickle, subprocess
from concurrent.futures import Executor, Future

WORKER = '''
import pickle, sys
sys.modules["sage"] = sys.modules["cysignals"] = None
function, arguments = pickle.load(sys.stdin.buffer)
pickle.dump(function(*arguments), sys.stdout.buffer)
'''

class Elsewhere(Executor):
    def submit(self, function, *arguments):
        given, future = pickle.dumps((function, arguments)), Future()
        done = subprocess.run([sys.executable, "-c", WORKER], input=given, stdout=subprocess.PIPE)
        future.set_result(pickle.loads(done.stdout))
        return future

# Upstream's `sage file.sage` runs a script among the names of sage.all.
exec(preparse('''
K.<a> = GF(9); B.<U> = K[]
class Halved:
    def __call__(self, t): return (t.traces[:, 0] + 1) // 2
def by_columns(t): return t.prime % (U^2 + a) * 2
def by_loop(t): return [len(chi(1).factor()) for _, chi in t]
'''), vars(sys.modules["sage.all"]))
from sage.all import B, Halved, by_columns, by_loop

rho = DrinfeldModule(B, [B.gen(), 1, B.gen() + 1])
for function in (key, Halved(), by_columns, by_loop):
    with warnings.catch_warnings(record=True) as caught:
        counts = rho.frobenius_statistics(2, function, Elsewhere())
    print(counts == rho.frobenius_statistics(2, function), len(caught))
"""
    assert run_python(code).split() == ["True", "0", "True", "0", "True", "0", "True", "1"]


def test_a_worker_never_uses_its_own_copy_of_the_users_code(tmp_path):
    (tmp_path / "helper.py").write_text("""
M = 2
def f(t): return t.traces[:, 0] % M
class Key:
    def __call__(self, t): return f(t)
""")
    code = f"""{PROMPT}
import functools, helper
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

@cached_function
def by_sage(x): return x % helper.M
@functools.cache
def by_python(x): return x % helper.M
def importing(t):
    from helper import M
    return t.traces[:, 0] % M

m = 2
keys = [helper.f, helper.Key(), lambda t: t.traces[:, 0] % helper.M, importing]
keys += [lambda t: [by_sage(x) for x in t.traces[:, 0]], lambda t: t.traces[:, 0] % globals()["m"]]
keys += [lambda t: [by_python(x) for x in t.traces[:, 0]]]
with ProcessPoolExecutor(1, mp_context=get_context("fork")) as executor:
    executor.submit(int).result()
    helper.M = m = 3
    expected = Counter(int(-chi[1][0]) % 3 for _, chi in psi.frobenius_at_primes(4))
    for key in keys:
        with warnings.catch_warnings(record=True) as caught:
            assert psi.frobenius_statistics(4, key, executor) == expected
        print(len(caught))
"""
    assert run_python(code, cwd=tmp_path).split() == ["0", "0", "1", "1", "1", "1", "1"]


def test_a_spawned_worker_imports_sage_only_for_a_key_that_needs_it():
    code = f"""{PROMPT}
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

warnings.filterwarnings("error", ".*cannot run the key")
rational = eval(preparse("lambda t: t.traces[:, 0] == 1/2 % 5"))
with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as executor:
    for function in (key, rational):
        counts = psi.frobenius_statistics(6, function, executor)
        assert counts == psi.frobenius_statistics(6, function)
        print(executor.submit(eval, "'sage' in __import__('sys').modules").result())
print(counts[1])
"""
    assert run_python(code).split() == ["False", "True", "513"]


@pytest.mark.parametrize(
    "victim, workers", [("os.getpid(), signal.SIGKILL", 2), ("caller, signal.SIGINT", 1)]
)
def test_python_exits_when_a_worker_of_a_pool_dies(victim, workers):
    """It dies during the run, or after Ctrl-C has cancelled the run's tasks."""
    code = f"""{PROMPT}
import threading
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import active_children

def failing(t):
    if len(t) > 60000:
        os.kill({victim})
        time.sleep(60)
    return key(t)

caller, threading.excepthook = os.getpid(), lambda _: os._exit(3)
with ProcessPoolExecutor({workers}) as executor:
    try:
        psi.frobenius_statistics(15, failing, executor)
    except (RuntimeError, KeyboardInterrupt) as error:
        print(bool(error.remaining), bool(error.finished))
    for worker in active_children()[:1]:
        worker.kill()
print(active_children())
"""
    assert run_python(code).split() == ["True", "True", "[]"]
