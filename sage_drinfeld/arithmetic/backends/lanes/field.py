r"""
A field whose arrays hold *tiles*: as many elements as a register has lanes.

The last axis of an array is one tile, and the axis before it counts tiles. So
:meth:`~LaneField.encode` fills the last tile with copies of the last element, and
:meth:`~LaneField.decode` returns those copies too. One element alone becomes a constant.
A sum or a product broadcasts over the tiles, and over at most one axis before them.
"""

from collections.abc import Callable
from functools import cached_property, lru_cache

import numpy as np

from ....support.compiled import load
from ... import thresholds
from ...arrays import Digits, Elements, Factors
from ...field import Description, Field
from ...instructions import has_avx2
from ...linear.maps import product
from . import costs

#: The compiled loops, or ``None``.
tiles = load("arithmetic.backends.lanes._tiles")


class LaneField(Field):
    """A field that uses one ``kind`` of digit, in registers of ``register`` bytes."""

    is_direct = True

    def __init__(self, description: Description, kind: type, register: int) -> None:
        p, N = description.p, len(description.modulus) - 1
        self.dtype, self.terms, self.register = kind, costs.exact_terms(kind, p, N), register
        if tiles is None or self.terms < 1:
            raise ValueError("these lanes cannot hold this field")
        self._is_sliced, size = kind in (costs.BITS, costs.TRITS), np.dtype(kind).itemsize
        #: The number of elements in a tile.
        self.lanes = 8 * register if self._is_sliced else register // size
        self.factor_bytes = N * costs.planes(kind) * register
        self.width = self.factor_bytes // size
        self._digit_type = np.min_scalar_type(p - 1)
        self._conjugations: dict[int, Callable[[Elements], Elements]] = {}
        super().__init__(description._replace(frobenius=None))
        self._core = tiles.Core(p, kind, self._constants(self._monomials[N:]), register)

    def batch_plan(self, r: int) -> tuple[int, float]:
        shape = self.dtype, self.degree, self.n, r
        size = self.lanes * costs.batch_tiles(*shape, self.register)
        return size, costs.seconds(*shape, self.lanes)

    def encode(self, digits: Digits) -> Elements:
        if digits.ndim == 1:
            return self.encode(digits[None])[0]
        rows = digits.swapaxes(-1, -2)
        if spare := -rows.shape[-1] % self.lanes:
            rows = np.concatenate([rows, rows[..., -1:].repeat(spare, axis=-1)], axis=-1)
        rows = np.ascontiguousarray(rows, np.uint8 if self._is_sliced else self.dtype)
        return self._transposed(_sliced(rows, self.p) if self._is_sliced else rows, self.dtype)

    def decode(self, x: Elements) -> Digits:
        if x.ndim == 1:
            return self.decode(x[None])[0]
        if self._is_sliced:
            rows = _unsliced(self._transposed(x, np.uint8), self.p)
        else:
            rows = self._transposed(x, self.dtype).astype(self._digit_type)
        return rows.swapaxes(-1, -2)

    def _transposed(self, x: Elements, dtype: type) -> Elements:
        """Exchange the last two axes of an array of registers."""
        return np.ascontiguousarray(x.view(f"V{self.register}").swapaxes(-1, -2)).view(dtype)

    def is_zero(self, x: Elements) -> Digits:
        return np.logical_not(self.decode(x).any(axis=-1))

    def add(self, x: Elements, y: Elements) -> Elements:
        return self._sum(x, y, 1)

    def sub(self, x: Elements, y: Elements) -> Elements:
        return self._sum(x, y, -1)

    def _sum(self, x: Elements, y: Elements, sign: int) -> Elements:
        total = self._core.add(_with_two_axes(x, 0), _with_two_axes(y, 0), sign)
        return total.reshape(total.shape[-max(x.ndim, y.ndim) :])

    def neg(self, x: Elements) -> Elements:
        return x if self.p == 2 else self.sub(self.zeros(), x)

    def mul(self, x: Factors, y: Factors) -> Elements:
        return self.matmul(x[None, None], y[None, None])[0, 0]

    def matmul(self, a: Factors, b: Factors) -> Elements:
        if len(b) > self.terms:
            raise OverflowError(f"these lanes hold sums of {self.terms} products, not {len(b)}")
        M = self._core.matmul(_with_two_axes(a, 2), _with_two_axes(b, 2))
        return M.reshape(M.shape[:2] + M.shape[2 - max(a.ndim, b.ndim) :])

    def block_values(self, powers: Elements) -> Callable[[Elements], Elements]:
        raise NotImplementedError("on lanes, every ring map is one matrix: use linear_map")

    def linear_map(self, matrix: Digits) -> Callable[[Elements], Elements]:
        constants = self._constants(matrix)
        return lambda x: self._core.map(x.reshape(-1, self.width), constants).reshape(x.shape)

    def full_turn(self, c: Elements) -> tuple[Elements, Elements]:
        r = len(c) - 1
        if r > self.terms:
            raise OverflowError(f"these lanes hold sums of {self.terms} products, not {r}")
        M = self._core.turn(c, self._sigma_constants, self.n).reshape(r, r, *c.shape[1:])
        return M, self._norm(c[r]) if self.q > 2 else self.ones(c.shape[1])

    def inverse(self, x: Elements) -> Elements:
        exponent = f"{max(1, self.p**self.degree - 2):b}".encode()
        inverses, total = self._core.invert(x.reshape(-1, self.width), exponent)
        if self.is_zero(total).any():
            raise ZeroDivisionError("the element is not a unit")
        return inverses.reshape(x.shape)

    def _norm(self, x: Elements) -> Elements:
        """Return the product of the conjugates of ``x``, by doubling."""
        norm, length = x, 1
        for bit in bin(self.n)[3:]:
            norm, length = self.mul(norm, self._conjugate(norm, length)), 2 * length
            if bit == "1":
                norm, length = self.mul(x, self._conjugate(norm, 1)), length + 1
        return norm

    def conjugates(self, x: Elements, count: int, power: int = 1) -> Elements:
        orbit = np.empty((count, *x.shape), x.dtype)
        orbit[0] = x
        for i in range(1, count):
            orbit[i] = self._conjugate(orbit[i - 1], power)
        return orbit

    def _conjugate(self, x: Elements, k: int) -> Elements:
        """Return ``x^(q^k)``."""
        if k not in self._conjugations:
            self._conjugations[k] = self.linear_map(_power(self._sigma, k, self.p))
        return self._conjugations[k](x)

    @cached_property
    def _monomials(self) -> Digits:
        """The digits of ``z^i``, for ``i < 2N``."""
        N = self.degree
        rows = np.eye(2 * N, N, dtype=np.int64)
        for i in range(N, 2 * N):
            rows[i, 1:] = rows[i - 1, :-1]
            rows[i] = (rows[i] - rows[i - 1, -1] * np.array(self.modulus[:-1])) % self.p
        return rows

    @cached_property
    def _sigma(self) -> Digits:
        """The matrix of ``x -> x^q``."""
        times_image = _power(self._monomials[1 : self.degree + 1], self.q, self.p)
        rows = np.eye(self.degree, dtype=np.int64)
        for i in range(1, self.degree):
            rows[i] = rows[i - 1] @ times_image % self.p
        return rows

    @cached_property
    def _sigma_constants(self) -> Elements:
        return self._constants(self._sigma)

    def _constants(self, matrix: Digits) -> Elements:
        """Return a matrix over ``GF(p)`` in the layout that ``digits.h`` gives to constants."""
        if tiles and tiles.has_pairs(self.dtype, self.register):
            matrix = matrix + (np.roll(matrix, -1, axis=0) << 8)
        if self.dtype is np.uint16:
            return np.ascontiguousarray(matrix * 0x10001, np.uint32)
        if self._is_sliced:
            masks = -np.ascontiguousarray(matrix[..., None] > np.arange(self.p - 1), np.uint32)
            matrix = masks.view(self.dtype)[..., 0]
        return np.ascontiguousarray(matrix, self.dtype)


def widest(description: Description, r: int) -> LaneField | None:
    """
    Return the field of lanes for many modules of rank ``r``, in the widest registers at hand.

    Return ``None`` if lanes would not be exact there, or if another back end should be used.
    """
    p, N = description.p, len(description.modulus) - 1
    kind = costs.lane_type(p, N, r)
    if tiles is None or kind is None or not costs.pays(kind, p, N, description.n, r):
        return None
    return lane_field(description, kind, tiles.REGISTERS[-1 if has_avx2() else 0])


@lru_cache(2 * thresholds.CACHED_FIELDS)
def lane_field(description: Description, kind: type, register: int) -> LaneField:
    """Return the field with this description, from a small cache."""
    return LaneField(description, kind, register)


def _sliced(rows: Digits, p: int) -> Digits:
    """Turn each row of digits into ``p - 1`` rows of bits. Row ``k`` marks digits over ``k``."""
    if p == 2:
        return np.packbits(rows, axis=-1)
    planes = np.stack([np.packbits(rows, axis=-1), np.packbits(rows > 1, axis=-1)], axis=-2)
    return planes.reshape(*rows.shape[:-2], 2 * rows.shape[-2], planes.shape[-1])


def _unsliced(planes: Digits, p: int) -> Digits:
    """Undo :func:`_sliced`."""
    rows = np.unpackbits(planes[..., :: p - 1, :], axis=-1)
    if p == 3:
        rows += np.unpackbits(planes[..., 1::2, :], axis=-1)
    return rows


def _power(M: Digits, exponent: int, p: int) -> Digits:
    """Raise a matrix of digits to a positive power, modulo ``p``."""
    result = M
    for bit in bin(exponent)[3:]:
        result = product(p, result, result)
        if bit == "1":
            result = product(p, result, M)
    return result


def _with_two_axes(x: Elements, kept: int) -> Elements:
    """Give an array exactly two axes between its first ``kept`` and its last."""
    spare = kept + 3 - x.ndim
    return x[(slice(None),) * kept + (None,) * spare] if spare else x
