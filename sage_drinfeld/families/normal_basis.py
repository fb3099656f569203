r"""
A normal basis of `L / \GF{q}` that is the same on every machine and in every release.

A normal basis is the conjugates of one element, so the Frobenius `x \mapsto x^q` rotates the
coordinates in it. Runs are resumed and cut into parts by an order that depends on the basis, so it
must never change. It is the first that fits in a fixed stream of digits, which SHAKE-256 makes.
"""

from collections.abc import Iterator
from hashlib import shake_256
from itertools import count

import numpy as np

from ..arithmetic import threads
from ..arithmetic.arrays import Digits, digit_type
from ..arithmetic.linear.matrices import matrix, span_of
from ..fields.extension import Extension


def normal_basis(extension: Extension) -> Digits:
    """Return the digits of the conjugates of a normal element, each times a basis of ``Fq``."""
    p, e, top = extension.p, extension.e, extension.top
    scalars = [extension.embed(c) for c in extension.base.generator().powers(e)]

    def candidate(digits: list[int]) -> Digits:
        conjugates = top.elements(np.array([digits], digit_type(p)))
        while len(conjugates) < extension.n:
            conjugates.append(conjugates[-1] ** (p**e))
        return top.digits([c * x for x in conjugates for c in scalars])

    def is_basis(rows: Digits) -> bool:
        return len(threads.on_cores(1, lambda: span_of(matrix(p, rows)).pivots)) == top.degree

    return next(filter(is_basis, map(candidate, digit_stream(p, top.degree))))


def digit_stream(p: int, length: int) -> Iterator[list[int]]:
    """Yield lists of digits that look random, and are the same for ever."""
    size = p.bit_length() // 8 + 8
    for attempt in count():
        data = shake_256(str(attempt).encode()).digest(size * length)
        yield [int.from_bytes(data[i * size : (i + 1) * size], "big") % p for i in range(length)]
