"""A key gives the same counts in threads, where Sage cannot run, as with no executor."""

import importlib
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import sage.all
from sage.all import GF
from sage.repl.preparse import preparse

from sage_drinfeld import DrinfeldModule
from sage_drinfeld.families.running import parts

pytestmark = pytest.mark.usefixtures("with_threads")

ON_WORKERS = [
    "(x + 2^63) % 2 == 1",
    "[5^(row[0]*10) for row in t.traces]",
    "t.traces @ [5^i for i in range(t.degree // 2 + 1)] % 7",
    "x.astype(np.uint8) * 200",
    "sum(t.traces[:, i] * 2 for i in range(2)) + 2^x",
    "x / 5 < 1",
    "t.traces @ 5^np.arange(1, t.degree // 2 + 2) + divmod(7, 2)[1]",
    "t.charpoly[1] % (T^2 + 2), t.prime % (T^2 - a*T + 1), t.prime(a)",
    "(T - t.prime) * 2 == 3 - a * t.charpoly(T)",
    "(T^2 != t.prime // T) & (1 + T == 3 * t.prime.gcd(T^4 - 1))",
    "(t + t[[0, 1]])[:-2].charpoly.discriminant().squarefree_part()",
]
IN_THE_CALLER = [
    "x == 1/2 % 5",
    "x/5 <= 1/5",
    "x == pow(2, -1, 5)",
    "x * 0.1 <= 0.3",
    "x + ~5 < 1",
    "x * 2^-1 == 1",
    "x == 5.factorial() % 7",
    "[gcd(k, 6) for k in x]",
    "[len(chi(1).factor()) for _, chi in t]",
    "[f.degree() for f in t.prime.polynomials()]",
    "t.prime == T^6 // (T + 1)",
    "t.prime(1/a)",
    "x + (T == a)",
    "x + isinstance(a, type(T)) + callable(a)",
    "[k in [1..3] for k in x]",
    "[S.ZZ(k).is_prime() for k in x]",
    "[__import__('sage.all').all.GF(9).gen().multiplicative_order()] * len(t)",
]


def module(q):
    A = GF(q, "a")["T"]
    return DrinfeldModule(A, [A.gen(), 1, A.gen() + 1])


def typed(text, psi, **names):
    """The key that a user gets by typing this expression at the prompt."""
    A = psi.function_ring()
    names |= {"T": A.gen(), "a": A.base_ring().multiplicative_generator(), "np": np, "S": sage.all}
    names = vars(sage.all) | names | {"__name__": "__main__"}
    exec(preparse(f"def key(t):\n    x = t.traces[:, 0]\n    return {text}\n"), names)
    return names["key"]


def in_threads(psi, degree, key):
    """The counts, and the warnings."""
    with warnings.catch_warnings(record=True) as caught, ThreadPoolExecutor(2) as executor:
        warnings.simplefilter("always")
        counts = psi.frobenius_statistics(degree, key, executor)
    return counts, [w for w in caught if w.category is RuntimeWarning]


@pytest.mark.parametrize("q, degree", [(5, 4), (9, 2)])
@pytest.mark.parametrize("text", ON_WORKERS + IN_THE_CALLER)
def test_keys_from_the_prompt(text, q, degree, monkeypatch):
    monkeypatch.setattr(parts, "FIRST_SECONDS", 1e-5)
    monkeypatch.setattr(parts, "FEW", 2)
    psi = module(q)
    counts, caught = in_threads(psi, degree, key := typed(text, psi))
    assert counts == psi.frobenius_statistics(degree, key)
    assert [w.filename for w in caught] == [__file__] * (text in IN_THE_CALLER)


def test_known_counts():
    psi = module(5)
    x = [-chi[1][0] for _, chi in psi.frobenius_at_primes(6)]
    for text, values in [("x == 1/2 % 5", [3]), ("x/5 <= 1/5", [0, 1]), ("(x + 2^63) % 2", [1, 3])]:
        assert in_threads(psi, 6, typed(text, psi))[0][1] == sum(c in values for c in x)


@pytest.mark.parametrize(
    "text, cause",
    [
        ("x + 1/2 > 1", "the fraction 1/2"),
        ("x > 0.5", "a real number"),
        ("x * euler_phi(5)", "Euler_Phi"),
        ("[1 for _ in t]", "polynomials"),
    ],
)
def test_the_warning_names_its_cause(text, cause):
    psi = module(5)
    (warning,) = in_threads(psi, 3, typed(text, psi))[1]
    assert cause in str(warning.message)


def test_a_key_that_gives_up_only_at_a_late_prime(monkeypatch):
    monkeypatch.setattr(parts, "FIRST_SECONDS", 1e-5)
    psi = module(5)
    late = psi.frobenius_table(6)[2000][0]
    key = typed("x + (4/2 if (t.prime == late).any() else 2) > 3", psi, late=late)
    counts, caught = in_threads(psi, 6, key)
    assert counts == psi.frobenius_statistics(6, key) and len(caught) == 1


def test_keys_that_do_not_travel_by_their_names(tmp_path, monkeypatch):
    (tmp_path / "users_keys.py").write_text("""
from sage.all import ZZ

shift = 1
def plain(t): return t.traces[:, 0] + shift
def with_sage(t): return [ZZ(k).is_prime() for k in t.traces[:, 0]]
def importing(t):
    from sage.all import pari
    return [pari(k).isprime() for k in t.traces[:, 0].tolist()]
class Key:
    def __call__(self, t): return with_sage(t)
""")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "users_keys", raising=False)
    theirs, lock, psi = importlib.import_module("users_keys"), threading.Lock(), module(5)
    keys = [theirs.plain, theirs.with_sage, theirs.importing, theirs.Key()]
    for key in [*keys, lambda t: theirs.with_sage(t), lambda t: t.traces + lock.locked()]:
        counts, caught = in_threads(psi, 3, key)
        assert counts == psi.frobenius_statistics(3, key)
        assert len(caught) == (key is not theirs.plain)


def test_a_users_class_is_left_as_it_is():
    psi, names = module(5), vars(sage.all) | {"__name__": "__main__"}
    exec(preparse("class Key:\n    k = 2\n    def __call__(s, t): return t.traces % s.k"), names)
    key = names["Key"]()
    assert in_threads(psi, 3, key)[0] == psi.frobenius_statistics(3, key)
    assert type(key.k) is sage.all.Integer


def test_the_error_of_a_key_is_its_own():
    psi = module(5)
    with pytest.raises(ZeroDivisionError, match="rational division"):
        in_threads(psi, 3, typed("x + 1/0", psi))
