"""A frozen copy of the readers that the first version of fingerprints hashes documents with."""
