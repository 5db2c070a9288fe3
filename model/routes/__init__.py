"""The route-based prover: set partitioning over routes that load.

- `prover`: `solve`; `kernel_warm_up`: `warm_up`; `course`: the order of the steps
- The state: `context`, `incumbent`, `fleet_branch`; the problem as arrays: `fleet`, `graph`
- Bounds: `first_bound`; then `generation`, with the `master` (on `master_lp`) over `columns` and
  `cuts`
- Pricing by area: `pricing`, `labelling`; by loading: `load_pricing`, `walk`, which skips
  `fruitless` paths; both on `completion`
- Loads: `loads` holds what is known. `sequences` searches `goods` and fills the `sequence_table`;
  `floor_answers` adds the packer and CP-SAT, and `axle_answers` the axles; `refuter` chooses how
  hard to try.
- Closing the gap: `closing` lists a `pool` (sets by `enumeration`) for `branching`. Its true costs
  come from `route_costs`, or from `set_costs` and `orders`.
- Plans: `heuristic_turns`, `partitioning`
"""

from .kernel_warm_up import warm_up
from .prover import solve

__all__ = ["solve", "warm_up"]
