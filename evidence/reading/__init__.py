"""Files in, text and numbers out, each with the line or cell that it came from.

The folders hold the readers. The files beside them hold what all readers need: the package's
folder, text encodings, YAML, XML and the base of the input models.
"""
