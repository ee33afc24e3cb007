"""A load spectrum, counted from flight logs or taken from a table."""
