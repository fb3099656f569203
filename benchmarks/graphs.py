"""Supersingular isogeny graphs of degree T in rank 2, beside a short search written for PARI."""

import statistics
from collections import Counter

from sage.all import GF, pari

from sage_drinfeld import DrinfeldModule

from .scaling import in_a_new_process
from .timing import Table, duration, forget, peak_memory, stopwatch, times

#: Pairs of q and the degree of the characteristic, which is odd so that j = 0 is supersingular.
CELLS = [(2, 13), (3, 7), (5, 5)]
LARGE = (2, 19)


def _characteristic_root(q, m):
    """Return ``A``, and a root of a prime of degree ``m`` in PARI's field of degree ``2m``."""
    A, L = GF(q)["T"], GF((q, 2 * m), "z", impl="pari_ffelt")
    return A, min(A.irreducible_element(m, "first_lexicographic").roots(L, multiplicities=False))


def _search_in_pari(q, gamma):
    """
    Return the edges, as pairs of PARI's j-invariants. No module and no graph is made.

    Each root ``u`` of ``g2 u^(q+1) + g1 u + gamma`` splits ``phi_T`` as ``v (tau - u)``, and the
    codomain of ``tau - u`` is ``(tau - u) v``.
    """
    gamma, u = pari(gamma), pari("x")
    top, zero = u ** (q + 1), 0 * gamma
    modules, edges, waiting = {zero: (zero, gamma**0)}, [], [zero]
    for j in waiting:
        g1, g2 = modules[j]
        h2 = g2**q
        for root in (g2 * top + g1 * u + gamma).polrootsmod():
            h1 = (-gamma / root) ** q - root * g2
            end = h1 ** (q + 1) / h2
            edges.append((j, end))
            if end not in modules:
                modules[end] = h1, h2
                waiting.append(end)
    return edges


def _ours(A, gamma):
    return DrinfeldModule(A, [gamma, 0, 1]).isogeny_graph(A.gen())


def _race(q, m, rounds):
    """Return the number of vertices, and the median seconds of the search in PARI and of ours."""
    A, gamma = _characteristic_root(q, m)
    theirs, ours = [], []
    for _ in range(rounds):  # in turns, so that a slow spell of the machine falls on both
        G = edges = None  # or the next graph would find its modules made already
        forget()
        seconds, edges = stopwatch(_search_in_pari, q, gamma)
        theirs.append(seconds)
        forget()
        seconds, G = stopwatch(_ours, A, gamma)
        ours.append(seconds)
    j = {phi: str(phi.j_invariant()) for phi in G}
    found = Counter((j[a], j[b]) for a, b in G.edge_iterator(labels=False))
    assert found == Counter((str(a), str(b)) for a, b in edges), "the results differ"
    return G.order(), statistics.median(theirs), statistics.median(ours)


def _large(q, m):
    """Return the number of vertices, the seconds, and the peak memory in GiB."""
    seconds, G = stopwatch(_ours, *_characteristic_root(q, m))
    assert G.order() == (q**m - q) // (q**2 - 1) + 1, "Gekeler's formula gives another number"
    assert G.size() == (q + 1) * G.order()
    return G.order(), seconds, peak_memory()


def graphs(full):
    header = ["q", "m", "vertices", "search in PARI", "ours", "our time over PARI's", "memory"]
    table = Table("graphs", header)
    _race(2, 5, 1)  # loads the code that both sides use
    for q, m in CELLS:
        count, theirs, ours = _race(q, m, 5)
        measured = duration(theirs), duration(ours), times(ours / theirs)
        table.add(q, m, f"{count:,}", *measured, "", goal=("1.5×", ours <= 1.5 * theirs))
    if full:
        count, seconds, peak = in_a_new_process(_large, *LARGE)
        measured = "", duration(seconds), "", f"{peak:.2f} GiB"
        table.add(*LARGE, f"{count:,}", *measured, goal=("2 GiB", peak < 2))
    return table
