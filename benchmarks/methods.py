"""Single methods, beside Sage's: the heavy ones on large operands, and all on ordinary ones."""

import builtins
import statistics
import warnings
from contextlib import suppress
from itertools import count, islice, permutations, product
from time import perf_counter

import sage.all
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import set_random_seed

from sage_drinfeld import DrinfeldModule

from .timing import Cell, SageModule, Table, digits, duration, forget, order, stopwatch, times

AROUND = """
    phi(a); action(a, x); u.right_quo_rem(v); u.left_quo_rem(v); u.right_gcd(v); u.left_gcd(v);
    u.right_xgcd(v); u.left_xgcd(v); u.left_lcm(v); u.right_lcm(v); w.right_power_mod(20, v);
    f.norm(); f.dual_isogeny(); phi.is_isomorphic(twin)
"""
ORDINARY = """
    DrinfeldModule(A, g).gen(); phi(T); phi(a); action(T, x); phi.action();
    phi.basic_j_invariants(); phi.characteristic(); phi.coefficients();
    phi.frobenius_charpoly(); phi.frobenius_endomorphism();
    phi.frobenius_norm(); phi.frobenius_trace(); phi.height(); phi.hom(T); phi.hom(isogeny);
    phi.invert(image); phi.is_isogenous(twin); phi.is_isomorphic(twin); phi.is_ordinary();
    phi.is_supersingular(); phi.j_invariant(); phi.scalar_multiplication(a); phi.velu(isogeny);
    phi.category().object(g); Hom(phi, twin); repr(phi); hash(phi) * 0; phi == twin;
    f.norm(); f.dual_isogeny(); f + f; f * e; T * f; f.is_isomorphism(); e.charpoly();
    S(g); u + v; u - v; -u; u * v; u * phi_T; phi_T * u; u * x; x * u; v^3; u == v; u(x); u // v;
    u % v; u.left_quo_rem(v); u.right_gcd(v); u.left_gcd(v); u.right_xgcd(v); u.left_xgcd(v);
    u.left_lcm(v); u.right_lcm(v); u.left_xlcm(v); u.right_xlcm(v); u.left_monic(); u.right_monic();
    w.right_power_mod(5, v); w.left_power_mod(5, v); u.conjugate(3); u.shift(2); u.degree();
    u.multi_point_evaluation(g); v.right_divides(u); S.minimal_vanishing_polynomial(g);
    S(v.reduced_trace()); S(v.reduced_norm()); v.is_irreducible(); v.factor().value()
"""
FIELDS = [(3, 6), (2, 521), (3, 40), (2**127 - 1, 4)]


def _calls(text):
    return [call.strip() for call in text.split(";")]


class Operands(dict):
    """Names for a call to use. Each is made when it is first asked for, from the same seed."""

    def __init__(self, cls, A, gamma, r, degrees, seed):
        set_random_seed(seed)
        L = gamma.parent()

        def coefficients(degree):
            return [L._random_nonzero_element() for _ in range(degree + 1)]

        super().__init__(
            DrinfeldModule=cls, Hom=sage.all.Hom, A=A, T=A.gen(), x=L._random_nonzero_element()
        )
        self.update(g=[gamma, *coefficients(r - 1)], lists=[coefficients(d) for d in degrees[1:]])
        self["a"] = A.gen() ** degrees[0] + A.random_element(degrees[0] - 1)
        self["b"] = A.gen() ** (k := max(1, degrees[2] // 2 // r)) + A.random_element(k - 1)

    def __missing__(self, name):
        recipes = {
            "phi": "DrinfeldModule(A, g)",
            "S": "phi.ore_polring()",
            "phi_T": "phi.gen()",
            "action": "phi.action()",
            "image": "phi(a)",
            "twin": "phi.velu(S(x))",
            "isogeny": "S(x) * phi(b)",
            "f": "phi.hom(isogeny)",
            "e": "phi.hom(b)",
            **{name: f"S(lists[{i}])" for i, name in enumerate("uvw")},
        }
        self[name] = eval(recipes[name], {}, self)
        if name == "phi":
            self[name].gen()  # which our constructor defers, and its own row counts
        return self[name]

    def ready(self, code):
        """Make the operands of a call, and return their names."""
        for name in code.co_names:
            with suppress(KeyError):  # a method's name
                self[name]
        return {**self, "__builtins__": builtins}


def _compiled(call):
    return compile(call.replace("^", "**"), "", "eval")


def _timed(code, batch, cap=600):
    """Return the mean time and the results on ready operands, or ``None`` after ``cap`` seconds."""
    try:
        alarm(cap)
        seconds, results = stopwatch(lambda: [eval(code, names) for names in batch])
        return seconds / len(batch), results
    except AlarmInterrupt:
        return None
    finally:
        cancel_alarm()


def around(full):
    """The first of five runs makes the tables of the field, and the median is shown."""
    warnings.simplefilter("ignore", FutureWarning)
    shapes = [(5, 60, 3, 200, 20), (25, 100, 5, 20, 20), (2, 521, 2, 20, 5)]
    table = Table("around", ["call", *(f"q = {q}, n = {n}, r = {r}" for q, n, r, *_ in shapes)])
    cells = [Cell(q, n, r, n).build() for q, n, r, *_ in shapes]
    keep = [SageModule(A, g) for A, g in cells]  # noqa: F841 (their categories are slow to make)
    for call in _calls(AROUND):
        row, ratios, code = [], [], _compiled(call)
        for (A, g), (_, _, r, degree, target) in zip(cells, shapes, strict=True):
            degrees, runs = (degree, 100, 50, 10), []
            for _ in range(5):
                operands = Operands(DrinfeldModule, A, g[0], r, degrees, 0)
                operands["g"][1] += len(runs) * g[0]  # a module that has cached nothing
                runs.append(_timed(code, [operands.ready(code)]))
            operands = Operands(SageModule, A, g[0], r, degrees, 0)
            sages, expected = _timed(code, [operands.ready(code)])
            assert digits(runs[0][1]) == digits(expected), "the results differ"
            ours = statistics.median(seconds for seconds, _ in runs)
            row.append(f"{duration(ours)}, {times(sages / ours)}")
            ratios.append(sages / ours / target)
        table.add(call, *row, goal=("20×, 20×, 5×", min(ratios) >= 1))
    return table


def _round(code, A, gamma, seeds):
    """Return our time and Sage's for a call on some operands, going first in turns."""
    spent = {DrinfeldModule: 0, SageModule: 0}
    for classes, half in zip(permutations(spent), (seeds[::2], seeds[1::2]), strict=True):
        batches, results = {cls: [] for cls in classes}, []
        for seed, cls in product(half, classes):
            batches[cls].append(Operands(cls, A, gamma, 2, (6, 12, 6, 3), seed).ready(code))
        for cls in classes:
            limit = len(half) * (0.2 + 6 * spent[DrinfeldModule]) if cls is SageModule else 600
            try:
                seconds, result = _timed(code, batches[cls], limit) or (limit / len(half), None)
            except (TypeError, NotImplementedError, AttributeError):
                if cls is SageModule:
                    return None
                raise
            spent[cls] += seconds / 2
            results += [digits(result)] if result else []
        assert results[0] == results[-1], "the results differ"
    return tuple(spent.values())


def _race(code, A, gamma, seeds):
    """Return the round whose ratio is the median, or ``None`` if Sage has no answer."""
    rounds, size, start = [], 2, perf_counter()
    while True:
        if (pair := _round(code, A, gamma, list(islice(seeds, size)))) is None:
            return None
        rounds.append(pair)
        ours, sages = sorted(rounds, key=lambda pair: pair[1] / pair[0])[len(rounds) // 2]
        is_close = sages < 1.5 * ours and len(rounds) < 15 and perf_counter() < start + 2
        if sages > 20 * ours or (len(rounds) >= 3 and not is_close):
            return ours, sages
        # One short call would time only what making its operands left in the processor's caches.
        size = 16 if min(ours, sages) < 2e-4 else 2


def methods(full):
    """Warm, each time on a new module and new operands of degree 12, 6 and 3."""
    table = Table(
        "methods", ["field", "calls", "median ratio", "least ratio", "at", "Sage", "ours"]
    )
    warnings.simplefilter("ignore", FutureWarning)
    for q, n in FIELDS:
        A, g = Cell(q, n, 2, n).build()
        keep, results = [cls(A, g) for cls in (DrinfeldModule, SageModule)], []  # noqa: F841
        for call in _calls(ORDINARY):
            if pair := _race(_compiled(call), A, g[0], count(999 * len(results))):
                results.append((pair[1] / pair[0], call, *pair[::-1]))
        for ratio, call, sages, seconds in sorted(results):
            if ratio < 1 / 1.2:
                print(
                    f"    slower: {call} takes {duration(seconds)}, and {duration(sages)} in Sage"
                )
        ratio, call, sages, seconds = min(results)
        median = times(statistics.median(result[0] for result in results))
        table.add(
            f"({order(q)})^{n}" if q > 9 else f"{q}^{n}",
            len(results),
            median,
            times(ratio),
            call,
            duration(sages),
            duration(seconds),
            goal=("0.83×", ratio >= 1 / 1.2),
        )
        forget()
    return table
