"""A plan that was edited by hand: what in it is stale, and what the edit cost."""

from ..instances import Plan, Problem
from ..instances.entities import has_costs
from ..instances.values import STATED_DISTANCE_TOLERANCE
from ..verify import Audit, audit

LOAD_RULES = ("items", "bounds", "overlap", "rotation", "lifo", "axle", "gap")
"""The rules that other positions of the pieces may mend."""

_CLAIMS = ("status", "distance", "cost", "lower_bound", "reason")


def without_stale_parts(problem: Problem, plan: Plan) -> Plan:
    """Without its claims, the pieces of stops that are gone, and the loads that then fail."""
    owners = {item.id: c.id for c in problem.customers for item in c.items}
    routes = []
    for route in plan.routes:
        stops = set(route.stops)
        load = route.load and tuple(at for at in route.load if owners.get(at.item) in stops)
        routes.append(route.model_copy(update={"load": load}))
    plan = plan.model_copy(update={**dict.fromkeys(_CLAIMS), "routes": tuple(routes)})
    for number in {v.route for v in audit(problem, plan).violations if v.rule in LOAD_RULES}:
        if number is not None:
            routes[number - 1] = routes[number - 1].model_copy(update={"load": None})
    return plan.model_copy(update={"routes": tuple(routes)})


def edit_notes(problem: Problem, given: Plan, before: Audit, after: Audit) -> list[str]:
    """`before` and `after` are the audits of the edited plan without and with its new loads."""
    loaded = [str(number) for number in before.undecided if number not in after.undecided]
    notes = [f"Loaded afresh: route{'s' * (len(loaded) > 1)} {', '.join(loaded)}."] * bool(loaded)
    total = "cost" if has_costs(problem.vehicles, problem.customers) else "distance"
    stated = given.distance if given.cost is None and total == "distance" else given.cost
    if stated is None:
        return [*notes, f"The plan stated no {total}, so what the edit changed is not known."]
    if abs(change := after.cost - stated) <= STATED_DISTANCE_TOLERANCE:
        return [*notes, f"The edit leaves the {total} at {after.cost:.2f}."]
    return [
        *notes,
        f"The edit takes the {total} from {stated:.2f} to {after.cost:.2f} ({change:+.2f}).",
    ]


def reload_advice(result: Audit) -> list[str]:
    """A pointer to the option, where the broken rules look like those of an edit."""
    if not any(v.rule in ("items", "lifo", "distance", "cost") for v in result.violations):
        return []
    return [
        "If the plan was edited by hand, add --reload: it drops the stated totals, and loads "
        "the changed routes afresh."
    ]
