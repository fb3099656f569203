r"""
Cyclic convolution of polynomials over `\GF{p}`, by real Fourier transforms.
"""

import numpy as np
from scipy import fft

from .arrays import Residues, Spectra
from .residues import ResidueSystem


class Fourier:
    """Transforms of one size and precision, for products modulo ``z^size - 1``."""

    def __init__(self, system: ResidueSystem, size: int, dtype: type = np.float64) -> None:
        self.system, self.size, self.dtype = system, size, dtype

    def forward(self, x: Residues) -> Spectra:
        """Return the spectra of polynomials."""
        padded = np.empty((*x.shape[:2], self.size), self.dtype)
        padded[..., : x.shape[2]] = x
        padded[..., x.shape[2] :] = 0
        return fft.rfft(padded, workers=1)

    def backward(self, spectra: Spectra, start: int, stop: int) -> Residues:
        """Return a range of the coefficients of the polynomials that have these spectra."""
        return self.system.reduce(fft.irfft(spectra, self.size, workers=1)[..., start:stop])

    def convolve(self, x: Residues, spectrum: Spectra, start: int, stop: int) -> Residues:
        """Return a range of the coefficients of ``x`` times a polynomial given by its spectrum."""
        product = self.forward(x)
        product *= spectrum
        return self.backward(product, start, stop)


def half_size(length: int) -> int:
    """Return the least fast transform size that is at least ``length``."""
    return int(fft.next_fast_len(length, real=True))
