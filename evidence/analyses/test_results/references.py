"""The documents that `test_results` cites: none of its own."""

REFERENCES = ()
