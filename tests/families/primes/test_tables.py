import pickle
import pickletools
from collections import Counter
from concurrent.futures import Executor, Future

import numpy as np
import pytest
from helpers import SageModule, written_as
from sage.all import GF, ZZ, Integer, dumps, loads

from sage_drinfeld import DrinfeldModule
from sage_drinfeld.arithmetic.backends.lanes import costs
from sage_drinfeld.families import lyndon
from sage_drinfeld.families.primes import counting, tabulation
from sage_drinfeld.families.running import parts


def module(q, r=2):
    A = GF(q, "a")["T"]
    T, a = A.gen(), A.base_ring().multiplicative_generator() if q < 2**62 else 3
    return DrinfeldModule(A, [T, *[1, a * T**2, 0][: r - 1], *[T] * (r - 4), T + a])


def rescaled(q):
    """A module with a denominator, a bad prime of degree 2, and another that needs rescaling."""
    A = GF(q, "a")["T"]
    T = A.gen()
    bad, scale = [f for f in A.polynomials(of_degree=2) if f.is_monic() and f.is_irreducible()][:2]
    good = [T, T**3 / (T + 1), bad]
    return DrinfeldModule(A, [g / scale ** (q**i - 1) for i, g in enumerate(good)]), bad, scale


def integers(f, length):
    return [int(f[i].to_integer() if f.base_ring().degree() > 1 else f[i]) for i in range(length)]


SHAPES = [
    *[(2, 1, 1), (2, 9, 3), (3, 1, 2), (3, 2, 5), (4, 5, 2), (5, 4, 4), (8, 3, 3), (9, 3, 2)],
    *[(16, 2, 2), (25, 2, 1), (101, 3, 2), (251, 2, 2), (256, 2, 2), (257, 2, 3), (65537, 2, 2)],
    *[(3, 3, 10), (3, 3, 11), (4, 2, 20), (2, 129, 2), (3**5, 3, 2), (2**64, 2, 2)],
    *[(2**31 - 1, 2, 2), (2**31 + 11, 1, 3), (2**61 - 1, 2, 2), (2**127 - 1, 2, 2)],
]


@pytest.mark.parametrize("q, n, r", SHAPES)
def test_rows_against_single_reductions(q, n, r):
    psi, k = module(q, r), q**n // (40 * n) + 1
    table = psi.frobenius_table(n, part=(k // 3, k))
    arrays = [table.primes, table.traces, *map(table.coefficient, range(r + 1))]
    assert {array.dtype for array in arrays} == {np.dtype(np.int64 if q <= 2**31 else object)}
    for i in {0, len(table) // 2, len(table) - 1}:
        prime, chi = table[i]
        assert prime.degree() == n and chi == psi.reduction(prime).frobenius_charpoly()
        expected = [integers(prime, n + 1), integers(-chi[r - 1], n // r + 1)]
        expected += [integers(chi[j], (r - j) * n // r + 1) for j in range(r + 1)]
        assert [array[i].tolist() for array in arrays] == expected
    assert list(loads(dumps(table))) == list(table)


def test_against_sage():
    psi = module(5, 3)
    for prime, chi in psi.frobenius_table(5)[::200]:
        t = GF((5, 5), "t", modulus=prime).gen()
        assert chi == SageModule(psi.function_ring(), [t, 1, 2 * t**2, t + 2]).frobenius_charpoly()


@pytest.mark.parametrize("q, n, r", [(2, 13, 2), (3, 8, 3), (4, 6, 2), (9, 3, 4), (101, 2, 2)])
def test_lanes_against_the_other_back_ends(q, n, r, monkeypatch):
    monkeypatch.setattr(costs, "BATCH_BYTES", 2**11)
    table = module(q, r).frobenius_table(n)
    monkeypatch.setattr(costs, "TILE_PRODUCTS", 0)
    assert module(q, r).frobenius_table(n) == table != table[::-1]


@pytest.mark.parametrize("form", ["zmod", "sparse", "tower base"])
def test_other_ways_to_write_the_function_ring(form):
    A = (written_as(form, 4, 1) or written_as(form, 3, 1))[0]
    psi = DrinfeldModule(A, [A.gen(), A.base_ring().gen(), A.gen() + 1])
    for prime, chi in loads(dumps(psi.frobenius_table(2))):
        assert str(chi) == str(psi.reduction(A(prime.list())).frobenius_charpoly())


@pytest.mark.parametrize("q", [3, 4])
def test_bad_primes_are_left_out_and_others_rescaled(q):
    psi, bad, scale = rescaled(q)
    table = psi.frobenius_table(2)
    assert len(table) == (q * q - q) // 2 - 1 and bad not in dict(table) and scale in dict(table)
    assert all(chi == psi.reduction(prime).frobenius_charpoly() for prime, chi in table)
    assert list(table) == list(psi.frobenius_at_primes(2))
    assert list(table) == [s[:2] for s in psi.structure_at_primes(2)]
    counts = psi.frobenius_statistics(2, lambda t: np.hstack([t.primes, t.traces]))
    assert counts == Counter(map(tuple, np.hstack([table.primes, table.traces]).tolist()))


@pytest.mark.parametrize("k", [1, 2, 7, 500])
def test_parts_cover_the_degree_evenly(k):
    psi = module(3)
    pieces = [psi.frobenius_table(5 if k > 9 else 7, part=(i, k)) for i in range(0, k)]
    whole = psi.frobenius_table(5 if k > 9 else 7)
    assert np.array_equal(np.concatenate([t.primes for t in pieces]), whole.primes)
    assert max(map(len, pieces)) - min(map(len, pieces)) <= 1


def test_a_table_is_a_sequence_whose_arrays_are_the_users_own():
    table = module(5).frobenius_table(3)
    pairs, traces = list(table), table.traces
    assert table[Integer(-1)] == pairs[-1] and list(table[3:20:4]) == pairs[3:20:4]
    assert list(reversed(table)) == pairs[::-1] and pairs[5] in table
    assert (Integer(125) * traces).max() == (125 * traces).max() == 500
    traces[:] = 0
    assert table.traces.any() and table[:0].traces.shape == (0, 2) and list(table[:0]) == []
    for call, error in [
        (lambda: table[40], IndexError),
        (lambda: table[1.0], TypeError),
        (lambda: table.coefficient(3), ValueError),
        (lambda: table.coefficient(-1), ValueError),
    ]:
        with pytest.raises(error):
            call()
    strings = {x for _, x, _ in pickletools.genops(pickle.dumps(table)) if isinstance(x, str)}
    assert {s for s in strings if "drinfeld" in s or "numpy" in s} == {"sage_drinfeld._storage"}


def test_selecting_and_joining():
    table = module(5).frobenius_table(3, structure=True)
    pairs, mask = list(table), table.traces[:, 0] == 1
    assert list(table[mask]) == list(table[mask.tolist()]) == [x for x, m in zip(pairs, mask) if m]  # noqa: B905
    for chosen in ([3, -1, 3], [Integer(3), Integer(-1), 3], np.array([3, 39, 3], np.uint8)):
        assert list(table[chosen]) == [pairs[3], pairs[39], pairs[3]]
    assert table[[]] == table[:0] and table[range(2, 9)] == table[2:9]
    assert table[:7] + table[7:] == table != table[7:] + table[:7]
    assert table[mask].index.polynomials() == [
        table.index.polynomials()[i] for i in mask.nonzero()[0]
    ]
    assert (table.degree, table.rank) == (3, 2)
    for call, error in [
        (lambda: table[[40]], IndexError),
        (lambda: table[[-41]], IndexError),
        (lambda: table[[2**70]], IndexError),
        (lambda: table[mask[1:]], IndexError),
        (lambda: table[table.traces], IndexError),
        (lambda: table[[0.5]], TypeError),
        (lambda: table[1, 2], TypeError),
        (lambda: table + 1, TypeError),
        (lambda: table + module(5).frobenius_table(3), ValueError),
        (lambda: table + module(5).frobenius_table(2, structure=True), ValueError),
        (lambda: table + module(7).frobenius_table(3, structure=True), ValueError),
    ]:
        with pytest.raises(error):
            call()


def test_the_check_on_memory_counts_the_structure(monkeypatch):
    monkeypatch.setattr(tabulation, "memory_bytes", lambda: 40 * 48)
    assert len(module(5).frobenius_table(3)) == 40
    with pytest.raises(ValueError, match="limit"):
        module(5).frobenius_table(3, structure=True)


@pytest.mark.parametrize("size", [1, 2, 3, 4, 5])
def test_a_tuple_of_arrays_at_every_size_of_table(size, monkeypatch):
    monkeypatch.setattr(counting, "TABLE_SIZE", size)
    psi = module(5)
    rows = [(f, integers(f, 4), integers(-chi[1], 2)) for f, chi in psi.frobenius_at_primes(3)]
    for key, by_hand in [
        (lambda t: (t.primes[:, 0], t.traces[:, 0]), lambda _, f, a: (f[0], a[0])),
        (lambda t: (t.primes[:, 1],), lambda _, f, a: (f[1],)),
        (lambda t: tuple(t.primes.T), lambda _, f, a: tuple(f)),
        (lambda t: (t.traces, t.primes[:, 0] == 1), lambda _, f, a: (tuple(a), f[0] == 1)),
        (lambda t: (t.prime, (t.traces[:, 1], t.primes[:, 2])), lambda p, f, a: (p, (a[1], f[2]))),
        (
            lambda t: ((t.prime, t.prime, t.prime), t.traces[:, 1]),
            lambda p, f, a: ((p, p, p), a[1]),
        ),
        (
            lambda t: (t.primes[:, 0].tolist(), t.traces[:, 0].tolist()),
            lambda _, f, a: (f[0], a[0]),
        ),
        # These have a row, or a number, for each prime.
        (lambda t: tuple(t.traces), lambda _, f, a: tuple(a)),
        (lambda t: tuple(map(tuple, t.primes)), lambda _, f, a: tuple(f)),
        (lambda t: tuple(t.traces[:, 0]), lambda _, f, a: a[0]),
    ]:
        expected = Counter(by_hand(*row) for row in rows)
        assert psi.frobenius_statistics(3, key) == expected
        assert psi.frobenius_statistics(3, key, Failing(0, None)) == expected
    for transposed in (lambda t: t.traces.T, lambda t: [t.primes[:, 0], t.traces[:, 0]]):
        with pytest.raises(ValueError, match="for each prime"):
            psi.frobenius_statistics(3, transposed)


def test_bad_arguments():
    psi = module(5)
    for options, error, message in [
        ({"degree": 20}, ValueError, r"part=.*frobenius_statistics"),
        ({"degree": 0}, ValueError, "at least 1"),
        ({"degree": [2]}, TypeError, "must be an integer"),
        ({"degree": 2, "part": 1}, TypeError, "a pair"),
        ({"degree": 2, "part": (0.5, 2)}, TypeError, "must be an integer"),
        ({"degree": 2, "part": (3, 3)}, ValueError, "counts from 0"),
        ({"degree": 2, "executor": 2}, TypeError, "Executor"),
    ]:
        with pytest.raises(error, match=message):
            psi.frobenius_table(**options)
    with pytest.raises(TypeError, match="must be a function"):
        psi.frobenius_statistics(2, None)


KEYS = [
    (lambda t: t.traces[:, -1], lambda f, a: a[2]),
    (lambda t: t.traces[:, -2:], lambda f, a: (a[1], a[2])),
    (lambda t: t.traces[:, :1], lambda f, a: (a[0],)),
    (lambda t: ~t.traces.any(axis=1), lambda f, a: int(not any(a))),
    (lambda t: t.primes[:, 0].astype(np.uint64) << np.uint64(61), lambda f, a: f[0] << 61),
    (lambda t: [(ZZ(prime[1]) * 10**30, -1) for prime, _ in t], lambda f, a: (f[1] * 10**30, -1)),
]


@pytest.mark.parametrize("key, by_hand", KEYS)
def test_statistics_against_the_stream(key, by_hand, monkeypatch):
    monkeypatch.setattr(counting, "TABLE_SIZE", 50)
    monkeypatch.setattr(parts, "FIRST_SECONDS", 1e-5)
    psi = module(5)
    counts = psi.frobenius_statistics(5, key)
    pairs = psi.frobenius_at_primes(5)
    assert counts == Counter(by_hand(integers(f, 6), integers(-chi[1], 3)) for f, chi in pairs)
    numbers = [x for value in counts for x in (value if isinstance(value, tuple) else [value])]
    assert {type(x) for x in [*numbers, *counts.values()]} == {int}
    assert (
        sum((psi.frobenius_statistics(5, key, part=(i, 3)) for i in range(3)), Counter()) == counts
    )


@pytest.mark.parametrize(
    "key, error, message",
    [
        (lambda t: 1 // 0, ZeroDivisionError, "comes from the key"),
        (lambda t: t.traces[:, 0] / 2, TypeError, "integers.*float"),
        (lambda t: [ZZ(1) / 2] * len(t), TypeError, "integers.*Rational"),
        (lambda t: [[0] * (i % 2) for i in range(len(t))], TypeError, "one length"),
        (lambda t: t.traces[1:], ValueError, "for each prime"),
        (lambda t: 3, ValueError, "for each prime"),
        (lambda t: None, ValueError, "for each prime"),
    ],
)
def test_a_bad_key_fails_at_once(key, error, message):
    executor = Failing(9, OSError())
    with pytest.raises(error, match=message):
        module(5).frobenius_statistics(14, key, executor)
    assert executor.left == 7  # one to count on the worker, and one to fail here


def test_a_key_keeps_its_form():
    widths = iter([1, 2])
    with pytest.raises(ValueError, match="same length"):
        module(5).frobenius_statistics(8, lambda t: t.traces[:, : next(widths)])


class Failing(Executor):
    """Runs each task at once, but for the one with a given number."""

    def __init__(self, number, error):
        self.left, self.error = number, error

    def submit(self, function, *arguments):
        future, self.left = Future(), self.left - 1
        try:
            if not self.left:
                raise self.error
            future.set_result(function(*arguments))
        except BaseException as error:
            future.set_exception(error)
        return future


@pytest.mark.parametrize("number", [1, 4])
@pytest.mark.parametrize("cause, raised", [(OSError, RuntimeError), (KeyboardInterrupt,) * 2])
def test_finished_work_is_kept(cause, raised, number, monkeypatch):
    monkeypatch.setattr(parts, "FIRST_SECONDS", 1e-5)
    psi, key, part = module(3), lambda t: t.traces, (1, 3)
    whole = psi.frobenius_table(8, part=part)

    with pytest.raises(raised, match=r"\.finished.*part=") as caught:
        psi.frobenius_table(8, Failing(number, cause()), part=part)
    pieces = [psi.frobenius_table(8, part=left) for left in caught.value.remaining]
    assert [*caught.value.finished, *(pair for t in pieces for pair in t)] == list(whole)
    assert bool(caught.value.finished) == (number > 1)

    with pytest.raises(raised, match=r"\.finished.*part=") as caught:
        psi.frobenius_statistics(8, key, Failing(number, cause()), part=part)
    (left,) = caught.value.remaining  # the later tasks had finished
    counts = caught.value.finished + psi.frobenius_statistics(8, key, part=left)
    assert counts == Counter(map(tuple, whole.traces.tolist()))


def test_an_enormous_run_keeps_its_finished_work():
    psi, key = module(65537), lambda t: t.traces[:, 0] % 2
    with pytest.raises(KeyboardInterrupt) as caught:
        psi.frobenius_statistics(100, key, Failing(1, KeyboardInterrupt()))
    assert caught.value.remaining == [(0, 1)]

    def interrupting(t, calls=iter(range(2))):  # noqa: B008
        if next(calls, None) is None:
            raise KeyboardInterrupt
        return key(t)

    with pytest.raises(KeyboardInterrupt) as caught:
        psi.frobenius_statistics(100, interrupting)
    error, count = caught.value, lyndon.word_count(65537, 100)
    left = sum(count * (i + 1) // k - count * i // k for i, k in error.remaining)
    assert 0 < error.finished.total() == count - left and len(str(error)) < 600


def test_a_stored_error_of_version_0_3_0_opens():
    stored = b"csage_drinfeld.families.streams\nExecutorError\n(Vlost\ntR}Vremaining\n]sb."
    error = pickle.loads(stored)
    assert isinstance(error, RuntimeError) and error.remaining == []


def test_a_wrong_digit_is_caught(monkeypatch):
    from sage_drinfeld.families import batches

    def spoiled(field, g, unit, right=batches.frobenius_values):
        values = right(field, g, unit)
        values[1, 3, 0, -1] = 1
        return values

    monkeypatch.setattr(batches, "frobenius_values", spoiled)
    with pytest.raises(ArithmeticError, match="degree bounds"):
        module(5).frobenius_table(4)


@pytest.mark.parametrize("progress", [None, True])
def test_progress(progress, capsys):
    module(3).frobenius_statistics(10, lambda t: t.traces, progress=progress)
    assert ("5880/5880" in capsys.readouterr().err) == bool(progress)
