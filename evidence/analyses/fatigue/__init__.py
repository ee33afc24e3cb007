"""The safe life of a part, from a load spectrum and an S-N curve."""
