import pytest

import hres_core as hres
from tests.networks import GRID, PV, network
from tests.studies.sites import BEST, shown, site


def test_tornado_by_hand(runner):
    keys = ["components.pv.capex", "components.load.scale", "components.grid.price"]
    result = hres.tornado(site(), keys=keys, runner=runner)
    assert [bar.lever.label for bar in result.bars] == ["Demand", "grid price", "pv capex"]
    found = [
        outcome.annual_cost - BEST
        for bar in result.bars
        for end in (bar.low, bar.high)
        for outcome in (end.reoptimised, end.held)
    ]
    # Held fixed, less demand saves only the night's power, and more is all bought.
    demand = [-976_000, -876_000, 976_000, 1_752_000]
    prices = [-876_000] * 2 + [876_000] * 2 + [-100_000] * 2 + [100_000] * 2
    assert found == pytest.approx(demand + prices, abs=10)
    # The fixed PV saves 43,800 MWh for 20 years, at 80 or at 120.
    assert "most: grid price (35 M USD)" in shown(result).summary[0]


@pytest.mark.parametrize(
    ("components", "costs"),
    [
        ({"grid": GRID, "pv": PV | {"curtailable": False}}, [5_280_000, 5_480_000]),
        ({"pv": PV | {"curtailable": False, "availability": {"values": [1]}}}, [900_000, 1_100_000]),
    ],
)
def test_a_source_that_cannot_be_curtailed_still_runs_when_held_at_its_own_size(runner, components, costs):
    # 10 MW: 500,000 a year, and as much in upkeep, which moves. A grid sells the night's 43,800 MWh at 100.
    scenario = hres.change_scenario(network(components), {"components.pv.upkeep": 50})
    (bar,) = hres.tornado(scenario, keys=["components.pv.upkeep"], runner=runner).bars
    assert [end.held.annual_cost for end in (bar.low, bar.high)] == pytest.approx(costs, abs=10)


def test_a_held_design_pays_for_the_tonnes_that_it_misses(runner):
    scenario = site(sensitivity={"emissions_cap_t": 21_900, "excess_price": 40})
    result = hres.tornado(scenario, keys=["components.load.scale"], runner=runner)
    (bar,) = result.bars
    assert isinstance(bar.high.reoptimised, hres.InfeasibleError)
    assert (bar.low.held.excess_t, bar.high.held.excess_t) == pytest.approx((0, 8760), abs=0.1)
    assert shown(result).tables[0].iloc[1]["Change in annual cost, fixed (M USD)"] == pytest.approx(
        1.752 + 8760 * 40 / 1e6, 1e-4
    )


def test_an_end_at_which_the_baseline_cannot_run_says_why_it_has_no_npv(runner):
    # 11 MW of grid cannot carry 12 MW.
    scenario = site({"grid": GRID | {"max_rate": 11}, "pv": PV | {"availability": {"values": [0.5]}}})
    section = shown(hres.tornado(scenario, keys=["components.load.scale"], runner=runner))
    assert "one way only" in section.summary[0]
    assert any(text.startswith("Demand at 120 %: there is no NPV") for text in section.cautions)
