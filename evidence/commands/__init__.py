"""One module for each command, with its `run(options)`. `common.py` has what they share."""
