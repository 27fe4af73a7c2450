"""One pathway, from scenario to verified answer, in the calling process."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from hres_core.errors import Fault, InputError
from hres_core.model.structure import Structure
from hres_core.number_words import counted
from hres_core.resources.hourly_year import hourly_profiles, is_coarser
from hres_core.resources.profile_set import Profiles
from hres_core.resources.profiles import make_profiles
from hres_core.scenario.components import Source, Store
from hres_core.scenario.names import without_period
from hres_core.solve.context import READING, SolveContext
from hres_core.solve.design import Design
from hres_core.solve.goal import TOKEN_PER_TONNE, Goal, limit_words, quantities_used
from hres_core.solve.matrix import Matrix, compile_parts, joined
from hres_core.solve.problem import Problem
from hres_core.solve.readout import design_of
from hres_core.solve.route import Solved
from hres_core.studies.pathway.explain import explain_plan_failure
from hres_core.studies.pathway.goal import (
    NamedLimit,
    PlanCap,
    PlanGoal,
    floor_caps,
    plan_caps,
    plan_objective,
    total_weight,
)
from hres_core.studies.pathway.horizon import Horizon
from hres_core.studies.pathway.linking import Link
from hres_core.studies.pathway.payments import payments_of
from hres_core.studies.pathway.plan import SolvedPlan
from hres_core.studies.pathway.vintages import fades, vintages_of

# Of a typical size: an interior-point answer leaves what is not built this far above zero.
_NO_SIZE = 3e-5


def optimise_plan(horizon: Horizon, aim: PlanGoal, context: SolveContext = SolveContext()) -> SolvedPlan:
    """The best plan for the goal, with every period in one programme."""
    scenario, vintages = horizon.scenario, vintages_of(horizon)
    say, route = context.say, context.route(scenario)
    payments = payments_of(horizon, vintages)
    rates, caps = plan_objective(horizon, payments, aim), plan_caps(horizon, payments, aim)
    used = {without_period(quantity) for quantity in quantities_used(rates, list(caps))}
    _refuse_endless_storage(horizon, aim)
    say(READING)
    profiles = [period_profiles(horizon, period) for period in range(len(horizon.periods))]
    is_coarse = any(
        own.time.may_be_coarse
        and (one.is_approximate or is_coarser(one, period_profiles(horizon, place, hourly=True)))
        for place, (own, one) in enumerate(zip(horizon.scenarios, profiles, strict=True))
    )
    say(f"Building the model of {counted(len(profiles), 'period')}")
    link = Link(horizon, vintages)
    pairs = zip(horizon.scenarios, profiles, strict=True)
    parts = compile_parts([Structure.of(own, series).using(used, series) for own, series in pairs], link)
    problem = Problem.of(_whole_model(parts, link, aim), rates, list(caps), route, scenario.label)
    for floor in floor_caps(horizon, vintages, aim.floors):
        row, constant = problem.matrix.vector(floor.rates)
        problem.base = problem.base.with_row(row, floor.at_most - constant)
    say("Solving the plan")
    explain = partial(explain_plan_failure, horizon, parts, profiles, problem, caps)
    solved = problem.solve(explain, one_direction=not aim.ignores_cost)
    touched = problem.touched_caps(solved.x)
    solved = replace(solved, x=_without_dust(problem.matrix, solved.x))
    designs, binding = [], [cap.words for cap in caps if _binds(problem, cap, solved.x, touched)]
    for place, part in enumerate(parts):
        own, period = horizon.scenarios[place], horizon.settings.periods[place]
        design = design_of(own, Goal("pathway", period.emissions_cap_t), profiles[place], part, solved, route)
        binding += [NamedLimit(limit_words(own, key), period.year) for key in design.binding_limits]
        designs.append(_with_marginal_cost(design, horizon, place, caps, solved))
    kept = {key: total.value(solved.x) for key, total in link.layout.quantities.items()}
    return SolvedPlan(
        tuple(one.quantities for one in designs),
        kept,
        designs[0].gap,
        tuple(dict.fromkeys(binding)),
        needs_check=is_coarse,
        designs=tuple(designs),
    )


def period_profiles(horizon: Horizon, period: int, *, hourly: bool = False) -> Profiles:
    """With the output of new equipment, since each vintage is worn by its own age."""
    scenario, rates = horizon.scenarios[period], fades(horizon)
    parts = {
        name: part.model_copy(update={"degradation": 0.0})
        if name in rates and isinstance(part, Source)
        else part
        for name, part in scenario.components.items()
    }
    profiles = (hourly_profiles if hourly else make_profiles)(
        scenario.model_copy(update={"components": parts})
    )
    profiles.constants.update({f"{name}.wears": 1.0 for name, rate in rates.items() if rate})
    return profiles


def _whole_model(parts: Sequence[Matrix], link: Link, aim: PlanGoal) -> Matrix:
    """Units are whole in each vintage, so a period's total is whole without being asked to be."""
    matrix, bought = joined(parts), {vintage.name for vintage in link.vintages}
    layout, whole, held = matrix.layout, matrix.program.whole.copy(), {}
    for key, size in layout.sizes.items():
        name = without_period(key)
        if name in bought:
            whole[size.column], layout.sizes[key] = False, replace(size, whole=False)
        if name in aim.without:
            held[size.column] = (0.0, 0.0)
    layout.quantities |= link.layout.quantities
    layout.sizes |= link.layout.sizes
    return replace(matrix, program=replace(matrix.program, whole=whole).with_bounds(held))


def _without_dust(matrix: Matrix, x: np.ndarray) -> np.ndarray:
    """A period's size has no price of its own, so it needs a wider rule than ``Problem`` has."""
    x, program = x.copy(), matrix.program
    for size in matrix.layout.sizes.values():
        if not program.lower[size.column] and x[size.column] < _NO_SIZE * min(
            program.scale[size.column], 1e3
        ):
            x[size.column] = 0.0
    return x


def _binds(problem: Problem, cap: PlanCap, x: np.ndarray, touched: list[str]) -> bool:
    """A limit of the scenario has the same key in every period, so the key alone does not say."""
    if cap.key not in touched:
        return False
    coefficients, constant = problem.matrix.vector(cap.rates)
    return bool(cap.at_most - constant - coefficients @ x <= 1e-3 * (np.abs(coefficients) @ x))


def _with_marginal_cost(
    design: Design, horizon: Horizon, place: int, caps: Sequence[PlanCap], solved: Solved
) -> Design:
    """What a tonne less in each year of the period would cost in each of them."""
    if solved.cap_duals is None:
        return design
    dual = -sum(float(own) for cap, own in zip(caps, solved.cap_duals, strict=True) if cap.period == place)
    price = dual * total_weight(horizon) / sum(map(horizon.weight, horizon.periods[place]))
    if price < TOKEN_PER_TONNE * horizon.scenario.economics.money_scale:
        return replace(design, marginal_abatement_cost=0.0, marginal_cost_basis="dual")
    binding = ("emissions_cap", *design.binding_limits)
    return replace(design, marginal_abatement_cost=price, marginal_cost_basis="dual", binding_limits=binding)


def _refuse_endless_storage(horizon: Horizon, aim: PlanGoal) -> None:
    settings, published = horizon.settings, "resilience_published"
    if aim.measure != published and not (
        settings.resilience_price and settings.resilience_index == published
    ):
        return
    message = "the published resilience index rewards storage without limit. Give a size limit, or use the floored one."
    faults = [
        Fault(message, f"components.{name}.max_size")
        for name, part in horizon.scenario.active.items()
        if isinstance(part, Store) and part.size is None and part.max_size is None
    ]
    if faults:
        raise InputError(*faults)
