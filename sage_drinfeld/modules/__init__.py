"""Internal: the Sage subclasses that users hold. They check arguments, and delegate."""
