"""Smaller steps, the targets that are sought, and the design that is selected after a solve.

On the sunny mine, a MW of PV costs 1 M, is 5 % of the load, and saves 262,800 a year for 20 years.
"""

import pytest

import hres_core as hres
from hres_core import Target
from hres_core.design.break_even import break_even_price
from tests.in_process import InProcess
from tests.sunny_mine import sunny_mine

RUNNER = InProcess()
NPV_OF_A_MW = 20 * 262_800 - 1_000_000


def near(value):
    return pytest.approx(value, rel=1e-4, abs=1e-3)


def design(target, changes=None):
    return hres.solve_design(sunny_mine(changes), target=target, runner=RUNNER)


def test_the_steps_take_a_quarter_a_half_and_three_quarters_of_the_capital():
    front = hres.solve_front(sunny_mine(), 2, runner=RUNNER)
    assert [step.capital_cost for step in front.steps] == near([2.5e6, 5e6, 7.5e6])
    assert [step.renewable_share for step in front.steps] == near([0.125, 0.25, 0.375])
    for step in front.steps:
        case = hres.business_case(step)
        assert case.npv == near(step.capacities["pv"] * NPV_OF_A_MW)
        assert (1 - (1 + case.irr) ** -20) / case.irr == near(1_000_000 / 262_800)


def test_there_are_no_steps_towards_a_design_that_builds_nothing():
    assert hres.solve_front(sunny_mine({"components.grid.price": 5}), 2, runner=RUNNER).steps == ()


def test_budgets_that_buy_the_same_whole_units_give_one_step_and_a_note():
    units = {"components.pv.unit_size": 5, "components.pv.whole_units": True}
    front = hres.solve_front(sunny_mine(units), 2, runner=RUNNER)
    assert [step.capacities["pv"] for step in front.steps] == near([5])
    assert any("3 smaller budgets gave 1 distinct step" in note for note in front.notes)


@pytest.mark.parametrize(("share", "pv", "battery"), [(0.3, 6, 0), (0.5, 10, 0), (0.8, 16, 72)])
def test_a_renewable_share_is_met_from_either_side_of_the_cheapest_design(share, pv, battery):
    assert design(Target(renewable_share=share)).capacities == near({"pv": pv, "battery": battery})


def test_a_share_out_of_reach_gives_the_nearest_and_a_warning():
    nearest = design(Target(renewable_share=0.9), {"components.battery.enabled": False})
    assert nearest.renewable_share == near(0.5)
    assert "missed_target" in [notice.code for notice in nearest.cautions]


def test_the_cleanest_design_that_still_pays():
    # The cheapest saves 2,128,000 a year, and each tenth of the night then costs 267,200.
    found = design(Target(min_npv=0))
    assert found.emissions_t == pytest.approx(17_520 * (1 - 2_128_000 / 2_672_000), rel=0.02)
    assert hres.business_case(found).npv >= 0
    with pytest.raises(hres.InfeasibleError, match=r"The cheapest design has 42\.6 M USD"):
        design(Target(min_npv=5e7))


@pytest.mark.parametrize(
    ("target", "name"),
    [
        (None, "Design 1"),
        (Target(cut=0.75), "Design 2"),
        (Target(renewable_share=0.25), "Step 2"),
        (Target(cut=0.6), "Your target"),
    ],
)
def test_a_solve_selects_the_design_of_the_target(target, name):
    assert hres.solve_project(sunny_mine(), 3, target=target, runner=RUNNER).selected_name == name


def test_the_best_npv_is_not_the_cheapest_design_where_prices_rise():
    # At 8 % a year the mean price is 2.47 times the first year's, which pays for the whole battery.
    assert (
        hres.solve_project(sunny_mine({"finance.energy_escalation": 0.08}), 3, runner=RUNNER).selected_name
        == "Design 3"
    )


@pytest.mark.parametrize("price", [60, {"values": [40] * 6 + [60] * 12 + [80] * 6}])
def test_the_break_even_price(price):
    # PV costs 50,000 a year for 4,380 MWh. The varying price is 60 by day, and on average.
    found = break_even_price(design(None, {"components.grid.price": price}))
    assert (found.assumed, found.break_even) == near((60, 50_000 / 4_380))
    assert (found.unit, found.pays_above, found.is_average) == ("USD/MWh", True, price != 60)
