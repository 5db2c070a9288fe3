"""Exact loading of one floor.

- `loading`: `load_exactly`
- `geometry`: the floor in whole numbers, and reductions that keep its answer
- `greedy`: a quick load; `bounds`: quick proofs; `shares`: the same for whole fleets
- `search`: the compiled, complete search, over the moves of `branching` on a `skyline`. It prunes
  by the `remainder` of the pieces and by `dead_ends`.
- `compiled_search`: that search as Python calls it
- `cpsat_search`: CP-SAT, for what that leaves open
- With axles: the limits as `moments`; `moment_sweep`, a quick proof; `axle_search` with `spacing`,
  the complete search
"""
