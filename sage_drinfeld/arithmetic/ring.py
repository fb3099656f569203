r"""
The ring `\GF{p}[z]/(f)`, on whole arrays of elements.

Products are taken and added as spectra, so that a sum of products is
transformed back and reduced only once.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.arithmetic.ring import Ring
    sage: ring = Ring(5r, (2r, 0r, 1r))  # z^2 = -2
    sage: x = ring.encode(np.array([1r, 1r]))
    sage: ring.decode(ring.powers(x, 3r)).tolist()
    [[1, 0], [1, 1], [4, 2]]
"""

from collections.abc import Callable
from functools import reduce
from math import prod

import numpy as np

from . import kernels, threads, thresholds
from .arrays import Digits, Elements, Residues, Spectra, digit_type
from .fourier import fourier
from .remainder import remainder_map
from .residues import residue_system


class Ring:
    """The quotient of ``GF(p)[z]`` by a monic polynomial, which need not be irreducible."""

    def __init__(self, p: int, modulus: tuple[int, ...]) -> None:
        self.p, self.modulus, self.degree = p, modulus, len(modulus) - 1
        self.system = residue_system(p, self.degree)
        self._fourier = fourier(2 * self.degree)
        f = self.system.encode(np.array([modulus], digit_type(p)))
        self._remainder = remainder_map(self.system, f)
        #: The lengths of the last axis of elements and of spectra.
        self.width = self.system.count * self.degree
        self.spectrum_width = self.system.count * self._fourier.frequencies
        self.spectrum_bytes = 16 * self.spectrum_width

    def encode(self, digits: Digits) -> Elements:
        """Return the elements that have these digits."""
        return self._map(lambda x: self.system.encode(x[:, 0]), digits, count=1)

    def decode(self, x: Elements) -> Digits:
        """Return the digits of elements."""
        return self._map(self.system.decode, x, self.degree, digit_type(self.p))

    def zeros(self, *shape: int) -> Elements:
        """Return an array of zeros."""
        return np.zeros((*shape, self.width), self.system.dtype)

    def zero_spectra(self, *shape: int) -> Spectra:
        """Return an array of spectra of zero."""
        return np.zeros((*shape, self.spectrum_width), complex)

    def ones(self, *shape: int) -> Elements:
        """Return an array of ones."""
        x = self.zeros(*shape)
        x[..., :: self.degree] = 1
        return x

    def monomial(self, exponent: int) -> Elements:
        """Return ``z^exponent``."""
        bits = (exponent // (2 * self.degree)).bit_length()  # those left to square and shift
        x: Residues = np.zeros((1, self.system.count, 2 * self.degree), self.system.dtype)
        x[..., exponent >> bits] = 1
        for i in reversed(range(bits)):
            spectrum = self._fourier.forward(self._remainder(x))
            x = self._remainder.dividends(spectrum * spectrum)
            if exponent >> i & 1:
                x = np.concatenate([x[..., -1:], x[..., :-1]], axis=2)  # the last digit is zero
        return self._remainder(x).reshape(-1)

    def is_zero(self, x: Elements) -> Digits:
        """Tell which elements are zero."""
        return np.logical_not(x.any(axis=-1))

    def add(self, x: Elements, y: Elements) -> Elements:
        """Add elementwise. Negation needs no method: it is ``-x``."""
        return self._map(self.system.reduce, x + y)

    def transform(self, x: Elements | Spectra) -> Spectra:
        """Return the spectra of elements, to use them in several products."""
        if x.dtype.kind == "c":
            return x
        rows = self._rows(x, self.width)
        parts = threads.chunks(len(rows), self.spectrum_bytes, effort=thresholds.TRANSFORM_COST)
        if len(parts) == 1:
            return self._fourier.forward(rows).reshape(*x.shape[:-1], self.spectrum_width)
        out = np.empty((len(rows), self.spectrum_width), complex)
        threads.run(lambda part: self._fourier.forward(rows[part], out[part]), parts)
        return out.reshape(*x.shape[:-1], self.spectrum_width)

    def untransform(self, spectra: Spectra) -> Elements:
        """Return the elements that have these spectra."""
        return self._map(self._remainder.of_spectra, spectra)

    def mul(self, x: Elements | Spectra, y: Elements | Spectra) -> Elements:
        """Multiply elementwise, with NumPy's broadcasting."""
        a = self.transform(x)
        return self.untransform(a * (a if y is x else self.transform(y)))

    def matmul(
        self, a: Elements | Spectra, b: Elements | Spectra, spectra: Spectra | None = None
    ) -> Elements:
        """
        Multiply matrices, indexed by the first two axes. Further axes are broadcast.

        If ``a`` has one row, the transform of the product can go to ``spectra``
        instead. That array is contiguous, and may be a row of ``b``.
        """
        a, b = self.transform(a), self.transform(b)
        if a.shape[2:] != b.shape[2:]:
            entry = np.broadcast_shapes(a.shape[2:], b.shape[2:])
            a, b = (np.broadcast_to(x, x.shape[:2] + entry) for x in (a, b))
        batch = a.shape[2:-1]
        shape = (len(a), b.shape[1], *batch, self.width)
        out = np.empty(shape, self.system.dtype) if spectra is None else spectra
        a, b = a.reshape(*a.shape[:2], -1), b.reshape(*b.shape[:2], -1)

        def multiply(block: tuple[slice, slice]) -> None:
            entries = self._sums_of_products(a[block[0]], b[:, block[1]])
            if spectra is None:
                out[block] = entries.reshape(out[block].shape)
            else:
                self._fourier.forward(entries, out[block])

        rows, columns = out.shape[:2]
        # A long sum is more work per entry, so its blocks are smaller.
        cost = prod(batch) * self.spectrum_bytes * (1 + len(b) // 64)
        effort = 1 + 2 * thresholds.TERM_COST * len(b)
        if rows >= columns:
            parts = threads.chunks(rows, columns * cost, effort=effort)
            blocks = [(part, slice(None)) for part in parts]
        else:
            parts = threads.chunks(columns, rows * cost, effort=effort)
            blocks = [(slice(None), part) for part in parts]
        threads.run(multiply, blocks)
        return out

    def dot(
        self, x: Elements | Spectra, y: Elements | Spectra, spectra: Spectra | None = None
    ) -> Elements:
        """Return the vector ``x`` times the matrix ``y``, as :meth:`matmul` does."""
        return self.matmul(x[None], y, None if spectra is None else spectra[None])[0]

    def product(self, factors: Elements) -> Elements:
        """Multiply along the first axis."""
        while (half := len(factors) // 2) > 0:
            paired = self.mul(factors[:half], factors[half : 2 * half])
            factors = np.concatenate([paired, factors[2 * half :]])
        return factors[0]

    def power(self, x: Elements, exponent: int) -> Elements:
        """Raise to a positive power."""
        result, base = x, self.transform(x)
        for bit in bin(exponent)[3:]:
            result = self.mul(result, result)
            if bit == "1":
                result = self.mul(result, base)
        return result

    def powers(self, x: Elements, count: int) -> Elements:
        """Return ``1, x, ..., x^(count - 1)`` along a new first axis."""
        out = self.ones(max(count, 2), *x.shape[:-1])
        out[1], top = x, 1
        while top < count - 1:
            new, factor = min(top, count - 1 - top), self.transform(out[top])
            self._scale(out[1 : new + 1], factor, out[top + 1 : top + new + 1])
            top += new
        return out[:count]

    def _scale(self, x: Elements, factor: Spectra, out: Elements) -> None:
        def multiply(part: slice) -> None:
            spectra = self._fourier.forward(self._rows(x[part], self.width))
            spectra.reshape(-1, *factor.shape)[:] *= factor
            out[part] = self._remainder.of_spectra(spectra).reshape(-1, *out.shape[1:])

        threads.run(multiply, threads.chunks(len(x), factor.nbytes))

    def _sums_of_products(self, a: Spectra, b: Spectra) -> Residues:
        """Return the entries of a product of matrices, summing few enough terms at a time."""
        sums = (
            self._rows(kernels.contract(a[:, terms], b[terms]), self.spectrum_width)
            for terms in threads.slices(len(b), self.system.terms)
        )
        if len(b) <= self.system.terms:
            return self._remainder.of_spectra(next(sums))
        parts = map(self._remainder.dividends, sums)
        return self._remainder(reduce(lambda x, y: self.system.reduce(x + y), parts))

    def _rows(self, x: Elements | Spectra, width: int) -> Residues:
        return x.reshape(-1, self.system.count, width // self.system.count)

    def _map(
        self,
        function: Callable[[Residues], Residues],
        x: Elements,
        width: int = 0,
        dtype: type | None = None,
        count: int = 0,
    ) -> Elements:
        """Apply a function of rows to every element, chunk by chunk."""
        count, width = count or self.system.count, width or self.width
        rows = x.reshape(-1, count, x.shape[-1] // count)
        parts = threads.chunks(len(rows), self.spectrum_bytes)
        if len(parts) == 1:
            return function(rows).reshape(*x.shape[:-1], width)
        out: Elements = np.empty((len(rows), width), dtype or self.system.dtype)

        def apply(part: slice) -> None:
            out[part] = function(rows[part]).reshape(-1, width)

        threads.run(apply, parts)
        return out.reshape(*x.shape[:-1], width)
