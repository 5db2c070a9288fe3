"""The compact CP-SAT model of the whole problem.

- `engine`: `CpSatModel`, with the rules on routes
- `floor_rules`: where the pieces lie
"""
