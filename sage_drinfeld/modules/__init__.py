r"""
Internal: the objects that users hold, which are subclasses of Sage's.

They check arguments, convert between Sage's objects and those of the layers below, and leave the
long computations to those layers. The files of this folder use these terms:

- `A` is the function ring `\GF{q}[T]`, and `\gamma` is the image of `T` in the base field.
- *Our* modules, categories and morphisms are those of this package's classes. The *twin* of one is
  the equal object in Sage's own class.
- The *digits* of an element of a finite field are its coordinates over `\GF{p}`.
"""

# Importing these two files fills in ``category.makers``, without which no module can be made.
from . import finite, infinite  # noqa: F401
