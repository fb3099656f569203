"""Internal: what every layer may use. Tasks import only its limits and progress bars."""
