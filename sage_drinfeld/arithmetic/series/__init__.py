r"""
Truncated power series over a finite field `k`: the rings `k[[u]] / u^N`, on whole arrays.

The *precision* is `N`. The *valuation* of a series is the least power of `u` in it, and that of 0
is `N`. A polynomial of degree under `N` is a series too, so these rings also multiply polynomials.

====================  ================================================================
``ring``              sums, products, inverses and the Frobenius
``determinants``      determinants and characteristic polynomials, with no loss of digits
``costs``             the tuning constants, and the memory that a computation needs
====================  ================================================================
"""
