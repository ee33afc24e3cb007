"""Fault trees in the Open-PSA Model Exchange Format. `read.py` is the way in."""
