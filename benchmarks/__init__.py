"""Our speed beside Sage's. Run ``python -m benchmarks --help``."""
