"""Generators of the reference and of the catalogues of messages. Run `make generated`."""
