"""The plan and the verdict of an accelerated life test."""
