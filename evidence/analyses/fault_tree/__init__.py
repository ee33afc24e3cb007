"""The probability and the cut sets of a fault tree."""
