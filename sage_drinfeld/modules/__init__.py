"""Internal: the Sage subclasses that users hold. They check arguments, and delegate."""

# Each tells its category how to make modules, so that nothing below needs to import it.
from . import finite, infinite  # noqa: F401
