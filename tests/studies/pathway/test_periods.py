import math

import pytest
from pytest import approx

from hres_core import InfeasibleError, InputError, UnboundedError, change_scenario, load_scenario
from hres_core.scenario.schema import inputs_key
from hres_core.studies.pathway.horizon import horizon_of
from tests.networks import GRID, network, solved
from tests.studies.pathway.plans import DAILY_BATTERY, ONE_DAY, STEADY, SUN, built, pathway, planned, sizes

GROWS = {"key": "components.load.scale", "values": {2030: 1, 2032: 1.5}, "between": "step"}


def test_a_case_worked_by_hand_matches_to_the_cent():
    """10 MW, then 15. The plant lasts three years, gets a tenth cheaper each year and is capped at 12 MW."""
    plant = {**STEADY, "life_years": 3, "upkeep_share": 0.02, "max_size": 12}
    scenario = pathway(
        {"plant": plant, "grid": GRID},
        [2030, 2032],
        2033,
        rate=0.1,
        scenario={"economics": {"carbon_price": 20}},
        trajectories=[
            GROWS,
            {"key": "components.plant.capex", "yearly_change": -0.1},
            {"key": "components.grid.price", "values": {2030: 100, 2033: 130}},
        ],
        equipment=[{"name": "plant", "max_build": 10}],
        ending="nothing",
    )
    plan = planned(scenario).plan
    # In 2032 a new MW costs 810,000. Keeping an old one costs its replacement in 2033, 729,000 / 1.1.
    assert built(plan, "plant") == approx([10, 2])
    assert plan.replaced(1) == approx({"plant": 10})
    equipment = 10_000_000 + 2 * 810_000 / 1.1**2 + 10 * 729_000 / 1.1**3
    upkeep = 200_000 / 1.1 + 180_000 / 1.1**2 + 194_400 / 1.1**3 + 174_960 / 1.1**4
    grid = 26_280 * (120 + 10) / 1.1**3 + 26_280 * (130 + 10) / 1.1**4
    assert plan.present_cost == approx(equipment + upkeep + grid, abs=0.005)
    assert plan.cumulative("emissions") == approx(2 * 13_140)
    assert plan.spending([2033]) == approx(
        {"replacement": 7_290_000, "upkeep": 174_960, "energy": 3_416_400, "carbon": 262_800}
    )


@pytest.mark.parametrize(
    ("economics", "last_year"),
    [({}, 2036), ({"mine_life_years": 13, "salvage_share": 0.4}, None), ({"discount_rate": 0}, 2054)],
)
def test_one_period_with_nothing_changing_is_the_single_design(economics, last_year):
    sun = {**SUN, "whole_units": True, "unit_size": 3, "fixed_capex": 500_000, "upkeep_share": 0.01}
    battery = {**DAILY_BATTERY, "charge_efficiency": 0.9, "power": {"capex": 100, "life_years": 7}}
    parts = {"pv": sun, "battery": battery, "grid": {**GRID, "contract_charge": 5}}
    periods = [{"year": 2030, "emissions_cap_t": 9000}]
    scenario = pathway(parts, periods, last_year, rate=0.07, scenario={"economics": economics})
    design, plan = solved(scenario, cap=9000), planned(scenario).plan
    assert design.capacities["battery"] > 50
    assert plan.capacities(0) == approx(design.capacities, rel=1e-6)
    rate = scenario.economics.discount_rate
    annuities = sum((1 + rate) ** -year for year in range(1, len(plan.horizon.years) + 1))
    assert plan.present_cost == approx(design.annual_cost * annuities, rel=1e-8)


def test_without_a_pathway_section_the_plan_says_so_and_is_the_single_design():
    scenario = network({"pv": {**SUN, "degradation": 0.01}, "grid": GRID}, time=ONE_DAY)
    plan = planned(scenario).plan
    assert "no pathway section" in plan.horizon.notes[0]
    assert plan.capacities(0) == approx(solved(scenario).capacities)


def test_falling_battery_prices_and_a_late_cap_defer_the_battery():
    parts = {"pv": SUN, "battery": {**DAILY_BATTERY, "capex": 600, "life_years": 15}, "grid": GRID}
    periods = [2030, 2035, {"year": 2040, "emissions_cap_t": 0}]

    def batteries(factor):
        path = {"key": "components.battery.capex", "factors": {2035: 1, 2040: factor}}
        return built(planned(pathway(parts, periods, rate=0.07, trajectories=[path])).plan, "battery")

    assert batteries(0.5) == approx([0, 0, 120])
    assert batteries(5) == approx([0, 120, 0])


def test_nothing_runs_before_it_arrives_or_after_it_retires():
    old = {"kind": "source", "availability": 1, "existing_size": 4, "size": 4}
    timing = [
        {"name": "old", "retires_in": 2035},
        {"name": "plant", "lead_time_years": 3, "builds": {2035: 6}},
    ]
    found = planned(
        pathway({"old": old, "plant": STEADY, "grid": GRID}, range(2030, 2050, 5), equipment=timing)
    )
    output = {
        name: [design.dispatch[f"{name}.flow.electricity"].max() for design in found.designs]
        for name in ("old", "plant", "grid")
    }
    assert output == {"old": [4, 0, 0, 0], "plant": approx([0, 6, 6, 0]), "grid": approx([6, 4, 4, 10])}
    assert [found.plan.retired(period) for period in (1, 2, 3)] == [{"old": 4}, {}, approx({"plant": 6})]
    assert found.plan.investment([2032]) == approx(6_000_000)


def test_a_lead_time_holds_back_what_would_pay_at_once():
    timing = [{"name": "pl*", "lead_time_years": 1}]
    assert sizes(
        planned(pathway({"plant": STEADY, "grid": GRID}, [2030, 2035], equipment=timing)).plan, "plant"
    ) == [0, 10]


def test_a_project_arrives_in_thirds_and_blocks_other_starts():
    parts, years = {"plant": STEADY, "grid": GRID}, range(2030, 2036)
    heavy = {"load": [200]}
    timing = {"name": "plant", "phases": 3, "max_build": 90}
    plan = planned(pathway(parts, years, scenario=heavy, equipment=[timing])).plan
    assert sizes(plan, "plant") == approx([30, 60, 90, 120, 150, 180])
    with pytest.raises(InfeasibleError):
        planned(pathway(parts, years, scenario=heavy, equipment=[timing | {"builds": {2030: 90, 2032: 9}}]))


def test_the_last_of_45_periods_repeats_for_ever():
    scenario = pathway(
        {"grid": GRID}, range(2000, 2045), rate=0.03, ending="perpetuity", costs_fall="year_start"
    )
    assert horizon_of(scenario).weight(2044) == approx(9.3514, abs=5e-5)


def test_a_perpetuity_pays_for_every_replacement():
    plan = planned(
        pathway({"plant": {**STEADY, "upkeep": 10}}, [2030], 2033, rate=0.1, ending="perpetuity")
    ).plan
    assert plan.present_cost == approx(10e6 / (1 - 1.1**-10) + 100_000 / 0.1, abs=0.005)


def test_each_vintage_fades_with_its_own_age():
    plan = planned(pathway({"plant": {**STEADY, "degradation": 0.1}}, [2030, 2031, 2032], rate=0.1)).plan
    assert built(plan, "plant") == approx([10, 1, 1])


def test_running_costs_rise_with_age_and_the_youngest_runs_first():
    engine = {"kind": "converter", "input": "diesel", "output": "electricity", "input_per_output": 1}
    parts = {"fuel": {"kind": "supply", "carrier": "diesel"}}
    parts["engine"] = engine | {"capex": 1, "life_years": 20, "variable_cost": 10}
    timing = {"name": "engine", "running_cost_by_age": {5: 3}, "builds": {2030: 10, 2035: 4}}
    plan = planned(pathway(parts, [2030, 2035], equipment=[timing])).plan
    assert [plan.running_cost(2030), plan.running_cost(2035)] == approx([876_000, 8760 * (4 * 10 + 6 * 30)])


def test_plant_is_retired_early_when_demand_falls_only_if_that_is_allowed():
    falls = {"key": "load.scale", "values": {2030: 1, 2035: 0.4}}
    keys = {"trajectories": [falls], "ending": "nothing"}
    parts = {"plant": {**STEADY, "upkeep": 10}}
    assert sizes(planned(pathway(parts, [2030, 2035], **keys)).plan, "plant") == approx([10, 4])
    assert sizes(planned(pathway(parts, [2030, 2035], early_retirement=False, **keys)).plan, "plant") == [
        10,
        10,
    ]


def test_a_fixed_cost_makes_one_purchase_of_two():
    def purchases(fixed):
        parts = {"plant": {**STEADY, "fixed_capex": fixed}}
        return built(
            planned(pathway(parts, [2030, 2032], 2039, rate=0.1, trajectories=[GROWS])).plan, "plant"
        )

    assert purchases(100_000) == approx([10, 5])
    assert purchases(5_000_000) == approx([15, 0])


def test_capital_budgets_hold_by_period_and_in_all():
    periods = [{"year": 2030, "capital_budget": 3e6}, 2035]
    plan = planned(pathway({"plant": STEADY, "grid": GRID}, periods, rate=0.05, capital_budget=8e6)).plan
    assert built(plan, "plant") == approx([3, 5])
    assert set(plan.binding_limits) == {"the capital budget from 2030", "the capital budget"}


def test_a_carbon_budget_is_spent_early():
    clean = {"kind": "supply", "price": 150}
    plan = planned(
        pathway({"grid": GRID, "clean": clean}, [2030, 2035], rate=0.05, carbon_budget_t=250_000)
    ).plan
    assert [plan.in_year("emissions", year) for year in (2030, 2035)] == approx([43_800, 6200])


def test_a_cap_holds_in_the_dirtiest_year_and_prices_its_last_tonne():
    parts, periods = (
        {"grid": GRID, "clean": {"kind": "supply", "price": 150}},
        [{"year": 2030, "emissions_cap_t": 6000}],
    )
    assert planned(pathway(parts, periods, rate=0.05)).designs[0].marginal_abatement_cost == approx(
        100, rel=1e-3
    )
    dirtier = {"key": "components.grid.emission_factor", "values": {2030: 500, 2032: 600, 2034: 100}}
    plan = planned(pathway(parts, periods, 2034, trajectories=[dirtier])).plan
    assert [plan.in_year("emissions", year) for year in (2030, 2032)] == approx([5000, 6000])


def test_the_logistic_curve_gives_the_published_demand():
    """Cárdenas (2023): 66,100 t a year at the start, and 124,500 after 15 years."""
    (demand,) = horizon_of(load_scenario("biobio-hydrogen")).courses
    assert [8760 * demand.at(year) for year in (2025, 2040)] == approx([66_100, 124_500], rel=1e-3)


def test_what_cannot_be_met_names_its_period():
    small = {"plant": {**STEADY, "max_size": 12}}
    with pytest.raises(InfeasibleError, match=r"(?s)period from 2032.*26,280 MWh.*components.plant.max_size"):
        planned(pathway(small, [2030, 2032], trajectories=[GROWS]))
    with pytest.raises(InfeasibleError, match=r"cap from 2032.*least that can be reached is 13,140"):
        planned(
            pathway(
                small | {"grid": GRID}, [2030, {"year": 2032, "emissions_cap_t": 10}], trajectories=[GROWS]
            )
        )
    sale = {"kind": "supply", "direction": "sell", "price": 500}
    with pytest.raises(UnboundedError, match=r"components.sale.max_rate"):
        planned(pathway({"plant": STEADY, "sale": sale}, [2030, 2032]))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"periods": [{"year": 2035}, {"year": 2030}]}, "rising order"),
        (
            {"trajectories": [{"key": "components.plant.capx", "yearly_change": 0.1}]},
            "mean components.plant.capex",
        ),
        (
            {"trajectories": [{"key": "economics.discount_rate", "yearly_change": 0.1}]},
            "not a number that can",
        ),
        ({"trajectories": [{"key": "components.plant.max_size", "yearly_change": 0.1}]}, "is empty"),
        ({"trajectories": [GROWS, GROWS]}, "has a trajectory already"),
        ({"trajectories": [{"key": "components.plant.capex", "values": {2030: 5, 2040: -5}}]}, "in 2036"),
        ({"trajectories": [{"key": "load.scale"}]}, "exactly one"),
        ({"equipment": [{"name": "plnt", "phases": 2}]}, "mean plant"),
        ({"equipment": [{"name": "plant", "builds": {2031: 2}}]}, "no period begins in 2031"),
        ({"equipment": [{"name": "plant", "builds": {2030: 2}, "lead_time_years": 1}]}, "ordered in 2029"),
        ({"equipment": [{"name": "plant", "retires_in": 2035}]}, "no existing capacity"),
        ({"ending": "perpetuity"}, "need a discount rate"),
    ],
)
def test_bad_settings_are_refused_with_a_remedy(settings, words):
    scenario = pathway({"plant": STEADY}, [2030, 2035])
    with pytest.raises(InputError, match=words):
        horizon_of(change_scenario(scenario, {f"pathway.{key}": value for key, value in settings.items()}))


def test_a_plan_may_not_outlast_the_mine():
    with pytest.raises(InputError, match="ends with 2034"):
        horizon_of(pathway({"plant": STEADY}, [2030, 2035], scenario={"economics": {"mine_life_years": 5}}))


def test_the_pathway_does_not_change_a_single_design():
    scenario = pathway({"plant": STEADY}, [2030, 2032], trajectories=[GROWS])
    assert inputs_key(scenario) == inputs_key(change_scenario(scenario, {"pathway": None}))
    assert math.isclose(solved(scenario).capacities["plant"], 10)
