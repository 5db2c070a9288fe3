"""Small instances with proven optima, in which a named rule changes the optimum."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import count
from random import Random

from ...instances import Plan, Problem
from ...instances.entities import Rounding
from ...report.costs import cost_of
from ...verify import audit
from ..clock import EXACT_SECONDS
from .axle_cases import AXLES
from .cost_cases import COSTS, SECOND_COSTS
from .drafts import Draft, Recipe, fields_of
from .edge_cases import EDGES
from .fleet_cases import FLEET_RULES, SECOND_FLEET_RULES
from .rule_cases import RULES, SECOND_RULES

SAME_COST = 1e-4  # Proofs hold to about 1e-6; optima this close are the same.
_ATTEMPTS = 25  # for a rule to matter. Under some features it cannot, as a fleet with no limits.
_SECOND_RULE_CHANCE = 0.5
_MIXING = (*RULES, *COSTS, *FLEET_RULES)  # The others rest on figures that must stay as they are.
_SECOND_RULES = SECOND_RULES | SECOND_COSTS | SECOND_FLEET_RULES


@dataclass(frozen=True)
class Case:
    """An instance, its optimal plan, and the rules that were shown to change the optimum."""

    problem: Problem
    optimum: Plan
    tested: tuple[str, ...] = ()


def proof_of(problem: Problem) -> Plan:
    """The exact engine alone: at this size a heuristic start would take longer than the proof."""
    from ... import model

    return model.solve(problem, time_limit=EXACT_SECONDS, workers=1)


def recipes_for(features: Collection[str]) -> list[Recipe]:
    """The recipes whose instances a solver with these features can take."""
    recipes = (*RULES, *EDGES, *COSTS, *FLEET_RULES, *AXLES)
    return [recipe for recipe in recipes if set(recipe.needs) <= set(features)]


def make_case(number: int, seed: int, features: Collection[str], rounding: Rounding) -> Case:
    """Case `number`, from 0, which depends on no other. The recipes take turns."""
    recipes, rng = recipes_for(features), Random(f"{seed}/{number}")
    recipe = recipes[number % len(recipes)]
    # In the first turn each rule comes alone, so that a failure has one cause.
    may_mix = number >= len(recipes) and recipe in _MIXING
    for attempt in count(1):
        draft = Draft(rng, features)
        draft.travel["rounding"] = rounding
        recipe.build(draft)
        is_mixed = may_mix and rng.random() < _SECOND_RULE_CHANCE
        second = _add_second_rule(draft, recipe) if is_mixed else None
        problem = draft.problem(f"case-{seed}-{number + 1}-{recipe.name}")
        if (optimum := proof_of(problem)).status != "optimal":
            continue
        is_tested = _matters(recipe, problem, optimum)
        if is_tested or attempt >= _ATTEMPTS:
            break
    others = [r for r in recipes if r.name == second and _matters(r, problem, optimum)]
    return Case(problem, optimum, tuple(r.name for r in [recipe] * is_tested + others))


def _add_second_rule(draft: Draft, first: Recipe) -> str | None:
    names = [name for name in draft.supported(_SECOND_RULES) if name != first.name]
    if first not in RULES:
        names = [name for name in names if name not in first.needs]
    if len(draft.vehicles) > 1 or draft.travel.keys() & {"distances", "durations"}:
        names = [name for name in names if name != "depots"]
    if not names:
        return None
    _SECOND_RULES[name := draft.rng.choice(names)](draft)
    return name


def _matters(recipe: Recipe, problem: Problem, optimum: Plan) -> bool:
    recipe.contrast(fields := fields_of(problem))
    contrast = Problem.model_validate(fields)
    if contrast == problem:
        return False
    other = proof_of(contrast)
    if other.status != "optimal":
        return other.status == "infeasible"
    if recipe.is_priced:
        return _is_worse(other, optimum, problem) and _is_worse(optimum, other, contrast)
    return abs((cost_of(other) or 0) - (cost_of(optimum) or 0)) > SAME_COST


def _is_worse(plan: Plan, optimum: Plan, problem: Problem) -> bool:
    """Whether routes that were made for another instance are invalid or dearer in this one."""
    result = audit(problem, Plan(routes=plan.routes))
    return bool(result.violations) or result.cost > (cost_of(optimum) or 0) + SAME_COST
