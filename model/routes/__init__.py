"""The route-based prover: set partitioning over routes, with loading decided lazily and exactly.

- `prover`: `solve`; `incumbent`: the best plan and bound; `graph`: the problem as arrays
- `first_bound`; `generation`, on `master_lp`, `labelling`, `completion` and `cuts`
- `enumeration` fills a `pool` for `branching`, whose `set_costs` come from `orders` and `loads`
"""

from .prover import solve, warm_up

__all__ = ["solve", "warm_up"]
