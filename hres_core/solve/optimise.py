"""One design, from scenario to verified answer, in the calling process."""

from __future__ import annotations

from contextlib import suppress

from hres_core.errors import InfeasibleError, SolverError, UnboundedError
from hres_core.notices import messages
from hres_core.resources.hourly_year import hourly_profiles, is_coarser
from hres_core.resources.profile_set import Profiles
from hres_core.resources.profiles import make_profiles
from hres_core.scenario.fixed_sizes import is_contract
from hres_core.scenario.schema import Scenario
from hres_core.solve import hourly_run
from hres_core.solve.context import BUILDING, READING, SOLVING, SolveContext
from hres_core.solve.design import Design
from hres_core.solve.design_problem import DesignProblem
from hres_core.solve.goal import Goal
from hres_core.solve.route import Route


def optimise(scenario: Scenario, goal: Goal, context: SolveContext = SolveContext()) -> Design:
    """The best design for the goal. One that is sized on long steps or typical days is given as it runs hourly."""
    route = context.route(scenario)
    context.say(READING)
    profiles = make_profiles(scenario)
    try:
        return _optimise(scenario, goal, profiles, context, route)
    except (InfeasibleError, UnboundedError) as error:
        # A slip of units is the likeliest reason why there is no design.
        doubts = messages(one for one in profiles.notices if one.code == "implausible_input")
        if not doubts:
            raise
        kind = InfeasibleError if isinstance(error, InfeasibleError) else UnboundedError
        raise kind("\n".join([str(error), "Check these inputs first:", *doubts])) from None


def compile_ahead(scenario: Scenario, context: SolveContext) -> None:
    """Compile the model that ``optimise`` begins with, for a context that keeps it."""
    DesignProblem.of(scenario, Goal(), make_profiles(scenario), context, context.route(scenario))


def _optimise(
    scenario: Scenario, goal: Goal, profiles: Profiles, context: SolveContext, route: Route
) -> Design:
    def posed(on: Profiles) -> DesignProblem:
        context.say(BUILDING)
        problem = DesignProblem.of(scenario, goal, on, context, route)
        context.say(SOLVING)
        return problem

    hourly = hourly_profiles(scenario) if scenario.time.may_be_coarse else profiles
    is_coarse = is_coarser(profiles, hourly)
    has_no_plant_to_size = all(
        one.size is not None or is_contract(one) for one in scenario.sizings().values()
    )
    needs_no_sizing = (goal.ignores_cost or has_no_plant_to_size) and not scenario.time.has_sizing_days
    if is_coarse and scenario.time.hourly_check and needs_no_sizing:
        only = posed(hourly)
        return hourly_run.as_full_year(only.design(only.solve()))
    sizing = posed(profiles)
    solved = sizing.solve()
    sized = sizing.design(solved)
    if not is_coarse:
        return sized
    if not scenario.time.hourly_check:
        return sized.noting(hourly_run.not_checked(scenario))
    context.say(hourly_run.RUNNING_HOURLY)
    route.time_limit_s += route.seconds
    try:
        running = DesignProblem.of(scenario, goal, hourly, context, route)
        return _run_hourly(sized, running, sizing.problem.is_steered_by_a_cap(solved.x))
    except SolverError as error:
        return sized.noting(hourly_run.not_checked(scenario, error))


def _run_hourly(sized: Design, running: DesignProblem, is_capped: bool) -> Design:
    """If its sizes cannot be made to work, or lose to the baseline, the plant is sized again on the hourly year."""
    problem, reason = running.problem, "could not be made to work"
    with suppress(InfeasibleError):
        solved = hourly_run.with_what_it_needs(
            problem, sized.quantities, is_capped, contracts=hourly_run.contracts_of(sized.scenario)
        )
        # The hourly year holds no sizing day, so there it cannot say whether the baseline is allowed.
        is_settled = sized.scenario.time.has_sizing_days or problem.is_steered_by_a_cap(solved.x)
        if is_settled or running.baseline_cheaper_than(solved) is None:
            return hourly_run.in_place_of(sized, running.design(solved))
        reason = "cost more than the baseline"
    return hourly_run.sized_again(running.design(running.solve()), reason)
