"""Check that the kernel loads, and agrees with Python's integers. This does not import Sage."""

import random
from itertools import accumulate
from unittest.mock import patch

import numpy as np

from sage_drinfeld.arithmetic import companions
from sage_drinfeld.arithmetic.arrays import digit_type
from sage_drinfeld.arithmetic.backends import choice
from sage_drinfeld.arithmetic.backends.binary.ring import kernel as carryless
from sage_drinfeld.arithmetic.backends.broadcast.ring import kernel as broadcast
from sage_drinfeld.arithmetic.backends.lanes import costs
from sage_drinfeld.arithmetic.backends.lanes.field import LaneField, tiles
from sage_drinfeld.arithmetic.backends.spectral import ring as spectral
from sage_drinfeld.arithmetic.field import Description
from sage_drinfeld.arithmetic.instructions import has_avx2, instructions
from sage_drinfeld.arithmetic.linear import matrices
from sage_drinfeld.arithmetic.substitution import Substitution
from sage_drinfeld.families import lyndon
from sage_drinfeld.support import compiled, interrupts, recycling  # noqa: F401

CASES = {
    "binary": [(2, N) for N in (1, 64, 128, 129, 150, 521, 1024, 1200, 2100)],
    "words": [(p, N) for p in (3, 65537, 2**25 - 39, 2**62 - 57) for N in (1, 17, 40)],
    "bytes": [(p, N) for p in (3, 13, 61) for N in (1, 17, 32, 65, 150)],
    "spectral": [(p, N) for p in (5, 65537, 2**61 - 1, 2**127 - 1) for N in (7, 120)],
}
#: A prime for each number of limbs.
LIMBS = {1: 131071, 2: 2**31 - 1, 3: 2**40 - 87, 4: 2**62 - 57, 5: 2**61 - 1, 6: 2**59 - 55}
#: A prime for each kind of digit that lanes hold.
LANE_KINDS = {2: costs.BITS, 3: costs.TRITS, 13: np.uint16, 137: np.float32, 65537: np.float64}
#: How many different elements fill the lanes. It is odd, so neighbouring tiles differ.
MEMBERS = 7


def times(a, b, f, p):
    c = np.convolve(np.array(a, object), np.array(b, object))
    for top in reversed(range(len(a), len(c))):
        c[top - len(a) : top + 1] -= c[top] % p * np.array(f, object)
    return (c[: len(a)] % p).tolist()


def check_full_turn(ring, sigma, x, y):
    c = np.array([[x, y], [y, y], [ring.add(x, y), x]])
    conjugates = sigma.orbit(c, 5)
    M, norm = sigma.full_turn(c, y, 5, True)
    assert (companions.single_steps(ring, conjugates, y, ring.identity(2, 2)) == M).all()
    assert (norm == ring.product(conjugates[:, 2])).all()


def check(kind, p, N, is_sparse):
    a, b, f = ([random.randrange(p) for _ in range(N)] for _ in range(3))
    f = (*([int(i in (0, N // 3)) for i in range(N)] if is_sparse else f), 1)
    ring = choice.BACK_ENDS[kind][0](p, f)
    x, y = ring.encode(np.array([a, b], digit_type(p)))
    expected = times(a, b, f, p)
    assert ring.decode(ring.mul(x, y)).tolist() == expected
    total = ring.dot(np.array([x] * 19), np.array([[y]] * 19))[0]
    assert ring.decode(total).tolist() == [19 * c % p for c in expected]
    image = ring.power(ring.generator, p)
    for blocks in (1, 3):  # z -> z^p is the p-th power
        assert (
            ring.decode(Substitution(ring, image, blocks)(x)) == ring.decode(ring.power(x, p))
        ).all()
    if kind != "spectral":
        check_full_turn(ring, broadcast.Table(ring.core, ring.powers(image, N)), x, y)
    if kind == "binary":
        assert (carryless.Squarings(ring.core, 3)(x) == ring.power(x, 8)).all()
    try:
        assert ring.decode(ring.mul(ring.inverse(x), x)).tolist() == [1] + [0] * (N - 1)
    except ZeroDivisionError:
        table = ring.decode(ring.mul(ring.powers(ring.generator, N), x))
        assert len(matrices.left_kernel(matrices.matrix(p, table)))


class Exact:
    """``GF(p)[z]`` modulo ``f``, on arrays of Python's integers whose last axis has the digits."""

    def __init__(self, p, f):
        self.p, self.f, self.N = p, np.array(f, object), len(f) - 1
        self.one = np.eye(1, self.N, dtype=object)[0]
        self.z = np.eye(1, self.N, 1, dtype=object)[0] if self.N > 1 else -self.f[:1] % p

    def random(self, *shape):
        """Return ``MEMBERS`` elements for each index. The first has the greatest digits."""
        x = np.array([random.randrange(self.p) for _ in np.ndindex(*shape, MEMBERS, self.N)])
        x = x.reshape(*shape, MEMBERS, self.N).astype(object)
        x[..., 0, :] = self.p - 1
        return x

    def mul(self, x, y):
        N = self.N
        c = np.zeros((*np.broadcast_shapes(x.shape, y.shape)[:-1], 2 * N - 1), object)
        for i in range(N):
            c[..., i : i + N] += x[..., i : i + 1] * y
        for top in reversed(range(N, 2 * N - 1)):
            c[..., top - N : top + 1] -= c[..., top : top + 1] % self.p * self.f
        return c[..., :N] % self.p

    def linear_map(self, x, matrix):
        return (x[..., None] * matrix).sum(axis=-2) % self.p

    def full_turn(self, c):
        """Return the matrix that ``turn`` in ``lanes/tiles.h`` describes, and the norm of c[-1]."""
        image = self.z
        for bit in bin(self.p)[3:]:
            image = self.mul(self.mul(image, image), self.z if bit == "1" else self.one)
        sigma = np.array([*accumulate([image] * (self.N - 1), self.mul, initial=self.one)])
        r, norm = len(c) - 1, self.one
        rows = list(np.eye(r, dtype=object)[:, :, None, None] * np.array([self.one] * MEMBERS))
        for _ in range(self.N):
            row = sum(map(self.mul, c, rows)) + self.mul(self.mul(c[r], self.z), rows[0])
            rows, norm = [*rows[1:], row % self.p], self.mul(norm, c[r])
            c = self.linear_map(c, sigma)
        return np.array(rows), norm


class Lanes:
    """One ring in each width of register, with ``MEMBERS`` elements repeated over three tiles."""

    def __init__(self, p, f):
        description = Description(p, f, len(f) - 1)
        self.rings = [LaneField(description, LANE_KINDS[p], size) for size in tiles.REGISTERS]

    def check(self, loop, operation, operands, expected):
        for ring in self.rings:
            members = np.arange(3 * ring.lanes) % MEMBERS
            encoded = [ring.encode(x.astype(int)[..., members, :]) for x in operands]
            found = ring.decode(operation(ring, *encoded))
            where = f"{loop}: p = {ring.p}, degree {ring.degree}, {ring.register} bytes"
            assert np.array_equal(found, expected.astype(int)[..., members, :]), where


def check_lanes(p, N):
    f = (*(random.randrange(p) for _ in range(N)), 1)
    exact, lanes = Exact(p, f), Lanes(p, f)
    x, y = exact.random(2), exact.random(2)
    lanes.check("sum", LaneField.add, (x, y), (x + y) % p)
    lanes.check("difference", LaneField.sub, (x, y[0]), (x - y[0]) % p)
    lanes.check("product", LaneField.mul, (x, y), exact.mul(x, y))

    matrix = exact.random(N)[:, 1].astype(int)
    image = exact.linear_map(x, matrix)
    lanes.check("linear map", lambda ring, x: ring.linear_map(matrix)(x), (x,), image)

    # Some kinds of digit take the terms of a sum in pairs, so three terms leave one over.
    a, b = exact.random(2, 3), exact.random(3, 2)
    product = exact.mul(a[:, :, None], b[None]).sum(axis=1) % p
    lanes.check("product of matrices", LaneField.matmul, (a, b), product)


def check_lane_turns(p, N, r, is_gamma):
    """If ``is_gamma``, then ``c[0] + z c[r]`` is 0, and the loop skips a column."""
    f = (*(random.randrange(p) for _ in range(N)), 1)
    exact, lanes = Exact(p, f), Lanes(p, f)
    c = exact.random(r + 1)
    if is_gamma:
        c[0] = -exact.mul(c[r], exact.z) % p
    M, norm = exact.full_turn(c)
    lanes.check("turn", lambda ring, c: ring.full_turn(c)[0], (c,), M)
    if p > 2:  # over GF(2), the norm of a unit is 1 and is not computed
        lanes.check("norm", lambda ring, c: ring.full_turn(c)[1], (c,), norm)


def check_lane_inverses(p):
    f = (1, 1, 1, 1, 1)  # irreducible, since p is 2 or 3 modulo 5
    exact, lanes = Exact(p, f), Lanes(p, f)
    x = exact.random(2)
    x[..., 0] = np.maximum(x[..., 0], 1)
    ones = np.broadcast_to(exact.one, x.shape)
    lanes.check("inverse", lambda ring, x: ring.mul(ring.inverse(x), x), (x,), ones)


def check_every_loop_of_lanes():
    for p in LANE_KINDS:
        # Each degree up to 12 has its own unrolled loops. Higher ones are cut into unequal strips.
        for N in (*range(1, 14), 25):
            check_lanes(p, N)
        for N, r in (1, 1), (1, 3), (2, 4), (5, 1), (6, 2), (7, 3), (13, 4):
            for is_gamma in False, True:
                check_lane_turns(p, N, r, is_gamma)
        check_lane_inverses(p)
    print(f"the lanes are right in registers of {', '.join(map(str, tiles.REGISTERS))} bytes")


def check_packed_matrices():
    rng = np.random.default_rng(0)
    for height, inner, width in (3, 70, 1100), (300, 129, 1030):
        a, b = rng.integers(2, size=(height, inner)), rng.integers(2, size=(inner, width))
        M, expected = matrices.matrix(2, a) @ matrices.matrix(2, b), a @ b % 2
        assert (M.transpose().digits() == expected.T).all()
        kernel = matrices.left_kernel(M).digits()
        assert len(kernel) == max(0, height - inner) and not (kernel @ expected % 2).any()


def main():
    assert not compiled.reasons, compiled.reasons
    random.seed(0)
    assert lyndon.Words(2, 4, 1).take(2).T.tolist() == [[0, 0, 1, 1], [0, 1, 1, 1]]
    check_every_loop_of_lanes()
    for portable, wide in (True, False), (False, False), (False, True):
        used = instructions(portable, wide)
        check_packed_matrices()
        for kind, cases in CASES.items():
            if kind == "bytes" and not has_avx2():
                continue
            for i, (p, N) in enumerate(cases):
                check(kind, p, N, i % 2 == portable)
        for count, p in LIMBS.items():
            with patch.object(spectral, "preferred_limbs", return_value=count):
                for N in (1, 8, 135):
                    check("spectral", p, N, False)
        print(f"the kernel is right with {', '.join(used) or 'portable code'}")


if __name__ == "__main__":
    main()
