"""Requirements in ReqIF and ReqIFz. `read.py` is the way in."""
