r"""
Products of real polynomials modulo `z^{size} \pm 1`, by Fourier transforms.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_drinfeld.arithmetic.backends.spectral.fourier import fourier
    sage: transform = fourier(3r)
    sage: spectrum = transform.forward(np.array([[[1, 2]]], float))
    sage: transform.backward(spectrum**2r)[0, 0, :3].round().tolist()
    [1.0, 4.0, 4.0]
"""

from functools import lru_cache

import numpy as np
from numpy import fft

from ... import thresholds
from ...arrays import Residues, Spectra
from ...instructions import load_kernel

kernel = load_kernel("backends.spectral._spectra")


class Fourier:
    """
    NumPy's real transform, for products modulo ``z^size - 1``.

    SciPy 1.18's leaves a thread behind, and cysignals crashes if Ctrl-C lands on it.
    """

    #: The value of ``z^size``.
    sign = 1

    def __init__(self, at_least: int) -> None:
        self.size = _smooth(at_least)
        #: The length of a spectrum.
        self.frequencies = self.size // 2 + 1

    def forward(self, x: Residues, out: Spectra | None = None) -> Spectra:
        """
        Return the spectra of polynomials of at most ``size`` coefficients.

        They go to ``out``, if it is given: a contiguous array, of any shape.
        """
        padded = np.empty((*x.shape[:2], self.size))
        padded[..., : x.shape[2]] = x
        padded[..., x.shape[2] :] = 0
        spectra = fft.rfft(padded)
        if out is None:
            return spectra
        out[...] = spectra.reshape(out.shape)
        return out

    def backward(self, spectra: Spectra) -> Residues:
        """Return the polynomials that have these spectra, not yet rounded."""
        return fft.irfft(spectra, self.size)


class RightAngleFourier(Fourier):
    r"""
    The compiled transform, for products modulo ``z^size + 1``.

    With `M` half the size, `\RR[z]/(z^{2M} + 1)` is `\CC[z]/(z^M - i)`. Scaling `z`
    by a root of `i` makes that cyclic, so one complex transform of length `M` does.
    """

    sign = -1

    def __init__(self, at_least: int) -> None:
        assert kernel is not None
        vectors = _smooth(-(-at_least // 8))
        self.frequencies = M = 4 * vectors
        self.size = 2 * M
        radices = []
        for radix in (5, 3, 4, 2):
            while vectors % radix == 0:
                radices.append(radix)
                vectors //= radix
        # Exponents of a primitive root of order 4M: those of the twist, then of each stage.
        exponents, block = [np.arange(M).reshape(-1, 4)], M
        for radix in radices:
            j, k = np.arange(block // radix).reshape(-1, 1, 4), np.arange(1, radix)[:, None]
            exponents.append((4 * M // block * j * k).reshape(-1, 4))
            block //= radix
        roots = _roots_of_unity(M)[np.concatenate(exponents)]
        table = np.stack([roots.real, roots.imag], axis=1).ravel()
        self.transform = kernel.Transform(M, radices, table)

    def forward(self, x: Residues, out: Spectra | None = None) -> Spectra:
        return self.transform.forward(x, out)

    def backward(self, spectra: Spectra) -> Residues:
        return self.transform.backward(spectra)


def _smooth(at_least: int) -> int:
    """Return the least length, no less than ``at_least``, that has no prime factor above 5."""
    exponents = range(at_least.bit_length())
    odd = (k for i in exponents for j in exponents if (k := 3**i * 5**j) < 2 * at_least)
    return min(k << (-(-at_least // k) - 1).bit_length() for k in odd)


def _roots_of_unity(M: int) -> Spectra:
    """Return the roots of order ``4M``. Angles stay in the first octant, where they err least."""
    angles = np.arange(M // 2 + 1) * (np.pi / (2 * M))
    sines = np.concatenate([np.sin(angles), np.cos(angles[-2::-1])])
    quadrant = sines[:0:-1] + 1j * sines[:-1]
    return np.concatenate([quadrant, 1j * quadrant, -quadrant, -1j * quadrant])


@lru_cache(2 * thresholds.CACHED_FIELDS)
def fourier(at_least: int) -> Fourier:
    """Return a fast transform of at least this size."""
    return RightAngleFourier(at_least) if kernel else Fourier(at_least)


def plain_contract(a: Spectra, b: Spectra) -> Spectra:
    """Multiply two matrices for each value of their last index."""
    if min(a.shape[0], a.shape[1], b.shape[1]) < 5:
        return np.einsum("ikf,kjf->ijf", a, b)
    a, b = (np.ascontiguousarray(x.transpose(2, 0, 1)) for x in (a, b))
    return np.ascontiguousarray((a @ b).transpose(1, 2, 0))


contract = kernel.contract if kernel else plain_contract
