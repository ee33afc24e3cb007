"""Numerics on floats and arrays: no files, units, input models or text."""
