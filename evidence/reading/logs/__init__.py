"""Flight and rig logs. `read.py` tells the format, and each format has its own file."""
