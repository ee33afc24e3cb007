"""The kinds of analysis, one folder each. `evidence/engine/kinds.py` lists them.

Every folder has `inputs.py` (what the package may write), `run.py` (the calculation),
`findings.py` and `references.py`. Each further job has a file of its own.
"""
