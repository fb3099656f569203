r"""
The ring maps `x(z) \mapsto x(w)`, by Brent and Kung's method.

An element is cut into blocks of `b` digits. One BLAS product with the table of
`1, w, \dots, w^{b-1}` evaluates every block, and one sum of products with the
powers of `w^b` joins them. With a single block, this is the matrix of the map.
"""

import numpy as np

from . import threads
from .arrays import Elements
from .linear import PanelledMap
from .ring import Ring


class Substitution:
    """The map that sends ``z`` to ``image``, with elements cut into ``blocks`` blocks."""

    def __init__(self, ring: Ring, image: Elements, blocks: int) -> None:
        self._ring = ring
        self._length = -(-ring.degree // blocks)
        self._blocks = -(-ring.degree // self._length)
        powers = ring.powers(image, self._length + 1)
        self._table = PanelledMap(powers[:-1].reshape(-1, ring.system.count, ring.degree))
        if self._blocks > 1:
            self._giants = ring.transform(ring.powers(powers[-1], self._blocks))[:, None]

    def __call__(self, x: Elements) -> Elements:
        ring = self._ring
        rows = x.reshape(-1, ring.system.count, ring.degree)
        if self._keeps_together(len(rows)):
            return self._substitute(rows).reshape(x.shape)
        out = np.empty((len(rows), ring.width), x.dtype)

        def substitute(part: slice) -> None:
            out[part] = self._substitute(rows[part])

        # BLAS reads the whole table for each chunk, so a large table wants large chunks.
        size = self._blocks * ring.spectrum_bytes
        threads.run(substitute, threads.chunks(len(rows), size, self._table.nbytes // 2))
        return out.reshape(x.shape)

    def orbit(self, x: Elements, count: int) -> Elements:
        """Return the first ``count`` iterates of ``x``, from ``x`` itself, along a new axis."""
        ring, rows = self._ring, x.reshape(-1, x.shape[-1])
        out = np.empty((count, *rows.shape), x.dtype)
        out[:1] = rows

        def iterate(part: slice) -> None:
            for i in range(1, count):
                out[i, part] = self(out[i - 1, part])

        shares = threads.shares(len(rows), count * len(rows) * ring.spectrum_bytes)
        threads.run(iterate, [slice(None)] if self._keeps_together(len(rows)) else shares)
        return out.reshape(count, *x.shape)

    def _keeps_together(self, rows: int) -> bool:
        return self._blocks == 1 and rows > 0 and self._table.shares_panels(rows)

    def _substitute(self, rows: Elements) -> Elements:
        ring, count = self._ring, self._ring.system.count
        if self._blocks == 1:
            return ring.system.reduce(self._table(rows)).reshape(len(rows), -1)
        padded = np.zeros((len(rows), count, self._blocks, self._length), rows.dtype)
        padded.reshape(len(rows), count, -1)[..., : ring.degree] = rows
        blocks = padded.swapaxes(1, 2).reshape(-1, count, self._length)
        values = ring.system.reduce(self._table(blocks))
        return ring.matmul(values.reshape(len(rows), self._blocks, -1), self._giants)[:, 0]
