"""The ranking and the audit of an FMEA worksheet."""
