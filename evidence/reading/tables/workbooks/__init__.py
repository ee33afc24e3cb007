"""Workbooks in xlsx, xls and ods. `read.py` is the way in."""
