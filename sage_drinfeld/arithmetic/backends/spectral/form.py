r"""
What ``SpectralRing`` asks of a form: of residues, or of limbs.

A form computes in `\GF{p}[z]/(f)` on one thread, on a chunk of data that fits in cache. Its arrays
have the shape ``(rows, layers, length)``, with one polynomial to a row. A *layer* holds one
residue, or one limb, of each coefficient.
"""

import functools
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable

from ...arrays import Digits, Elements, Spectra
from ...thresholds import Costs


class Form(ABC):
    """One way to hold the digits of a ring as numbers that a transform multiplies exactly."""

    #: The layers of an element, and the type of its entries.
    layers: int
    dtype: type
    #: The layers of the spectra of a factor, and of those of a product.
    factor_layers: int
    product_layers: int
    #: The length of one layer of spectra.
    frequencies: int
    #: How many products may be summed as spectra.
    terms: int
    costs: Costs

    @abstractmethod
    def encode(self, digits: Digits) -> Elements:
        """Return the polynomials that have these rows of digits."""

    @abstractmethod
    def decode(self, x: Elements) -> Digits:
        """Return a row of digits for each polynomial."""

    @abstractmethod
    def reduce(self, x: Elements) -> Elements:
        """Reduce modulo ``p`` the coefficients of ``x``, which is a sum of two polynomials."""

    @abstractmethod
    def forward(self, x: Elements, out: Spectra | None = None) -> Spectra:
        """Return the spectra of elements, as factors. They go to ``out``, if it is given."""

    @abstractmethod
    def backward(self, factors: Spectra) -> Elements:
        """Undo :meth:`forward`."""

    @abstractmethod
    def multiply(self, a: Spectra, b: Spectra) -> Spectra:
        """Return the spectra of products. The last axis is one factor, and the others broadcast."""

    @abstractmethod
    def contract(self, a: Spectra, b: Spectra) -> Spectra:
        """Return the spectra of a product of matrices, whose last axis lists a batch of factors."""

    @abstractmethod
    def dividends(self, products: Spectra) -> Elements:
        """Return the polynomials of ``2N`` coefficients that have the spectra ``products``."""

    def sum_of_dividends(self, parts: Iterable[Spectra]) -> Elements:
        """Return the sum of the :meth:`dividends` of each part. There is at least one."""
        return functools.reduce(lambda x, y: self.reduce(x + y), map(self.dividends, parts))

    @abstractmethod
    def remainders(self, dividends: Elements) -> Elements:
        """Return the remainders by ``f`` of polynomials of ``2N`` coefficients."""

    def finish(self, products: Spectra) -> Elements:
        """Return the elements that have the spectra ``products``."""
        return self.remainders(self.dividends(products))

    @abstractmethod
    def linear_map(self, table: Elements) -> Callable[[Elements], Elements]:
        """Return the map that combines the rows of ``table`` by the coefficients of polynomials."""
