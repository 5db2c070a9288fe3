"""The local search: ruin and recreate under simulated annealing.

- `worker`: `Worker`, which anneals one solution at a time, along a schedule from `cooling`, with
  `move_sizes` and at prices from `absence`
- `annealing`: the compiled main loop. Its move is `ruin` with `exchanges`, `recreate` by
  `insertion`, and `load_check`; `best_plan` keeps the best.
- `state`: what one thread owns; `linked_routes`: its current routes, with undo; `route_totals`
"""
