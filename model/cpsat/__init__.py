"""The compact CP-SAT model of the whole problem.

- `engine`: `CpSatModel`, with the limits on routes
- `choices`: who serves whom, over which arcs; `objective`: what that costs
- `floor_rules`: where the pieces lie; `axle_rules`: what they put on the axles
"""
