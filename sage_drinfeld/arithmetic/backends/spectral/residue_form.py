"""
The form that holds a digit by its residues. Every step is done once for each small modulus.
"""

from collections.abc import Callable

import numpy as np

from ...arrays import Digits, Residues, Spectra, digit_type
from ...linear.residues import residue_system
from . import costs
from .form import Form
from .fourier import contract, fourier
from .panels import PanelledMap
from .remainder import remainder_map


class ResidueForm(Form):
    """The ring modulo ``p`` and ``f``, with one layer for each small modulus of ``system``."""

    def __init__(self, p: int, f: tuple[int, ...]) -> None:
        N = len(f) - 1
        self.system = system = residue_system(p, N)
        self.layers = self.factor_layers = self.product_layers = system.count
        self.dtype, self.terms = system.dtype, system.terms
        self._fourier = fourier(2 * N)
        self.frequencies = self._fourier.frequencies
        self._remainder = remainder_map(system, system.encode(np.array([f], digit_type(p))))
        self.costs = costs.residue_costs(p, N, system.count, np.dtype(system.dtype).itemsize)

    def encode(self, digits: Digits) -> Residues:
        return self.system.encode(digits)

    def decode(self, x: Residues) -> Digits:
        return self.system.decode(x)

    def reduce(self, x: Residues) -> Residues:
        return self.system.reduce(x)

    def forward(self, x: Residues, out: Spectra | None = None) -> Spectra:
        return self._fourier.forward(x, out)

    def backward(self, factors: Spectra) -> Residues:
        return self.finish(factors)  # a factor has the same layers as a product

    def multiply(self, a: Spectra, b: Spectra) -> Spectra:
        return a * b

    def contract(self, a: Spectra, b: Spectra) -> Spectra:
        return contract(a, b).reshape(-1, self.layers, self.frequencies)

    def dividends(self, products: Spectra) -> Residues:
        return self._remainder.dividends(products)

    def remainders(self, dividends: Residues) -> Residues:
        return self._remainder(dividends)

    def finish(self, products: Spectra) -> Residues:
        return self._remainder.of_spectra(products)

    def linear_map(self, table: Residues) -> Callable[[Residues], Residues]:
        sums = PanelledMap(table)
        return lambda x: self.system.reduce(sums(x))
