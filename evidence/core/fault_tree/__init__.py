"""Fault trees, worked out exactly on decision diagrams."""
