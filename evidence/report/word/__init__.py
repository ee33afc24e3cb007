"""The HTML report as a Word document. `write.py` is the way in."""
