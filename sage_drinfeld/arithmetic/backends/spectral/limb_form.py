r"""
Products in `\GF{p}[z]/(f)` by Fourier transforms on limbs, for an odd prime `p < 2^{62}`.

This is one of the two *forms* of ``form.py``. A *digit* is a coefficient of an element, and a
*layer* is one polynomial of limbs, or of sums of their products.

An element holds its digits as *centred* integers, of absolute value at most `p / 2`. To be
multiplied, a digit is cut into `k` limbs of `b` bits: it is `\sum_i 2^{bi} x_i`, with
`|x_i| \le 2^{b-1}`. A product then has `2k - 1` layers, which are *joined*: summed modulo `p`, with
the weights `2^{bi}`. So 59 bits take 4 transforms in and 7 out, where residues take 10 and 10.

For a fixed factor `y`, the limbs of every `2^{bi} y \bmod p` are kept, and a product by `y` has
only `k` layers. Both factors of Barrett's method are fixed.
"""

from collections.abc import Callable, Iterable

import numpy as np

from ... import bounds
from ...arrays import Digits, Elements, Spectra
from ...instructions import load_kernel
from . import costs
from .form import Form
from .fourier import RightAngleFourier, fourier
from .fourier import kernel as transforms
from .panels import PanelledMap

kernel = load_kernel("backends.spectral._limbs") if transforms else None


def limb_count(p: int, degree: int) -> int | None:
    """Return the fewest limbs with which a ring multiplies exactly, or ``None`` if none serve."""
    if kernel is None or not 2 < p < 2**62:
        return None
    counts = range(1, kernel.LARGEST_COUNT + 1)
    return next(
        (k for k in counts if bounds.limb_terms(degree, p, k) >= costs.fewest_terms(k)), None
    )


class LimbForm(Form):
    """The ring modulo ``p`` and ``f``, with digits that are cut into ``count`` limbs."""

    layers, dtype = 1, np.int64

    def __init__(self, p: int, f: tuple[int, ...], count: int) -> None:
        N = len(f) - 1
        full, half = fourier(2 * N), fourier(N)
        assert (
            kernel and isinstance(full, RightAngleFourier) and isinstance(half, RightAngleFourier)
        )
        self._p, self._degree, self._bits = p, N, bounds.limb_bits(p, count)
        self._limbs = kernel.Limbs(p, count, self._bits, costs.SPECTRUM_GAP)
        self._transform, self.frequencies = full.transform, full.frequencies + costs.SPECTRUM_GAP
        self.factor_layers, self.product_layers = count, 2 * count - 1
        self.terms = bounds.limb_terms(N, p, count)
        self.costs = costs.limb_costs(p, N, count)

        minus_f = -self.encode(np.array([f], np.int64))
        reciprocal = self._invert_series(-minus_f[..., :0:-1])[..., ::-1]
        if half.size == N:  # the half transform works modulo z^N + 1
            minus_f = self.reduce(minus_f[..., :N] + np.eye(1, N, dtype=np.int64))
        self._divisor = kernel.Divisor(
            self._limbs,
            N,
            full.transform,
            self._limbs.forward(full.transform, self._multiples(reciprocal), None),
            half.transform,
            self._limbs.forward(half.transform, self._multiples(minus_f), None),
        )

    def encode(self, digits: Digits) -> Elements:
        return self.reduce(digits[:, None].astype(np.int64, copy=False))

    def decode(self, x: Elements) -> Digits:
        return x[:, 0] + (x[:, 0] >> 63 & self._p)

    def reduce(self, x: Elements) -> Elements:
        """Centre digits that lie within ``p`` of the centred range."""
        p = self._p
        return x - ((p // 2 - x) >> 63 & p) + ((p // 2 + x) >> 63 & p)

    def forward(self, x: Elements, out: Spectra | None = None) -> Spectra:
        return self._limbs.forward(self._transform, x, out)

    def backward(self, factors: Spectra) -> Elements:
        return self._polynomials(factors, self._degree)

    def multiply(self, a: Spectra, b: Spectra) -> Spectra:
        a, b = (a, b) if a.shape == b.shape else np.broadcast_arrays(a, b)
        products = self.contract(a.reshape(1, 1, -1), b.reshape(1, 1, -1))
        return products.reshape(*a.shape[:-1], self.product_layers * self.frequencies)

    def contract(self, a: Spectra, b: Spectra) -> Spectra:
        return self._limbs.contract(self._transform, a, b)

    def dividends(self, products: Spectra) -> Elements:
        return self._polynomials(products, 2 * self._degree)

    def sum_of_dividends(self, parts: Iterable[Spectra]) -> Elements:
        parts = iter(parts)
        total = self.dividends(next(parts))
        for products in parts:
            self._limbs.backward(self._transform, products, total)
        return total

    def remainders(self, dividends: Elements) -> Elements:
        return self._divisor.remainders(dividends)

    def linear_map(self, table: Elements) -> Callable[[Elements], Elements]:
        return LimbMap(self._p, table)

    def _polynomials(self, spectra: Spectra, length: int) -> Elements:
        """Return the first ``length`` digits of the polynomials whose limbs have these spectra."""
        out = np.zeros((len(spectra), 1, length), np.int64)
        self._limbs.backward(self._transform, spectra, out)
        return out

    def _times(self, x: Elements, y: Elements, length: int) -> Elements:
        """Return the first ``length`` digits of the products of each row of ``x`` by ``y``."""
        a = self.forward(x).reshape(len(x), 1, -1)
        return self._polynomials(self.contract(a, self.forward(y).reshape(1, 1, -1)), length)

    def _multiples(self, y: Elements) -> Elements:
        """Return the polynomial ``y`` times the weight of each limb."""
        weights = [[(1 << self._bits * i) % self._p] for i in range(self.factor_layers)]
        return self._times(self.encode(np.array(weights)), y, y.shape[2])

    def _invert_series(self, series: Elements) -> Elements:
        """Invert a series of constant term 1, by Newton's iteration."""
        inverse = series[..., :1]
        while (known := inverse.shape[2]) < series.shape[2]:
            error = self._times(inverse, series, min(2 * known, series.shape[2]))[..., known:]
            inverse = np.concatenate(
                [inverse, -self._times(error, inverse, error.shape[2])], axis=2
            )
        return inverse


class LimbMap:
    """
    The map that combines the rows of a table of digits, by one product of matrices in BLAS.

    That product is exact on far larger numbers than a transform is, so it has limbs of its own.
    """

    def __init__(self, p: int, table: Elements) -> None:
        assert kernel is not None
        self._counts = ours, tables = costs.matrix_limbs(p, len(table))
        our_bits, table_bits = bounds.limb_bits(p, ours), bounds.limb_bits(p, tables)
        self._limbs, self._columns = kernel.Limbs(p, ours, our_bits), table.shape[2]
        limbs = kernel.Limbs(p, tables, table_bits).cut(table)
        self._sums = PanelledMap(limbs.reshape(len(table), 1, -1))
        exponents = [our_bits * i + table_bits * j for i in range(ours) for j in range(tables)]
        self._weights = kernel.Weights(p, exponents)

    def __call__(self, x: Elements) -> Elements:
        sums = self._sums(self._limbs.cut(x).reshape(-1, 1, x.shape[2]))
        return self._weights.join(sums.reshape(len(x), *self._counts, self._columns))
