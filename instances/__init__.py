"""Problems and plans: their types, their files, a generator and bundled examples."""

from .arrays import from_arrays
from .entities import Axle, Axles, Customer, Depot, Item, Rules, Travel, Vehicle
from .errors import InputError, InputWarning
from .generator import generate
from .plan import Placement, Plan, Route, Unserved
from .problem import Problem
from .reading import read_instance, read_plan
from .solver_types import Interrupted, Loading, Progress
from .writing import write_instance, write_plan

__all__ = [
    "Axle",
    "Axles",
    "Customer",
    "Depot",
    "InputError",
    "InputWarning",
    "Interrupted",
    "Item",
    "Loading",
    "Placement",
    "Plan",
    "Problem",
    "Progress",
    "Route",
    "Rules",
    "Travel",
    "Unserved",
    "Vehicle",
    "from_arrays",
    "generate",
    "read_instance",
    "read_plan",
    "write_instance",
    "write_plan",
]
