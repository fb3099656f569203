r"""
Remainders modulo a fixed monic polynomial `f` of degree `N`.

Every method takes *dividends*, which are polynomials of `2N` coefficients, as residues or as
spectra. The form with limbs has its own remainders, in ``limb_form.py``.
"""

import numpy as np

from ...arrays import Residues, Spectra
from ...linear.blas import linear_map
from ...linear.residues import ResidueSystem
from . import costs
from .fourier import Fourier, RightAngleFourier, fourier, kernel


class Remainder:
    """The map that takes remainders modulo ``f``."""

    def __init__(self, system: ResidueSystem, f: Residues) -> None:
        self._system, self._degree = system, f.shape[2] - 1
        self._full = fourier(2 * self._degree)

    def __call__(self, x: Residues) -> Residues:
        raise NotImplementedError

    def dividends(self, spectra: Spectra) -> Residues:
        """Return the polynomials that have these spectra."""
        return self._system.reduce(self._full.backward(spectra)[..., : 2 * self._degree])

    def of_spectra(self, spectra: Spectra) -> Residues:
        """Return the remainders of the polynomials that have these spectra."""
        return self(self.dividends(spectra))


class BarrettRemainder(Remainder):
    """Barrett's method: one product gives the quotient, and another the remainder. No table."""

    def __init__(self, system: ResidueSystem, f: Residues) -> None:
        super().__init__(system, f)
        self._half = fourier(self._degree)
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


class CompiledRemainder(BarrettRemainder):
    """Barrett's method in one call of the kernel, during which other threads can run."""

    def __init__(self, system: ResidueSystem, f: Residues) -> None:
        super().__init__(system, f)
        full, half = self._full, self._half
        assert isinstance(full, RightAngleFourier) and isinstance(half, RightAngleFourier)
        assert kernel is not None
        spectra = (full.transform, self._reciprocal, half.transform, self._f)
        self._divisor = kernel.Divisor(self._degree, system.tables, system.dtype, *spectra)

    def __call__(self, x: Residues | Spectra) -> Residues:
        return self._divisor.remainders(x)

    def of_spectra(self, spectra: Spectra) -> Residues:
        return self(spectra)


_Barrett = CompiledRemainder if kernel else BarrettRemainder


class TableRemainder(Remainder):
    """One BLAS product per batch, with the table of the remainders of ``z^N, z^(N+1), ...``."""

    def __init__(self, system: ResidueSystem, f: Residues) -> None:
        super().__init__(system, f)
        N = self._degree
        monomials: Residues = np.eye(N, 2 * N, N, system.dtype)[:, None].repeat(
            system.count, axis=1
        )
        self._table = _Barrett(system, f)(monomials)

    def __call__(self, x: Residues) -> Residues:
        total = linear_map(x[..., self._degree :], self._table)
        total += x[..., : self._degree]
        return self._system.reduce(total)

    def of_spectra(self, spectra: Spectra) -> Residues:
        # The low half is reduced only at the end: a sum has room for one more product.
        N, x = self._degree, self._full.backward(spectra)
        total = np.rint(x[..., :N])
        total += linear_map(self._system.reduce(x[..., N : 2 * N]), self._table)
        return self._system.reduce(total)


class Truncation(Remainder):
    """The remainders by ``z^N``, which are the first ``N`` coefficients."""

    def __call__(self, x: Residues) -> Residues:
        return self._system.reduce(x[..., : self._degree])

    def of_spectra(self, spectra: Spectra) -> Residues:
        return self(self._full.backward(spectra))


def remainder_map(system: ResidueSystem, f: Residues) -> Remainder:
    """Return the fastest method for remainders by ``f``."""
    if not f[..., :-1].any():
        return Truncation(system, f)
    small = f.shape[2] * f.itemsize <= costs.BARRETT_ROW_BYTES
    return TableRemainder(system, f) if small else _Barrett(system, f)
