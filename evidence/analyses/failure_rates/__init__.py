"""Predicted failure rates of parts, and their sums."""
