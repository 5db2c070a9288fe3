"""Problems and plans: their types, their files, a generator and bundled examples."""

from .arrays import from_arrays
from .entities import Customer, Depot, Item, Rules, Travel, Vehicle
from .errors import InputError, InputWarning
from .generator import generate
from .plan import Placement, Plan, Route
from .problem import Problem
from .reading import read_instance, read_plan
from .solver_types import Interrupted, Loading, Progress
from .writing import write_instance, write_plan

__all__ = [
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
    "Vehicle",
    "from_arrays",
    "generate",
    "read_instance",
    "read_plan",
    "write_instance",
    "write_plan",
]
