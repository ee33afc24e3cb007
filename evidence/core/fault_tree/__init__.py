"""Fault trees, worked out exactly on decision diagrams.

`diagram.build` leads through the stages: `circuit`, `simplify`, `modules`, `orders`, `search`,
`copying` and `graph`. None approximates, and no choice depends on a clock or on the probabilities.
"""
