r"""
Rings whose products are Fourier transforms.

A prepared factor is a spectrum, so a sum of products is transformed back and reduced only once.
"""

from collections.abc import Callable
from math import prod

import numpy as np

from ... import threads, thresholds
from ...arrays import Digits, Elements, Factors, Spectra, digit_type
from ...field import Field
from ...linear.residues import is_own_modulus
from ...ring import Ring
from . import costs
from .form import Form
from .fourier import kernel
from .limb_form import LimbForm, limb_count
from .residue_form import ResidueForm


def preferred_limbs(p: int, degree: int) -> int | None:
    """Return how many limbs a ring should cut its digits into, or ``None`` to use residues."""
    return None if is_own_modulus(p, degree) else limb_count(p, degree)


class SpectralRing(Ring):
    """A ring of any size. It cuts the work into chunks for threads, and its form does each."""

    def __init__(self, p: int, modulus: tuple[int, ...]) -> None:
        super().__init__(p, modulus)
        limbs = preferred_limbs(p, self.degree)
        self.form: Form = LimbForm(p, modulus, limbs) if limbs else ResidueForm(p, modulus)
        self.width, self.dtype = self.form.layers * self.degree, self.form.dtype
        self._spectrum_width = self.form.factor_layers * self.form.frequencies
        self.factor_bytes = 16 * self._spectrum_width
        self.costs = self.form.costs

    @staticmethod
    def estimate(p: int, degree: int) -> thresholds.Costs:
        if limbs := preferred_limbs(p, degree):
            return costs.limb_costs(p, degree, limbs)
        moduli = 1 if is_own_modulus(p, degree) else p.bit_length() // 8 + 2
        return costs.residue_costs(p, degree, moduli, 8)

    def encode(self, digits: Digits) -> Elements:
        return self._map(lambda x: self.form.encode(x[:, 0]), digits, 1)

    def decode(self, x: Elements) -> Digits:
        return self._map(self.form.decode, x, self.form.layers, self.degree, digit_type(self.p))

    def add(self, x: Elements, y: Elements) -> Elements:
        return self._map(self.form.reduce, x + y, self.form.layers)

    def neg(self, x: Elements) -> Elements:
        return -x

    def prepared_zeros(self, *shape: int) -> Spectra:
        return np.zeros((*shape, self._spectrum_width), complex)

    def prepare(self, x: Factors) -> Spectra:
        if x.dtype.kind == "c":
            return x
        rows = self._rows(x)
        parts = threads.chunks(len(rows), self.factor_bytes, effort=costs.TRANSFORM_COST)
        if len(parts) <= 1:
            return self.form.forward(rows).reshape(*x.shape[:-1], self._spectrum_width)
        out = np.empty((len(rows), self._spectrum_width), complex)
        threads.run(lambda part: self.form.forward(rows[part], out[part]), parts)
        return out.reshape(*x.shape[:-1], self._spectrum_width)

    def elements(self, x: Factors) -> Elements:
        return (
            self._map(self.form.backward, x, self.form.factor_layers) if x.dtype.kind == "c" else x
        )

    def monomial(self, exponent: int) -> Elements:
        # The leading bits of the exponent give a dividend. Each other bit squares it, and shifts.
        form, bits = self.form, (exponent // (2 * self.degree)).bit_length()
        x: Elements = np.zeros((1, form.layers, 2 * self.degree), self.dtype)
        x[..., exponent >> bits] = 1
        for i in reversed(range(bits)):
            factor = form.forward(form.remainders(x)).reshape(1, 1, -1)
            x = form.dividends(form.multiply(factor, factor).reshape(1, form.product_layers, -1))
            if exponent >> i & 1:
                x = np.concatenate([x[..., -1:], x[..., :-1]], axis=2)  # the last digit is zero
        return form.remainders(x).reshape(-1)

    def mul(self, x: Factors, y: Factors) -> Elements:
        a = self.prepare(x)
        products = self.form.multiply(a, a if y is x else self.prepare(y))
        return self._map(self.form.finish, products, self.form.product_layers)

    def matmul(self, a: Factors, b: Factors) -> Elements:
        a, b = self.prepare(a), self.prepare(b)
        if a.shape[2:] != b.shape[2:]:
            entry = np.broadcast_shapes(a.shape[2:], b.shape[2:])
            a, b = (np.broadcast_to(x, x.shape[:2] + entry) for x in (a, b))
        rows, columns, batch = len(a), b.shape[1], a.shape[2:-1]
        out: Elements = np.empty((rows, columns, *batch, self.width), self.dtype)
        a, b = a.reshape(*a.shape[:2], -1), b.reshape(*b.shape[:2], -1)

        def multiply(block: tuple[slice, slice]) -> None:
            entries = self._sums_of_products(a[block[0]], b[:, block[1]])
            out[block] = entries.reshape(out[block].shape)

        # A long sum is more work per entry, so its blocks are smaller.
        cost = prod(batch) * self.factor_bytes * (1 + len(b) // 64)
        effort = 1 + 2 * costs.TERM_COST * len(b)
        if rows >= columns:
            parts = threads.chunks(rows, columns * cost, effort=effort)
            threads.run(multiply, [(part, slice(None)) for part in parts])
        else:
            parts = threads.chunks(columns, rows * cost, effort=effort)
            threads.run(multiply, [(slice(None), part) for part in parts])
        return out

    def _sums_of_products(self, a: Spectra, b: Spectra) -> Elements:
        """Return the entries of a product of matrices, summing few enough terms at a time."""
        form = self.form
        if len(b) <= form.terms:
            return form.finish(form.contract(a, b))
        parts = (form.contract(a[:, k], b[k]) for k in threads.slices(len(b), form.terms))
        return form.remainders(form.sum_of_dividends(parts))

    def block_values(self, powers: Elements) -> Callable[[Elements], Elements]:
        if costs.prefers_byte_tables(self.p, self.degree):
            assert kernel is not None
            return kernel.ByteTable(self.p, powers)
        combine, layers = self.form.linear_map(self._rows(powers)), self.form.layers
        length = len(powers)
        blocks = -(-self.degree // length)

        def values(x: Elements) -> Elements:
            rows = self._rows(x)
            if blocks > 1:
                padded = np.zeros((len(x), layers, blocks, length), x.dtype)
                padded.reshape(len(x), layers, -1)[..., : self.degree] = rows
                rows = padded.swapaxes(1, 2).reshape(-1, layers, length)
            return combine(rows).reshape(len(x), blocks, self.width)

        return values

    def slotwise(self, matrix: Digits) -> Callable[[Elements], Elements]:
        """
        Return the map that multiplies each *slot* of an element by a square matrix of digits.

        The slots are consecutive runs of digits, each as long as the matrix is wide.
        """
        layers, size = self.form.layers, len(matrix)
        combine = self.form.linear_map(self.form.encode(matrix))

        def image(rows: Elements) -> Elements:
            slots = rows.reshape(len(rows), layers, -1, size).swapaxes(1, 2)
            return combine(slots.reshape(-1, layers, size)).reshape(slots.shape).swapaxes(1, 2)

        return lambda x: self._map(image, x, layers)

    def _rows(self, x: Elements) -> Elements:
        """Return elements in the shape that the form reads."""
        return x.reshape(-1, self.form.layers, self.degree)

    def _map(
        self,
        function: Callable[[Factors], Elements],
        x: Factors,
        layers: int,
        width: int = 0,
        dtype: type | None = None,
    ) -> Elements:
        """
        Apply a method of the form, chunk by chunk, to an array whose last axis holds ``layers``.

        The result has this ``width`` and ``dtype``, by default those of elements.
        """
        width, rows = width or self.width, x.reshape(-1, layers, x.shape[-1] // layers)
        parts = threads.chunks(len(rows), self.factor_bytes)
        if len(parts) == 1:
            return function(rows).reshape(*x.shape[:-1], width)
        out: Elements = np.empty((len(rows), width), dtype or self.dtype)

        def apply(part: slice) -> None:
            out[part] = function(rows[part]).reshape(-1, width)

        threads.run(apply, parts)
        return out.reshape(*x.shape[:-1], width)


class SpectralField(Field, SpectralRing):
    """A field on the general back end."""
