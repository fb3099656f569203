"""
The baseline for L-series: Anderson's trace formula at infinity for ``s = 0``, in plain Sage.

A series is one of Sage's polynomials in ``u``, so FLINT or NTL does each product.
"""


def _characteristic_polynomial(M, prec):
    """Return the coefficients of ``det(1 - z M)``, by reducing ``M`` to Hessenberg's form."""
    n, ring = len(M), M[0][0].parent()

    def times(f, g):
        return f._mul_trunc_(g, prec) if f and g else ring.zero()

    for j in range(n - 2):
        k, best = j + 1, min(range(j + 1, n), key=lambda i: M[i][j].valuation())
        if not M[best][j]:
            continue
        M[k], M[best] = M[best], M[k]
        for row in M:
            row[k], row[best] = row[best], row[k]
        valuation = M[k][j].valuation()
        inverse = (M[k][j] >> valuation).inverse_series_trunc(prec)
        for i in range(k + 1, n):
            c = times(M[i][j] >> valuation, inverse)
            M[i] = [x - times(c, y) for x, y in zip(M[i], M[k], strict=True)]
            for row in M:
                row[k] += times(c, row[i])

    minors = [[ring.one()]]
    for j in range(n):
        minor, below = [*minors[j], ring.zero()], ring.one()
        for i in range(j, -1, -1):
            c = times(M[i][j], below)
            for power, x in enumerate(minors[i], start=j - i + 1):
                minor[power] -= times(c, x)
            below = times(below, M[i][i - 1])
        minors.append(minor)
    return minors[n]


def lseries(g, prec):
    """Return the coefficients of ``L(0, z)`` for the module ``T + g[0] tau + g[1] tau^2 + ...``."""
    Fq = g[0].base_ring()
    q, r, ring = Fq.cardinality(), len(g), Fq["u"]
    u, theta = ring.gen(), ring["theta"].gen()

    def truncated(f):
        return f.map_coefficients(lambda c: c.truncate(prec))

    kernel, power = theta**0, 1
    while power < prec:
        for _ in range(q - 1):
            kernel = truncated(kernel * (1 - u**power * theta))
        power *= q
    *G, Y = (truncated(kernel * f) for f in (*(u * c(theta) for c in g), 1 - u * theta))
    m = max(f.degree() for f in (*G, Y)) // (q - 1)

    def entry(row, column):
        (a, i), (b, j) = divmod(row, m), divmod(column, m)
        f = G[a] if b == 0 else Y if b == a + 1 else 0 * Y
        return f[q * (i + 1) - (j + 1)]

    M = [[entry(row, column) for column in range(r * m)] for row in range(r * m)]
    return _characteristic_polynomial(M, prec)
