"""Compiled loops in any thread of any process, and who gets an interrupt meanwhile."""

import pytest
from helpers import run_python
from ring_checks import needs_kernel

pytestmark = needs_kernel

#: Checks Fermat's theorem, inverses, fixed points and norms on every back end.
COMPUTE = """
def compute():
    import numpy as np
    from sage_drinfeld.arithmetic.backends.choice import BACK_ENDS
    from sage_drinfeld.arithmetic.field import Description
    from sage_drinfeld.arithmetic.linear.matrices import left_kernel

    used = set()
    moduli = {2: (1, 1, *[0] * 125, 1), 59: (58, 58, *[0] * 57, 1), 2**61 - 1: (1, 0, 1)}
    for p, modulus in moduli.items():
        N = len(modulus) - 1
        for name, (ring, kind) in BACK_ENDS.items():
            if ring.estimate(p, N):
                field = kind(Description(p, modulus, N))
                x = field.add(field.generator, field.ones())
                assert field.is_zero(field.sub(field.power(x, p**N), x))
                assert field.is_zero(field.sub(field.mul(field.inverse(x), x), field.ones()))
                powers = field.powers(field.generator, N)
                moved = field.sub(field.frobenius(N, N)(powers), powers)
                assert len(left_kernel(field.as_rows(moved))) == 1
                _, norm = field.full_turn(np.array([[x], [x]]))
                assert field.is_zero(field.sub(norm[0], field.power(x, (p**N - 1) // (p - 1))))
                used.add(name)
    assert used >= {"spectral", "words", "binary"}


def in_a_thread(work):
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(1) as pool:
        return pool.submit(work).exception()
"""


def test_a_worker_needs_neither_sage_nor_its_main_thread():
    output = run_python(f"""{COMPUTE}
import sys
sys.modules["sage"] = None
print(repr(in_a_thread(compute)))
from sage_drinfeld.support import compiled
print(compiled.reasons, "cysignals" in sys.modules)
""")
    assert output.splitlines() == ["None", "{} False"]


def test_another_thread_leaves_an_interrupt_to_the_main_one():
    output = run_python(f"""{COMPUTE}
import signal
from cysignals.pysignals import setsignal
from cysignals.signals import python_check_interrupt

setsignal(signal.SIGINT, lambda *_: None)  # as if the main thread were busy in a library
signal.raise_signal(signal.SIGINT)
print(repr(in_a_thread(compute)))
try:
    python_check_interrupt(signal.SIGINT, None)
except KeyboardInterrupt:
    print("still pending")
""")
    assert output.splitlines() == ["None", "still pending"]


@pytest.mark.parametrize("handler", ["signal", "cysignals.signals"])
def test_the_main_thread_leaves_a_loop_that_would_take_days(handler):
    output = run_python(f"""
import signal, threading, {handler}
from sage_drinfeld.arithmetic.backends.binary.ring import BinaryRing, kernel

if "{handler}" == "signal":
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
ring = BinaryRing(2, (1, 1, 0, 1))
z, endless = ring.generator, kernel.Squarings(ring.core, 10**14)
try:
    threading.Timer(0.2, signal.pthread_kill, [threading.get_ident(), signal.SIGINT]).start()
    endless(z)
except KeyboardInterrupt:
    print(ring.decode(ring.power(z, 3)).tolist())
""")
    assert output == "[1, 1, 0]"
