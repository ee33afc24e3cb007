"""Runs the analyses of a package: the sheet that they write on, their order, and the cache."""
