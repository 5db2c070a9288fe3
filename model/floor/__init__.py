"""Exact loading of one floor.

- `loading`: `load_exactly`
- `geometry`: the floor in whole numbers, and reductions that keep its answer
- `greedy`: a quick load; `bounds`: quick proofs; `cpsat_search`: the complete search
"""
