"""What every study must agree about, for one mine. Each difference is a share of the design's annual spending."""

from dataclasses import dataclass

import hres_core as hres
from hres_core.design.target import goal_in_tonnes
from hres_core.model.ledger import annuity
from tests.in_process import InProcess

# The solvers' own tolerance, where a design has no gap.
NOISE = 2e-4
# Operation and the rules may be cheaper by this much: they open the year with charge that they did not buy.
MAY_BEAT_BY = 0.003
SAME_SHARE = 0.005


@dataclass(frozen=True)
class Comparison:
    name: str
    difference: float
    allowed: float

    @property
    def holds(self):
        return self.difference <= self.allowed


def compare(mine):
    scenario, runner = mine.scenario, InProcess()
    design = hres.solve_design(scenario, target=mine.target, runner=runner)
    spent, goal = sum(map(abs, design.costs.values())), goal_in_tonnes(design)
    # A gap that only the bound has, as with a paying sale, is no licence to disagree.
    within = max(min(design.gap or 0.0, scenario.solving.gap), NOISE)
    per_tonne = design.marginal_abatement_cost or 0.0

    def saving(cost, emissions_t):
        return (design.annual_cost - cost + per_tonne * (design.emissions_t - emissions_t)) / spent

    def same(name, cost, gap=0.0):
        return Comparison(
            name, abs(design.annual_cost - cost) / spent, max(within, min(gap or 0.0, scenario.solving.gap))
        )

    if goal.emissions_cap_t is None:
        yield same(
            "own sizes given back", hres.check_design(scenario, design.capacities, runner=runner).annual_cost
        )
        if design.today is not None:
            yield Comparison("no dearer than the baseline", saving(design.today.annual_cost, 0.0), NOISE / 10)
    yield same("the design evaluated", hres.evaluate(scenario, design, runner=runner).design.annual_cost)

    plan, economics = hres.solve_pathway(scenario, target=design, runner=runner), scenario.economics
    yearly = plan.present_cost * annuity(economics.discount_rate, economics.mine_life_years)
    # A plan also carries the load in its plant's oldest year, which may take a little more.
    yield same("one-period pathway", yearly, scenario.solving.gap)

    swing = hres.tornado(scenario, target=design, change=1e-6, keys=[mine.price_key], runner=runner)
    yield same("tornado's centre", swing.design.annual_cost)
    # It chooses its contracts afresh, and one that was sized on typical days may be a little too large.
    refitted = scenario.solving.gap if design.full_year else 0.0
    yield same("tornado's fixed design at the centre", swing.bars[0].low.held.annual_cost, refitted)

    operated = hres.operate(scenario, target=design, runner=runner).operated
    if not operated.failures:
        yield Comparison(
            "operation does not beat it", saving(operated.annual_cost, operated.emissions_t), MAY_BEAT_BY
        )
    study = hres.reliability(
        hres.change_scenario(scenario, {"reliability.weather_years": "recorded"}),
        target=design,
        runner=runner,
    )
    if not study.stress_test.unserved_mwh.any():
        by_rules = saving(study.stress_test.annual_cost[0], study.stress_test.emissions_t[0])
        yield Comparison("the rules do not beat it", by_rules, MAY_BEAT_BY)

    other = hres.solve_design(scenario, target=mine.target, runner=InProcess("highs"))
    yield same("cost by HiGHS", other.annual_cost, other.gap)
    # Within a gap, two searches may rightly stop at different whole units.
    if other.unit_counts == design.unit_counts:
        yield from _other_figures(design, other, spent)


def _other_figures(design, other, spent):
    today_t = design.today.emissions_t if design.today else design.emissions_t
    yield Comparison("emissions by HiGHS", abs(design.emissions_t - other.emissions_t) / today_t, SAME_SHARE)
    yield Comparison(
        "renewable share by HiGHS", abs(design.renewable_share - other.renewable_share), SAME_SHARE
    )
    yield Comparison(
        "capital by HiGHS", abs(design.capital_cost - other.capital_cost) / (10 * spent), SAME_SHARE
    )
    if design.today is not None:
        npvs = [hres.business_case(one).npv for one in (design, other)]
        yield Comparison("NPV by HiGHS", abs(npvs[0] - npvs[1]) / (10 * spent), SAME_SHARE)
