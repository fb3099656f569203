r"""
Lattices in `A^r`, for `A = \GF{q}[T]`.

A lattice is a lower triangular matrix whose rows are a basis.
"""

from ..support.types import Polynomial

Row = list[Polynomial]
Rows = list[Row]


def scalar_matrix(a: Polynomial, size: int) -> Rows:
    """Return ``a`` times the identity."""
    zero = a.parent().zero()
    return [[a if i == j else zero for j in range(size)] for i in range(size)]


def minus_multiple(x: Row, c: Polynomial, y: Row) -> Row:
    """Return ``x - c y``."""
    return [s - c * t if t else s for s, t in zip(x, y, strict=True)]


def orthogonal_part(lattice: Rows, column: Row, a: Polynomial) -> Rows:
    """
    Return the sublattice of the vectors whose dot product with ``column`` is 0 modulo ``a``.

    The lattice must contain ``a A^r``.
    """
    zero = a.parent().zero()
    # Modulo a, the dot products of the rows so far generate the ideal (g), and `witness` is a
    # combination of these rows whose dot product is g.
    g = a
    witness = [zero] * len(lattice)
    result = []
    for i, row in enumerate(lattice):
        product = sum((x * y for x, y in zip(row, column, strict=True) if x), zero) % a
        if not product:
            result.append(row)
            continue
        d, s, t = g.xgcd(product)
        scale = g // d  # the least multiplier that takes this product into (g)
        orthogonal = minus_multiple([scale * x for x in row], product // d, witness)
        result.append([x % a for x in orthogonal[:i]] + orthogonal[i:])
        witness = [(s * y + t * x) % a for x, y in zip(row, witness, strict=True)]
        g = d
    return result


def hermite_form(lattice: Rows) -> Rows:
    """Return the basis whose diagonal is monic, and of higher degree than the entries below it."""
    basis: Rows = []
    for i, row in enumerate(lattice):
        unit = ~row[i].leading_coefficient()
        row = [x * unit for x in row]
        for j in reversed(range(i)):
            row = minus_multiple(row, row[j] // basis[j][j], basis[j])
        basis.append(row)
    return basis
