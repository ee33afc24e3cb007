"""The engineer's own calculation, for one case or for each row of a table."""
