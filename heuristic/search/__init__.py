"""The local search: ruin and recreate under simulated annealing.

- `worker`: `Worker`, which anneals one solution at a time along a schedule from `cooling`
- `annealing`: the compiled main loop, whose move is `ruin`, `recreate` and `load_check`
- `state`: what one thread owns; `linked_routes`: its current routes, with undo
"""
