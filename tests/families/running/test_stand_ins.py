"""Each stand-in against its original: it gives the same result, or it gives up."""

import copy
import math
import numbers
import operator
import random
import warnings
from fractions import Fraction

import numpy as np
import pytest
import sage.all
from helpers import written_as
from sage.all import Integer

from sage_drinfeld.families.conversion import Conversion
from sage_drinfeld.families.primes.constants import Constant
from sage_drinfeld.families.running import stand_ins
from sage_drinfeld.families.running.worker import Declined

NAMES = "add sub mul truediv floordiv mod pow lshift rshift and_ or_ xor eq ne lt le gt ge matmul"
OPERATORS = [*(getattr(operator, name) for name in NAMES.split()), divmod, operator.imul]
FUNCTIONS = [lambda x, y: float(x / y), lambda x, y: x / y == 0, lambda x, y: np.array([x / y])]
FUNCTIONS += [np.add, np.maximum, np.gcd, np.isin, min, math.gcd, lambda x, y: np.array([x, y])]
INTEGERS = [np.int8, np.int16, np.int32, np.int64, np.uint8, np.uint16, np.uint32, np.uint64]
KINDS = [*INTEGERS, np.bool_, np.float16, np.float32, np.float64, np.complex128, object]
EDGES = [s * 2**k + d for k in (7, 8, 31, 32, 53, 63, 64, 90) for d in (-1, 0) for s in (1, -1)]


def described(x):
    """The type and the value of a result, in which a stand-in counts as Sage's integer."""
    if type(x) in (Integer, stand_ins.Integer):
        return "Integer", int(x)
    if isinstance(x, np.ndarray):
        return type(x), x.dtype, x.shape, [described(y) for y in x.ravel().tolist()]
    if isinstance(x, list | tuple):
        return type(x), [described(y) for y in x]
    return type(x), repr(x)


def agree(function):
    """Run a function of the class of integers on both. Tell whether the stand-in answered."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        ours = stand_ins.attempt(lambda: function(stand_ins.Integer))
        if isinstance(ours, Declined):
            return False
        if isinstance(stand_ins.attempt(lambda: described(ours)), Declined):
            return False  # a quotient, which gives up when it is looked at
        assert described(ours) == described(function(Integer))
    return True


def random_operand(rng, values):
    """Return a function of the class of integers that makes the same operand each time."""
    kind, shape = rng.choice(KINDS), rng.choice([None, None, (), (0,), (1,), (3,), (2, 2)])
    k, entries = rng.choice(values), [rng.choice(values) for _ in range(4)]
    words = np.array([x if abs(x) < 2**63 else x % 2**63 for x in entries])
    is_unsigned = np.dtype(kind).kind == "u"
    array = (
        np.array(entries, object)
        if kind is object
        else (abs(words) if is_unsigned else words).astype(kind)
    )
    plain = rng.choice([k, bool(k % 2), k / 2, Fraction(k, 2), [k], (k, 1), "2", None])
    return rng.choice(
        [
            lambda Z: Z(k),
            lambda Z: k,
            lambda Z: copy.copy(plain),
            lambda Z: np.array([Z(x) for x in entries]),
        ]
        + 4
        * [lambda Z: array[0] if shape is None else array[: math.prod(shape)].reshape(shape).copy()]
    )


@pytest.mark.filterwarnings("ignore:overflow")
@pytest.mark.parametrize("operation", OPERATORS + FUNCTIONS)
def test_integers_with_every_kind_of_operand(operation):
    rng, answered = random.Random(operation.__name__), 0
    grows = operation.__name__ in ("pow", "lshift", "rshift")
    for _ in range(1500):
        values = [*range(-3, 6), 70] + ([] if grows or rng.random() < 0.4 else EDGES)
        k, other = rng.choice(values), random_operand(rng, values)
        if (
            "mul" in operation.__name__
            and abs(k) > 99
            and isinstance(other(int), list | tuple | str)
        ):
            continue
        answered += agree(lambda Z, k=k, other=other: operation(Z(k), other(Z)))
        answered += agree(lambda Z, k=k, other=other: operation(other(Z), Z(k)))
    assert answered > 50 or operation is operator.matmul


@pytest.mark.parametrize("k", [0, 1, -1, 2, 5, *EDGES])
def test_integers_alone(k):
    needed = [int, bool, abs, hash, repr, str, operator.neg, operator.index, np.array, range]
    needed += [lambda x: isinstance(x, int), lambda x: isinstance(x, numbers.Integral), callable]
    for function in needed:
        assert agree(lambda Z, function=function: function(Z(k)))
    others = [float, complex, round, math.floor, math.sqrt, operator.invert, operator.pos, len]
    others += [np.int8, np.float32, np.isscalar, np.sum, Fraction, format, lambda x: pow(x, -1, 7)]
    others += [lambda x: x.numerator, lambda x: hasattr(x, "real"), lambda x: np.arange(9)[x:]]
    for function in others:
        agree(lambda Z, function=function: function(Z(k)))


def test_what_keys_of_whole_numbers_need_is_there():
    x = np.arange(6, dtype=np.uint8).reshape(2, 3)
    for function in [
        lambda Z: x[:, -Z(2) :] @ [Z(5) ** i for i in range(Z(2))] % Z(7),
        lambda Z: (Z(2) ** x[Z(0)] - Z(3) * x[Z(1)] // Z(2) >= Z(1)) & (x[0] << Z(2) != Z(4)),
        lambda Z: [np.arange(Z(4)), np.arange(Z(1), Z(8), Z(3)), np.arange(Z(5), Z(0), -Z(2))],
        lambda Z: [np.arange(Z(0)), np.eye(Z(2)), np.roll(x, Z(1), Z(1)), x.reshape(-Z(1), Z(2))],
        lambda Z: [x.sum(axis=Z(1)), np.where(x > Z(1), Z(1), Z(0)), np.clip(x, Z(1), Z(3))],
        lambda Z: [np.full(Z(2), Z(3)), np.tile(x, Z(2)), np.repeat(x, Z(2)), np.diff(x, Z(1))],
        lambda Z: [np.isin(x, [Z(1), Z(4)]), np.digitize(x, [Z(1), Z(3)]), divmod(x, Z(2))],
        lambda Z: [np.polyval(x[0], Z(2)), np.pad(x, Z(1)), np.argmax(x, axis=Z(1)), np.ones(Z(2))],
        lambda Z: (x[0] + Z(2) ** Z(63)) % Z(2) == Z(1),
        lambda Z: [Z(5) ** (row[Z(0)] * Z(10)) for row in x] + [Z(0)] * Z(2),
        lambda Z: (stand_ins.sum if Z is not Integer else sage.all.sum)(x[:, i] for i in range(2)),
        lambda Z: (stand_ins.sum if Z is not Integer else sage.all.sum)(x, axis=Z(1)),
    ]:
        assert agree(function), stand_ins.attempt(lambda: function(stand_ins.Integer))  # noqa: B023


def test_giving_up_cannot_be_hidden():
    def hiding():
        try:
            return stand_ins.Integer(1) / 2 + 1
        except BaseException:
            return 0

    assert isinstance(stand_ins.attempt(hiding), Declined)


@pytest.mark.parametrize(
    "form, q", [("plain", 2), ("plain", 9), ("sparse", 5), ("tower base", 4), ("plain", 2**89 - 1)]
)
def test_constants(form, q):
    A = written_as(form, q, 1)[0]
    conversion, rng = Conversion(A), random.Random(q)

    def operand():
        k = rng.choice([-2, 0, 1, 2, 3, 7])
        x = rng.choice([A.random_element((-1, 3)), A.base_ring().random_element(), A.gen()])
        constant = Constant(conversion.Fq, conversion.batch_of(x))
        whole = [(k, k), (Integer(k), stand_ins.Integer(k)), (np.int64(k),) * 2]
        return rng.choice([(x, constant)] * 4 + whole + [(np.array([k, k]),) * 2, (0.5, 0.5)])

    answered = 0
    for _ in range(1500):
        (x, x_), (y, y_), operation = operand(), operand(), rng.choice(OPERATORS)
        if Constant in (type(x_), type(y_)):
            ours = stand_ins.attempt(lambda: operation(x_, y_))  # noqa: B023
            if not isinstance(ours, Declined):
                answered += 1
                assert conversion.polynomials(ours._f) == [A(operation(x, y))]
    assert answered > 50
