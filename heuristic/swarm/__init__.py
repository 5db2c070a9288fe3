"""The default method: a quantum particle swarm whose particles anneal and recombine.

- `qpso`: `Swarm`, the main loop
- `particles`: the encoding and the quantum step (equations 16 to 18)
- `recombining`: the steps of recombination, shared out among the workers
- `schedule`: how the time is divided; `worker_pool`: the threads
"""
