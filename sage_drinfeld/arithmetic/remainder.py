r"""
Remainders modulo a fixed monic polynomial `f` of degree `N`.

Both methods take polynomials of `2N` coefficients.
"""

from collections.abc import Callable

import numpy as np

from . import thresholds
from .arrays import Residues, Spectra
from .fourier import Fourier, fourier
from .residues import ResidueSystem


def linear_map(x: Residues, table: Residues) -> Residues:
    """Combine the rows of ``table`` with the coefficients ``x``, and leave the sums unreduced."""
    out = np.empty((*x.shape[:2], table.shape[2]), x.dtype)
    np.matmul(x.swapaxes(0, 1), table.swapaxes(0, 1), out=out.swapaxes(0, 1))
    return out


class BarrettRemainder:
    """Two convolutions per remainder, and memory linear in ``N``."""

    def __init__(self, system: ResidueSystem, f: Residues) -> None:
        self._system, self._degree = system, f.shape[2] - 1
        self._full, self._half = fourier(2 * self._degree), fourier(self._degree)
        self._reciprocal = self._full.forward(self._invert_series(f[..., :0:-1])[..., ::-1])
        self._f = self._half.forward(system.reduce(self._wrap(f)))

    def __call__(self, x: Residues) -> Residues:
        N = self._degree
        quotient = self._convolve(self._full, x[..., N:], self._reciprocal, slice(N - 1, 2 * N - 1))
        # The remainder is short, so it survives the wrapping of a transform of half the size.
        remainder = self._wrap(x)[..., :N]
        remainder -= self._convolve(self._half, quotient, self._f, slice(N))
        return self._system.reduce(remainder)

    def _convolve(self, transform: Fourier, x: Residues, y: Spectra, part: slice) -> Residues:
        product = transform.forward(x)
        product *= y
        return self._system.reduce(transform.backward(product)[..., part])

    def _wrap(self, x: Residues) -> Residues:
        low, high = x[..., : self._half.size].copy(), x[..., self._half.size :]
        low[..., : high.shape[2]] += self._half.sign * high
        return low

    def _invert_series(self, series: Residues) -> Residues:
        """Invert a series of constant term 1, by Newton's iteration."""
        N, full = self._degree, self._full
        inverse, spectrum = series[..., :1], full.forward(series)
        while (known := inverse.shape[2]) < N:
            error = self._convolve(full, inverse, spectrum, slice(known, min(2 * known, N)))
            correction = self._convolve(full, error, full.forward(inverse), slice(error.shape[2]))
            inverse = np.concatenate([inverse, -correction], axis=2)
        return inverse


class TableRemainder:
    """One BLAS product per batch, with the table of the remainders of ``z^N, z^(N+1), ...``."""

    def __init__(self, system: ResidueSystem, f: Residues) -> None:
        self._system, self._degree = system, f.shape[2] - 1
        N = self._degree
        monomials: Residues = np.eye(N, 2 * N, N, system.dtype)[:, None].repeat(
            system.count, axis=1
        )
        self._table = BarrettRemainder(system, f)(monomials)

    def __call__(self, x: Residues) -> Residues:
        total = linear_map(x[..., self._degree :], self._table)
        total += x[..., : self._degree]
        return self._system.reduce(total)


def remainder_map(system: ResidueSystem, f: Residues) -> Callable[[Residues], Residues]:
    """Return the faster of the two methods for this modulus."""
    small = f.shape[2] * f.itemsize <= thresholds.BARRETT_ROW_BYTES
    return TableRemainder(system, f) if small else BarrettRemainder(system, f)
