"""Better plans from routes that were found apart.

- `recombiner`: `Recombiner`, which takes the three steps below
- `master_lp`: the LP over known routes, whose duals price the customers
- `pricing`: new routes that would pay at those prices
- `set_partitioning`: a beam search over `partial_plans` for a better choice of routes
"""
