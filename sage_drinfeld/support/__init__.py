"""Internal: what every layer may use. Only :mod:`.versions` needs Sage."""
