import numpy as np
import pytest

import hres_core as hres
from hres_core.resources.profiles import make_profiles
from hres_core.solve.evaluate import evaluate_plant
from hres_core.solve.evaluation import Terms
from hres_core.solve.stored import design_from_members, design_members
from tests.networks import BATTERY, DAYLIGHT, GRID, PV, imbalance, network, solved

SUMMER = {"name": "summer", "count": 183, "months": [4, 5, 6, 7, 8, 9]}
WINTER = {"name": "winter", "count": 182, "months": [10, 11, 12, 1, 2, 3]}
SUMMER_SUN = {**PV, "availability": {"values": [1] * 24 + [0] * 24}}


def on_days(components, days=(SUMMER, WINTER), load=(10,), **keys):
    return network(components, load, time={"step_minutes": 360, "days": list(days)}, **keys)


def test_given_days_are_weighted_and_laid_on_the_dates_that_suit_them():
    days = [
        {"name": "work", "count": 260, "days": "weekdays"},
        {"name": "rest", "count": 105, "days": "weekends"},
    ]
    design = solved(on_days({"grid": GRID}, days, [10] * 24 + [2] * 24))
    assert design.annual_cost == pytest.approx(2400 * (260 * 10 + 105 * 2))
    bought = design.dispatch["grid.flow.electricity"]
    assert bought.to_numpy() == pytest.approx(np.where(bought.index.day_of_week < 5, 10, 2))
    assert design.full_year is None


def test_counts_must_make_a_year_and_may_make_a_leap_year():
    assert solved(on_days({"grid": GRID}, [SUMMER, {**WINTER, "count": 183}])).annual_cost == pytest.approx(
        8_784_000
    )
    with pytest.raises(hres.InputError, match="stand for 183 days in all"):
        on_days({"grid": GRID}, [SUMMER])


def test_a_day_with_no_weight_sizes_the_plant_and_costs_nothing_to_run():
    grid = {**GRID, "contract_charge": 1, "overuse_price": 500}
    days = [SUMMER, WINTER, {"name": "cold snap", "count": 0, "months": [1]}]
    load = [10] * 48 + [30] * 24
    design = solved(on_days({"grid": grid, "battery": BATTERY}, days, load))
    assert design.costs == pytest.approx({"grid.energy": 8_760_000, "grid.contract": 30 * 12_000})
    with pytest.raises(hres.InfeasibleError, match="on the day cold snap, by up to 10 MW"):
        solved(on_days({"grid": {**GRID, "max_rate": 20}}, days, load))


@pytest.mark.parametrize("losses", [{}, {"charge_efficiency": 0.9, "self_discharge": 1e-4}])
def test_a_seasonal_store_is_sized_as_on_the_full_year(losses):
    parts = {"pv": SUMMER_SUN, "store": {**BATTERY, **losses}}
    design = solved(on_days(parts))
    sun = make_profiles(design.scenario).series["pv.availability"]
    full = solved(network({**parts, "pv": {**PV, "availability": {"values": sun.tolist()}}}))
    assert design.capacities == pytest.approx(full.capacities, rel=0.003)
    assert design.dispatch["store.level"].to_numpy() == pytest.approx(full.dispatch["store.level"], abs=200)
    if not losses:
        assert design.capacities["store"] == pytest.approx(182 * 240)


def test_a_daily_store_carries_nothing_over():
    with pytest.raises(hres.InfeasibleError, match="in 4,368 hours"):
        solved(on_days({"pv": SUMMER_SUN, "store": {**BATTERY, "seasonal": False}}))


@pytest.mark.parametrize("time", [{"days": [SUMMER, WINTER]}, {"typical_days": 2}])
def test_a_years_fuel_comes_in_on_the_ice_road(time):
    parts = {
        "road": {"kind": "supply", "carrier": "diesel", "price": 1, "months": WINTER["months"]},
        "tank": {"kind": "store", "carrier": "diesel", "capex": 1, "life_years": 20},
        "engine": {"kind": "converter", "input": "diesel", "output": "electricity", "input_per_output": 250},
    }
    design = solved(network(parts, time={"step_minutes": 360, **time}))
    assert design.capacities["tank"] == pytest.approx(183 * 24 * 2500)
    assert design.dispatch.loc["2023-04":"2023-09", "road.flow.diesel"].max() == 0


def test_monthly_and_weighted_peaks_are_billed_on_typical_days():
    load = [10] * 18 + [20] * 6 + [10] * 24
    weights = [0] * 12 + [3] * 6 + [1] * 6
    system_peak = {"price": 100, "period": "year", "basis": "average", "months": [7], "hour_weights": weights}
    design = solved(on_days({"grid": {**GRID, "demand_charges": [{"price": 1}, system_peak]}}, load=load))
    assert design.costs["grid.demand_charge"] == pytest.approx(1000 * 6 * 30 + 100_000 * 12.5)


@pytest.fixture(scope="module")
def changeable():
    """Sun whose days differ, with one dark week."""
    daily = np.random.default_rng(0).uniform(0.5, 1, 365)
    daily[100:107] = 0.05
    return {**PV, "availability": {"values": np.outer(daily, DAYLIGHT).ravel().tolist()}}


def test_derived_days_keep_the_means_and_the_extremes(changeable):
    load = np.random.default_rng(1).uniform(8, 12, 1460)
    load[777] = 25
    profiles = make_profiles(network({"pv": changeable}, load, time={"step_minutes": 360, "typical_days": 6}))
    typical = profiles.typical
    year = {
        key: typical.series[key].reshape(-1, 4)[typical.day_of] for key in ("load.demand", "pv.availability")
    }
    assert typical.count <= 8
    for key, values in year.items():
        assert values.mean() == pytest.approx(profiles.series[key].mean(), rel=1e-4)
    assert (year["load.demand"].max(), year["pv.availability"].max(axis=1).min()) == pytest.approx((25, 0.05))


def test_a_design_on_derived_days_is_run_again_on_the_full_year(changeable):
    parts = {"grid": GRID, "pv": changeable, "battery": BATTERY}
    design = solved(network(parts, time={"step_minutes": 360, "typical_days": 2, "extreme_days": False}))
    held = {f"components.{name}.size": size for name, size in design.capacities.items()}
    on_full_year = solved(hres.change_scenario(network(parts), held))
    assert design.to_dict()["full_year"] == pytest.approx(
        {"annual_cost": on_full_year.annual_cost, "emissions_t": on_full_year.emissions_t, "problem": None}
    )
    assert design.annual_cost == pytest.approx(on_full_year.annual_cost)
    assert imbalance(design, "electricity") < 1e-6
    assert design_from_members(design.scenario, design_members(design)).to_dict() == design.to_dict()


def test_a_design_that_would_fail_on_the_full_year_is_given_what_it_needs(changeable):
    time = {"step_minutes": 360, "typical_days": 1, "extreme_days": False}
    scenario = network({"pv": changeable, "battery": BATTERY}, time=time)
    design = solved(scenario)
    assert design.full_year.problem is None and "hourly_additions" in [one.code for one in design.cautions]
    assert not evaluate_plant(scenario, design, Terms.of(design)).shortfalls


def test_a_cap_is_met_on_the_full_year(changeable):
    time = {"step_minutes": 360, "typical_days": 1, "extreme_days": False}
    design = solved(network({"grid": GRID, "pv": changeable, "battery": BATTERY}, time=time), cap=100)
    assert design.dispatch["grid.flow.electricity"].sum() * 6 * 0.5 == pytest.approx(100, rel=1e-4)
