r"""
Linear algebra over `\GF{p}`.

``maps.py`` and ``rows.py`` work on plain arrays of digits, and ``residues.py`` keeps their products
exact. ``matrix.py`` defines the matrices on which ``matrices.py``, ``echelon.py`` and ``krylov.py``
run elimination.
"""
