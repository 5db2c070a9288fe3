"""The floor packer, its cache, and the estimate of whether a route will load.

- `single_floor`: `pack`, for callers outside the route search
- `packer`: `Packer` and `try_loading`, for the route search
- `efforts`: `pack_floor`, one try by either of the two searches below
- `grid`: the quick search for LIFO loads of a few pieces for each stop
- `beam_search`: the search for any load. Its moves are in `skyline`, its scores in `evaluation` and
  `score_weights`, and its memory in `beam`.
- `balancing`: rearranges a load for the axles, by the moves of `shifting`
- `load_cache`: what is known of each route, by its `route_keys`
- `known_routes`: its loaded ones, for the prover
- `load_estimate`: which routes are worth a try
"""
