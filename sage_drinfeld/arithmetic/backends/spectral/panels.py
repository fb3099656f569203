"""
Products by a fixed matrix, the *table* of a conjugation. Their sums are left unreduced.
"""

import numpy as np

from ... import threads, thresholds
from ...arrays import Residues
from . import costs


class PanelledMap:
    """
    The map ``x -> x * table``, for each layer on its own, as ``blas.linear_map`` computes it.

    BLAS copies a large table for each product, and on a few rows that is most of the work. So a
    large table is kept as narrow *panels* of columns.
    """

    def __init__(self, table: Residues) -> None:
        rows, count, self._columns = table.shape
        is_large = table.nbytes > thresholds.CHUNK_BYTES
        width = min(self._columns, costs.PANEL_COLUMNS) if is_large else self._columns
        starts = range(0, self._columns, width)
        self._panels = np.zeros((count, len(starts), rows, width), table.dtype)
        for i, start in enumerate(starts):
            panel = table[..., start : start + width].swapaxes(0, 1)
            self._panels[:, i, :, : panel.shape[2]] = panel
        self.nbytes = self._panels.nbytes

    def __call__(self, x: Residues) -> Residues:
        count, panels, _, width = self._panels.shape
        out = np.empty((len(x), count, panels, width), x.dtype)
        rows, products = x.swapaxes(0, 1)[:, None], out.transpose(1, 2, 0, 3)

        def multiply(part: slice) -> None:
            np.matmul(rows, self._panels[:, part], out=products[:, part])

        threads.run(multiply, threads.shares(panels, self.nbytes))
        return out.reshape(len(x), count, -1)[..., : self._columns]
