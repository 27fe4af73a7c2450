"""The design that a target means."""

from __future__ import annotations

from dataclasses import replace

from hres_core.design.baseline import Baseline
from hres_core.design.evaluate import check_design
from hres_core.design.presenting import presented
from hres_core.design.seeking import cleanest_with_npv, with_renewable_share
from hres_core.design.spacing import goal_between, spans_emissions
from hres_core.design.target import Meant, Target, emissions_target, goal_in_tonnes, only_target
from hres_core.jobs.runner import Batch, Runner
from hres_core.notices import note
from hres_core.scenario.schema import Scenario
from hres_core.solve.design import Design
from hres_core.solve.goal import Goal, ceiling_of


def solve_design(
    scenario: Scenario,
    *,
    emissions_cap_t: float | None = None,
    cut: float | None = None,
    weight: float | None = None,
    target: Meant = None,
    runner: Runner | None = None,
) -> Design:
    """Find the cheapest design, under at most one target.

    Args:
        scenario: The site and what may be built.
        emissions_cap_t: The most that it may emit, in tonnes of CO₂e a year.
        cut: The share of the baseline's emissions that it must avoid, from 0 to 1.
        weight: Where its emissions lie between the Pareto front's cheapest end (0) and its cleanest (1).
        target: A ``Target`` in place of those three. A solved ``Design`` is returned as it is.
        runner: How to solve. By default, on this machine's workers and with the cache.

    Returns:
        The design, with the baseline as its ``today``.

    Raises:
        InfeasibleError: No design meets the demand and the target. The message says by how much.
    """
    meant = only_target(target, Target(emissions_cap_t, cut, weight))
    if isinstance(meant, Design):
        return meant
    if meant.sizes is not None:
        return check_design(scenario, meant.sizes, runner=runner)
    with (runner or Runner()).batch() as batch:
        return design_of_target(scenario, meant, batch)


def design_of_target(scenario: Scenario, target: Target, batch: Batch) -> Design:
    """With its baseline."""
    if target.goal is not None:
        # Before the baseline, so that the longer solve gets the worker that is ready.
        batch.solve(scenario, target.goal)
    baseline = Baseline(scenario, batch)
    return baseline.attached_to(meet_target(scenario, target, batch, baseline))


def starting_design(scenario: Scenario, meant: Meant, runner: Runner) -> tuple[Target, Design]:
    """For a study that designs afresh: its target, and the design that meets it, which is not solved again."""
    target = emissions_target(scenario, meant)
    if isinstance(meant, Design):
        return target, replace(presented(meant, scenario), scenario=scenario)
    return target, solve_design(scenario, target=target, runner=runner)


def goal_of_target(scenario: Scenario, meant: Meant, runner: Runner) -> Goal:
    """A target as a cap on tonnes or on capital, for a study that can take it in no other form."""
    target = emissions_target(scenario, meant or Target())
    return target.goal or goal_in_tonnes(starting_design(scenario, meant, runner)[1])


def meet_target(scenario: Scenario, target: Target, batch: Batch, baseline: Baseline | None = None) -> Design:
    """A cut counts from this scenario's own baseline, and a weight between its own ends."""
    if target.cut is not None:
        now = (baseline or Baseline(scenario, batch)).result()
        start = now if isinstance(now, Design) else batch.solve(scenario, Goal()).result()
        design = batch.solve(scenario, Goal(emissions_cap_t=start.emissions_t * (1 - target.cut))).result()
        wording = "The cut is counted from the cheapest design's {start_t:,.0f} t a year."
        return (
            design if start is now else design.noting(note("cut_origin", wording, start_t=start.emissions_t))
        )
    if target.renewable_share is not None:
        return with_renewable_share(
            scenario, target.renewable_share, batch, baseline or Baseline(scenario, batch)
        )
    if target.min_npv is not None:
        return cleanest_with_npv(scenario, target.min_npv, batch, baseline or Baseline(scenario, batch))
    if not target.weight:
        return batch.solve(scenario, target.goal or Goal()).result()
    ceiling_of(scenario)
    goals = [Goal(), Goal("cleanest")] if target.weight < 1 else [Goal("cleanest")]
    futures = [batch.solve(scenario, goal) for goal in goals]
    ends = [future.result() for future in futures]
    if len(ends) == 1 or not spans_emissions(*ends):
        return ends[0]
    return batch.solve(scenario, goal_between(ends[0], ends[1], target.weight)).result()
