"""
Equality of objects that are made only once, but have twins of other types.

Sage's own test of identity is compiled, so ours is too.
"""

from typing import TYPE_CHECKING

from .compiled import load


class OneOfItsType:
    """Only an object of another type can equal this one. ``_equals`` tells whether it does."""

    def _equals(self, other: object) -> bool:
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        return self is other if type(self) is type(other) else self._equals(other)

    def __ne__(self, other: object) -> bool:
        return not self == other


if not TYPE_CHECKING and (_compiled := load("support._identity")):
    OneOfItsType = _compiled.OneOfItsType
