r"""Internal: the ring `L\{\tau\}`, with its products and divisions on arrays."""
