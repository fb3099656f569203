r"""
Internal: the objects that users hold, which are subclasses of Sage's.

They check arguments, convert between Sage's objects and those of the layers below, and leave the
long computations to those layers. The files of this folder use these terms:

- `A` is the function ring `\GF{q}[T]`, and `\gamma` is the image of `T` in the base field.
- *Our* modules, categories and morphisms are those of this package's classes. The *twin* of one is
  the equal object in Sage's own class.
- The *digits* of an element of a finite field are its coordinates over `\GF{p}`.
"""

from . import finite, infinite
from .a_field import AField, FiniteAField
from .category import makers

makers.update({FiniteAField: finite.new_module, AField: infinite.new_module})
