"""GLS-QPSO as the paper gives it.

- `hybrid`: `PaperMethod`, the main loop
- `particle_swarm`: the quantum step and the mutations
- `decoding`: from a particle to routes; `fitness`: their penalties, and what restarts learn
- `loading_rules`: the order rules and the position rules
"""
