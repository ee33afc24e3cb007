"""Failure conditions, set against a target level of safety."""
