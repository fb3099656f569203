r"""
The matrix of the Frobenius at `y = t`, by baby steps and giant steps.

Let `M_j(y)` be the matrix of `\tau^j`, and `C = M_s`. Then

.. MATH::

    M_{j+s}(\sigma^s \theta) = \sigma^s(M_j(\theta)) \, C(\sigma^s \theta).

Start from `j \equiv n \pmod s` and `\theta = \sigma^j t`, and end at `M_n(t)`.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ..arithmetic import threads, thresholds
from ..arithmetic.arrays import Elements, Spectra
from ..arithmetic.field import Field
from ..support.progress import steps

#: A list of rows, each indexed by the degree in ``y`` and then by the column.
PolynomialMatrix = list[Spectra]


def matrix_and_norm(field: Field, Lambda: Elements, s: int) -> tuple[Elements, Elements]:
    """Return ``M_n(t)`` and the norm of ``Lambda[-1]``, with strides of length ``s``."""
    r, batch = len(Lambda) - 1, Lambda.shape[1]
    count, j = (field.n - 1) // s, (field.n - 1) % s + 1
    t = np.broadcast_to(field.monomial(1), Lambda[:1].shape)
    orbit = field.frobenius(s, (r + 2) * batch).orbit(np.concatenate([Lambda, t]), s + 1)
    conjugates, points = orbit[:s, :-1], orbit[:, -1]
    stride = field.automorphism(s, points[s, 0], 2 * count, (r * r + 3) // 2 * batch)

    # The norm splits along the same strides as the matrix.
    partial_norms = [field.product(conjugates[:length, r]) for length in (s, j)]
    orbit = stride.orbit(np.stack([points[j], *partial_norms]), count + 1)
    norm = field.product(np.concatenate([orbit[:-1, 1], orbit[-1:, 2]]))
    theta = orbit[:, 0, :1]

    def first_steps(columns: slice) -> tuple[Elements, PolynomialMatrix]:
        for i, C in enumerate(baby_steps(field, conjugates, range(r)[columns]), start=1):
            if i == j:
                M = next(values(field, [C], theta[:1]))
        return M, C

    shares = threads.shares(r, s * s * batch * field.spectrum_bytes // 2)
    starts, blocks = zip(*threads.run(first_steps, shares), strict=True)

    def giant_step(value: Spectra, rows: Elements) -> Elements:
        return field.matmul(stride(rows), value)

    shares = threads.shares(r, 2 * r * r * batch * field.spectrum_bytes)
    M = np.concatenate(starts, axis=1)
    rows = [M[share] for share in shares]
    for value in steps(values(field, blocks, theta[1:]), "giant steps", count):
        rows = threads.run(partial(giant_step, field.transform(value)), rows)
    return np.concatenate(rows), norm


def baby_steps(field: Field, conjugates: Elements, columns: range) -> Iterator[PolynomialMatrix]:
    """Yield some columns of ``M_1, ..., M_s``, for ``s`` conjugates. Each overwrites the last."""
    s, r, batch = len(conjugates), conjugates.shape[1] - 1, conjugates.shape[2]
    width = len(columns)
    # Row i mod r holds kappa_i, and the last row is for y kappa_i. Entries go by degree in y,
    # then by column. That is by degree in tau, so kappa_i ends with the entry of tau^i.
    window = field.zero_spectra(r + 1, width * ((s - 1) // r + 2), batch)
    window[columns, range(width)] = field.transform(field.ones(batch))
    rows = list(window[:r].reshape(r, -1, width, *window.shape[2:]))
    for i in steps(range(s), "baby steps"):
        end = width * (i // r + 1) + bisect_right(columns, i % r)
        window[r, width:end] = window[i % r, : end - width]
        coefficients = conjugates[i, [*((k - i) % r for k in range(r)), r]]
        field.dot(coefficients, window[:, :end], spectra=window[i % r, :end])
        rows = [*rows[1:], rows[0]]
        yield [row[: i // r + 2] for row in rows]


def values(
    field: Field, blocks: Sequence[PolynomialMatrix], points: Elements
) -> Iterator[Elements]:
    """Yield the value at each point of the matrix that has these blocks of columns."""
    first = blocks[0]
    r, length = len(first), len(first[0])

    def evaluate(powers: Spectra, M: PolynomialMatrix) -> Elements:
        return np.stack([field.matmul(powers, row) for row in M], axis=1)

    size = thresholds.BUFFER_BYTES // ((length + r * r // 4) * first[0][0, 0].nbytes)
    for part in threads.slices(len(points), size):
        powers = field.transform(field.powers(points[part], length)).swapaxes(0, 1)
        for pieces in zip(*threads.run(partial(evaluate, powers), blocks), strict=True):
            yield np.concatenate(pieces, axis=1)
