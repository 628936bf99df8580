"""Loading and validating the procedures, which are kept as data."""
