"""When a vehicle may be on the road, for the solvers. The audit works it out on its own."""

import math

from ..instances import Depot, Vehicle


def shift_of(vehicle: Vehicle, depot: Depot) -> tuple[float, float]:
    """The earliest departure, and the latest end of the route, which may be infinite."""
    ends = vehicle.close, depot.close if vehicle.returns else None
    closing = min((end for end in ends if end is not None), default=math.inf)
    return max(depot.open, vehicle.open or 0.0), closing
