"""The floor packer, its cache, and the estimate of whether a route will load.

- `single_floor`: `pack`, for callers outside the route search
- `packer`: `Packer` and `try_loading`, for the route search
- `beam_search`: `pack_floor`. Its moves are in `skyline`, its scores in `evaluation` and
  `score_weights`, and its memory in `beam`.
- `balancing`: rearranges a load for the axles, by the moves of `shifting`
- `load_cache`: what is known of each route, by its `route_keys`
- `known_routes`: its loaded ones, for the prover
- `load_estimate`: which routes are worth a try
"""
