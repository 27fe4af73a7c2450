"""Why a pathway has no optimum, with the period that is to blame."""

from __future__ import annotations

from collections.abc import Sequence

from hres_core.errors import InfeasibleError, UnboundedError
from hres_core.resources.profile_set import Profiles
from hres_core.solve import diagnose
from hres_core.solve.explain import describe_shortfall, explain_ray
from hres_core.solve.matrix import Matrix
from hres_core.solve.problem import Problem
from hres_core.studies.pathway.goal import PlanCap
from hres_core.studies.pathway.horizon import Horizon

_TIMING_KEYS = ("lead_time_years", "phases", "max_build", "retires_in", "builds")


def explain_plan_failure(
    horizon: Horizon,
    parts: Sequence[Matrix],
    profiles: Sequence[Profiles],
    problem: Problem,
    caps: Sequence[PlanCap],
) -> bool:
    """Raise the reason; return False if there is none."""
    matrix, route = problem.matrix, problem.route
    route.say("No answer yet: checking whether any plan can meet the limits")
    if shortfall := diagnose.find_shortfall(horizon.scenario, matrix, problem.base, route):
        for place, part in enumerate(parts):
            if missed := [pair for pair in shortfall.missed if any(pair[0] is need for need in part.needs)]:
                index, own = profiles[place].site_data.calendar.index, diagnose.Closest(shortfall.x, missed)
                findings, advice = describe_shortfall(horizon.scenarios[place], part, index, own)
                words = "\n".join([*findings, *advice])
                raise InfeasibleError(
                    f"No plan can serve the period from {horizon.periods[place].start}.\n{words}{_timing(horizon)}"
                )
    for count, cap in enumerate(caps):
        closest = diagnose.least(problem.capped(count), *matrix.vector(cap.rates), route)
        if closest is None:
            break
        if closest.value - cap.at_most > 1e-7 * closest.magnitude:
            touched = problem.touched_caps(closest.x, count)
            others = dict.fromkeys(str(other.words) for other in caps[:count] if other.key in touched)
            reach = f" It is {cap.at_most:,.0f} {cap.unit}, and the least that can be reached is {closest.value:,.0f}."
            raise InfeasibleError(
                f"No plan keeps within {cap.words}.{reach * bool(cap.unit)} Loosen {cap.key}, or offer more "
                "technologies."
                + (f"\nAlso in the way: {'; '.join(others)}." if others else "")
                + _timing(horizon)
            )
    if (ray := diagnose.paying_ray(problem.capped(), route)) is not None:
        earned = [
            (problem.base.cost[total.columns] @ ray[total.columns], place)
            for place, part in enumerate(parts)
            for total in part.layout.quantities.values()
        ]
        place = min(earned)[1]
        year = horizon.periods[place].start
        words = explain_ray(horizon.scenarios[place], parts[place], horizon.ledgers[year], ray)
        raise UnboundedError(f"In the period from {year}: {words}")
    return False


def _timing(horizon: Horizon) -> str:
    keys = [
        key for key in _TIMING_KEYS if any(getattr(one, key) is not None for one in horizon.timings.values())
    ]
    return f"\nCheck too what pathway.equipment holds back: {', '.join(keys)}." if keys else ""
