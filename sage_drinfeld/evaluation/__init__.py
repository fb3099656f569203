r"""
Internal: the evaluation method.

The ring `L\{\tau\}` is a free `L[y]`-module with basis `1, \tau, \dots, \tau^{r-1}`,
where `y` acts as right multiplication by `\phi_T`. An endomorphism acts on it
with a characteristic polynomial over `\GF{q}[y]`, so one value of `y` that
has a large enough degree over `\GF{q}` determines that polynomial.

Only :mod:`.charpoly` and :mod:`.recovery` need Sage. Arrays of elements end in the axes
``(batch, element)``, where the batch runs over Drinfeld modules.
"""
