"""Internal: the one door between the many kinds of finite field in Sage and arrays."""
