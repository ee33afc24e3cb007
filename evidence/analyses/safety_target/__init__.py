"""The target level of safety that a certification basis sets."""
