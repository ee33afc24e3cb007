"""Fault trees, worked out exactly on decision diagrams.

`diagram.build` leads through the stages: `circuit`, `simplify`, `modules`, `orders`, `search` and
`graph`. No stage approximates, and no choice depends on a clock or on the probabilities.
"""
