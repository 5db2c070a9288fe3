"""GLS-QPSO as the paper gives it.

- `hybrid`: `PaperMethod`, the main loop
- `particle_swarm`: decoding, fitness, the quantum step and the mutations
- `loading_rules`: the order rules and the position rules
"""
