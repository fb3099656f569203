"""Three computations, with their times."""

import sys
import textwrap
import time

import sage.all
from sage.all import GF

from sage_drinfeld import DrinfeldModule


def timed(cls, A, coefficients):
    start = time.perf_counter()
    chi = cls(A, coefficients).frobenius_charpoly(algorithm="crystalline")
    seconds = time.perf_counter() - start
    print(f"  {textwrap.shorten(str(chi), 150, placeholder=' ...')}\n  {seconds:.3f} s")
    return chi, seconds


def rank_5(n):
    Fq = GF(25)
    z = Fq.extension(n, "z").gen()
    return Fq["T"], [z, z**2, 1, z + 1, 0, z**3]


def main():
    print("The example of Musleh and Schost, Section 6.5 (q = 2, n = 3, r = 4):")
    A = GF(2)["T"]
    t = A.quotient(A([1, 1, 0, 1]), "t").gen()
    timed(DrinfeldModule, A, [t + 1, t**2, 1, t**2 + t, t])
    print("A large module (q = 25, n = 600, r = 5):")
    timed(DrinfeldModule, *rank_5(600))
    module = rank_5(100)
    print("A mid-sized module (q = 25, n = 100, r = 5):")
    ours, our_time = timed(DrinfeldModule, *module)
    print("The same, with Sage's own class:")
    sages, sage_time = timed(sage.all.DrinfeldModule, *module)
    if ours != sages:
        sys.exit("The results differ.")
    print(f"The results agree, and ours came {sage_time / our_time:.0f} times as fast.")


if __name__ == "__main__":
    main()
