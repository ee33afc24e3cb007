"""Requirements in tables. `read.py` is the way in."""
