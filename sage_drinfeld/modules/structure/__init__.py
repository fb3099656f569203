"""
The points, endomorphisms and isogenies of a module over a finite field, as users ask for them.

The classes ``Points`` and ``ResidueMatrix`` are one folder up, where morphisms and cohomology use
them too.
"""
