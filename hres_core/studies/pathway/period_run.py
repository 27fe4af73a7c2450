"""One period's plant, at some age, run through the hourly year in the calling process."""

from __future__ import annotations

from dataclasses import replace

from hres_core.errors import InfeasibleError
from hres_core.model.builder import Builder
from hres_core.model.flow import Flow
from hres_core.model.structure import Structure
from hres_core.resources.profiles import Profiles
from hres_core.solve import hourly_run
from hres_core.solve.context import SolveContext
from hres_core.solve.design import Design
from hres_core.solve.design_problem import DesignProblem
from hres_core.solve.evaluate import evaluate_on
from hres_core.solve.evaluation import Terms
from hres_core.solve.goal import Goal
from hres_core.solve.matrix import Matrix, compile_parts
from hres_core.studies.pathway.goal import Floor
from hres_core.studies.pathway.horizon import Horizon
from hres_core.studies.pathway.linking import add_ageing, fleet_in
from hres_core.studies.pathway.optimise import period_profiles
from hres_core.studies.pathway.plan import Check, PeriodRun, Plan, SolvedPlan
from hres_core.studies.pathway.vintages import Vintage, fades, worn_share

# Of a size: a smaller addition is the solver's tolerance.
_NO_ADDITION = 1e-4


def run_period(
    horizon: Horizon, solved: SolvedPlan, check: Check, design: Design, context: SolveContext
) -> PeriodRun:
    """The run, if the plant meets the year's needs and cap. Otherwise the sizes that would, or else how it fails."""
    plan, first = solved.on(horizon), horizon.periods[check.period].start
    context.say(f"Running the plant of {check.year or first} through every hour of the year")
    settings, profiles = horizon.settings, period_profiles(horizon, check.period, hourly=True)
    prices = ((settings.resilience_index, settings.resilience_price),) if settings.resilience_price else ()
    goal = Goal(emissions_cap_t=check.cap_t, prices=prices)
    try:
        run = _with_what_it_needs(plan, check, design, goal, profiles, context)
    except InfeasibleError:
        return _as_it_stands(plan, check, design, goal, profiles, context)
    scales = {
        name: max(size, 1e-2 * max(run.capacities.values())) for name, size in design.capacities.items()
    }
    if all(
        size - design.capacities[name] <= _NO_ADDITION * scales[name] for name, size in run.capacities.items()
    ):
        return PeriodRun(_with_sizes_of(design, run))
    if check.premium is None:
        return _as_it_stands(plan, check, design, goal, profiles, context)
    return PeriodRun(None, floors=tuple(_floor(plan, check, name, run) for name in run.scenario.sizings()))


def _newest(plan: Plan, period: int, name: str) -> Vintage | None:
    """The vintage that an addition would belong to."""
    if name in plan.horizon.timings and plan.horizon.timings[name].builds is not None:
        return None
    return next((one for one in reversed(plan.vintages) if one.name == name and one.stage_in(period)), None)


def _aged(plan: Plan, check: Check, context: SolveContext, *, may_grow: bool) -> SolveContext:
    """A context whose models wear each vintage by its age."""
    period = check.period

    def add_wear(builders: list[Builder]) -> None:
        kept = {key: Flow(constant=size) for key, size in plan.kept.items()}
        for name, size in plan.capacities(period).items() if may_grow else ():
            if (vintage := _newest(plan, period, name)) and (stage := vintage.stage_in(period)):
                kept[stage.key] += builders[0].sizes[name] - size
        add_ageing(builders[0], plan.horizon, period, plan.vintages, kept, check.year)

    def compiled(structure: Structure) -> Matrix:
        return compile_parts([structure], add_wear)[0]

    return replace(context, compiled=compiled)


def _with_what_it_needs(
    plan: Plan, check: Check, design: Design, goal: Goal, profiles: Profiles, context: SolveContext
) -> Design:
    horizon, scenario = plan.horizon, design.scenario
    ledger = horizon.ledgers[check.year] if check.year else horizon.mean_ledger(check.period)
    aged = _aged(plan, check, context, may_grow=True)
    year = DesignProblem.of(scenario, goal, profiles, aged, context.route(scenario), ledger)
    fixed = {
        size.column: (0.0, design.quantities[f"{name}.new"] / size.per_column)
        for name, size in year.problem.matrix.layout.sizes.items()
        if scenario.sizings()[name].is_investment and _newest(plan, check.period, name) is None
    }
    premium, is_capped = check.premium or hourly_run.PREMIUM, "emissions_cap" in design.binding_limits
    problem = year.problem.with_bounds(fixed)
    # A contract that pays to enlarge in one year of a period may not in the others.
    contracts = (
        hourly_run.contracts_of(scenario) if premium != hourly_run.PREMIUM and check.year is None else ()
    )
    return year.design(
        hourly_run.with_what_it_needs(problem, design.quantities, is_capped, premium, contracts)
    )


def _as_it_stands(
    plan: Plan, check: Check, design: Design, goal: Goal, profiles: Profiles, context: SolveContext
) -> PeriodRun:
    terms, aged = replace(Terms.of(design), goal=goal), _aged(plan, check, context, may_grow=False)
    try:
        found = evaluate_on(design.scenario, design, terms, aged, profiles)
    except InfeasibleError as error:
        return PeriodRun(None, problem=str(error))
    if found.shortfalls:
        return PeriodRun(None, problem=" ".join(found.findings))
    # The plan says which caps are missed, for all its years at once.
    notices = tuple(notice for notice in found.design.notices if notice.code != "missed_cap")
    return PeriodRun(_with_sizes_of(design, replace(found.design, notices=notices)))


def _with_sizes_of(design: Design, run: Design) -> Design:
    """The run, with the plan's own sizes and what the plan's solve proved."""
    sized = (f"{name}.{what}" for name in design.capacities for what in ("size", "new", "built", "units"))
    quantities = {
        **run.quantities,
        **{key: design.quantities[key] for key in sized if key in design.quantities},
    }
    return replace(
        design,
        quantities=quantities,
        series=run.series,
        units=run.units,
        inputs=run.inputs,
        notices=run.notices,
    )


def _floor(plan: Plan, check: Check, name: str, run: Design) -> Floor:
    """What the run had of a size, after wear."""
    horizon, period, size = plan.horizon, check.period, run.capacities[name]
    fade, kept = fades(horizon).get(name, 0.0), {key: Flow(constant=one) for key, one in plan.kept.items()}
    fleet = fleet_in(horizon, period, name, plan.vintages, kept)
    fleet.append((_newest(plan, period, name), Flow(constant=size - plan.capacities(period)[name])))
    worn = sum(
        float(part.constant) * worn_share(horizon, one, period, fade, check.year) for one, part in fleet
    )
    return Floor(period, check.year, name, size - worn)
