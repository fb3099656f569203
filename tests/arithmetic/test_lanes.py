"""The lanes against the other back ends, in every width of register that this processor has."""

import numpy as np
import pytest
from sage.all import GF, next_prime, previous_prime

from sage_drinfeld.arithmetic.backends.choice import field_for_family, field_of
from sage_drinfeld.arithmetic.backends.lanes import costs
from sage_drinfeld.arithmetic.backends.lanes.field import LaneField, tiles
from sage_drinfeld.arithmetic.charpoly import charpoly
from sage_drinfeld.arithmetic.field import Description
from sage_drinfeld.evaluation.frobenius import frobenius_values
from sage_drinfeld.evaluation.recurrence import recurrence_coefficients

pytestmark = pytest.mark.skipif(tiles is None, reason="the kernel is not loaded")
COUNT = 37


def described(p, N, e=1):
    ring = GF(p)["x"]
    while not (f := ring.gen() ** N + ring.random_element((-1, N - 1))).is_irreducible():
        pass
    return Description(int(p), tuple(map(int, f)), N // e)


def in_each_register(description, kind):
    return [LaneField(description, kind, register) for register in tiles.REGISTERS]


def samples(p, *shape):
    """Random digits. The first member has the greatest, and the last entry is never zero."""
    digits = np.random.default_rng(p).integers(p, size=(*shape[:-1], COUNT, shape[-1]))
    digits[..., 0, :] = p - 1
    digits[-1, ..., 0] = np.maximum(1, digits[-1, ..., 0])
    return digits


def check_frobenius(description, r, kind, at_generator=slice(0)):
    g = samples(description.p, r + 1, len(description.modulus) - 1)
    g[0, at_generator] = np.eye(1, g.shape[2], 1)

    def values(field):
        x = field.encode(g)
        return frobenius_values(field, x, field.inverse(x[-1]))[:, :COUNT].tolist()

    expected = values(field_of(description))
    assert all(values(field) == expected for field in in_each_register(description, kind))


def primes_around(kind, N, r):
    """The last prime that fits a kind of digit, and the first that does not."""
    middle = int((costs.EXACT_SUMS[kind] / ((r + 1) * N)) ** 0.5) + 1
    middle = min(middle, 127) if kind is np.uint16 else middle
    return int(previous_prime(middle + 1)), int(next_prime(middle))


@pytest.mark.parametrize("N, r", [(1, 1), (2, 2), (3, 2), (7, 3), (13, 5), (30, 2)])
@pytest.mark.parametrize("kind", costs.EXACT_SUMS)
def test_both_sides_of_every_bound(kind, N, r):
    below, above = primes_around(kind, N, r)
    kinds = [*costs.EXACT_SUMS, None]
    assert costs.lane_type(below, N, r) is kind
    assert costs.lane_type(above, N, r) is kinds[kinds.index(kind) + 1]
    check_frobenius(described(below, N), r, kind)
    if wider := costs.lane_type(above, N, r):
        check_frobenius(described(above, N), r, wider)
    else:
        assert not isinstance(field_for_family(described(above, N), r), LaneField)


@pytest.mark.parametrize("N, r", [(1, 1), (1, 3), (2, 1), (4, 3), (25, 13)])
@pytest.mark.parametrize("kind", costs.EXACT_SUMS)
def test_the_greatest_sums(kind, N, r):
    """Every digit is ``p - 1``, and so is every digit of ``z^N``."""
    p = primes_around(kind, N, r)[0]
    ring = GF(p)["x"].quotient(GF(p)["x"]([1] * (N + 1)))
    expected = [int(c) for c in (r * ring([-1] * N) ** 2).list()]
    for field in in_each_register(Description(p, (1,) * (N + 1), N), kind):
        x = field.encode(np.full((r, 1, N), p - 1))
        assert field.decode(field.dot(x, x[:, None]))[0, 0].tolist() == expected
        with pytest.raises(OverflowError):
            x = field.zeros(field.terms + 1, 1)
            field.dot(x, x[:, None])


@pytest.mark.parametrize(
    "kind, p",
    [(costs.BITS, 2), (costs.TRITS, 3), (np.uint16, 5), (np.uint16, 127), (np.float32, 1447)],
)
def test_every_digit(kind, p):
    x = np.arange(p)[:, None]
    for field in in_each_register(Description(p, (0, 1), 1), kind):
        column = field.encode(x)
        for y in range(p - 1, 0, -max(1, p // 40)):
            product = field.mul(column, field.encode(np.array([y])))
            assert np.array_equal(field.decode(product)[:p], x * y % p)
            difference = field.sub(product, column)
            assert np.array_equal(field.decode(difference)[:p], (x * y - x) % p)


@pytest.mark.parametrize("p", [2, 3, 5])
def test_every_length_of_strip(p):
    for N in [*range(2, 15), 24, 25]:
        e = 2 if N % 4 == 0 else 1
        check_frobenius(described(p, N, e), min(N // e, 2 + N % 3), costs.lane_type(p, N, 4))


@pytest.mark.parametrize("p", [2, 31, 65537])
def test_the_largest_degree(p):
    kind = costs.lane_type(p, 150, 2)
    N = costs.DEGREES[kind]
    below, above = (
        Description(p, tuple(map(int, GF(p)["x"].irreducible_element(n))), n) for n in (N, N + 1)
    )
    assert field_for_family(below, 2).dtype is kind
    assert not isinstance(field_for_family(above, 2), LaneField)
    check_frobenius(below, 2, kind)


@pytest.mark.parametrize("p, N", [(2, 3), (2, 11), (3, 2), (5, 4), (251, 2), (65537, 3)])
def test_the_largest_rank(p, N):
    """The other back ends lay out their result differently here, so they take the same steps."""
    description = described(p, N)
    r = max(r for r in range(1, 99) if isinstance(field_for_family(description, r), LaneField))
    lanes, other = field_for_family(description, r), field_for_family(description, r + 1)
    assert not isinstance(other, LaneField)
    g = samples(p, r + 1, N)[:, :3]
    x = lanes.encode(g)
    values = frobenius_values(lanes, x, lanes.inverse(x[-1]))[: r + 1, :3, 0]
    x = other.encode(g)
    chi = charpoly(
        other, other.full_turn(recurrence_coefficients(other, x, other.inverse(x[-1])))[0]
    )
    assert (values[1:] == other.decode(chi)[1:]).all()  # the constant term lacks its top there


@pytest.mark.parametrize("p, N, r", [(2, 20, 14), (2, 14, 14), (3, 15, 14), (101, 16, 15)])
def test_ranks_that_try_krylovs_method(p, N, r):
    check_frobenius(described(p, N), r, costs.lane_type(p, N, r))


@pytest.mark.parametrize("p", [2, 3, 5])
def test_zero_has_no_inverse(p):
    field = field_for_family(described(p, 3), 2)
    with pytest.raises(ZeroDivisionError):
        field.inverse(field.encode(np.array([[1, 0, 1], [0, 0, 0]])))


@pytest.mark.parametrize(
    "p, N, r", [(2, 9, 2), (3, 7, 1), (3, 5, 2), (5, 4, 3), (251, 3, 2), (65537, 5, 4)]
)
@pytest.mark.parametrize("members", [slice(None), slice(1, None)])
def test_gamma_is_the_generator_for_all_members_or_most(p, N, r, members):
    check_frobenius(described(p, N), r, costs.lane_type(p, N, r), members)
