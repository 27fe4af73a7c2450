import pytest

from hres_core.errors import InfeasibleError
from hres_core.report.dispatch_rules import asset_duties
from tests.networks import BATTERY, GRID, HOURS, PV, network, solved

FUEL = {"kind": "supply", "carrier": "diesel", "price": 1, "emission_factor": 2.7}
ENGINE = {
    "kind": "converter",
    "input": "diesel",
    "output": "electricity",
    "input_per_output": 240,
    "idle_input": 20,
    "min_load": 0.3,
    "spinning": True,
    "capex": 800,
    "life_years": 20,
}


def test_fuel_at_part_load_by_hand():
    # 16 MW spin and give 10: 240 L/MWh * 10 MW + 20 L/h/MW * 16 MW = 2,720 L/h.
    design = solved(network({"fuel": FUEL, "engine": ENGINE}, reserve={"min_running_mw": 16}))
    assert design.dispatch["fuel.flow.diesel"].to_numpy() == pytest.approx(2720)
    assert design.total("scope1") == pytest.approx(2720 * HOURS * 2.7 / 1000)


@pytest.mark.parametrize(("unit", "price"), [("L", 1), ("m3", 1000), ("GJ", 1 / (0.00995 * 3.6))])
def test_fuel_costs_the_same_in_any_unit(unit, price):
    design = solved(network({"fuel": {**FUEL, "price": price, "price_per": unit}, "engine": ENGINE}))
    assert design.costs["fuel.fuel"] == pytest.approx(2600 * HOURS)


def test_minimum_load_displaces_sun():
    design = solved(
        network({"fuel": FUEL, "engine": ENGINE, "pv": {**PV, "size": 10}}, reserve={"min_running_mw": 5})
    )
    assert design.dispatch["pv.curtailed"].max() == pytest.approx(1.5)


@pytest.mark.parametrize("solver", ["auto", "piqp"])
def test_whole_units_at_altitude_with_a_spare(solver):
    # At 4,000 m a 3 MW set gives 70 %, 2.1 MW: five carry 10 MW, and one is spare.
    engine = {**ENGINE, "unit_size": 3, "whole_units": True, "spare_units": 1, "derating_per_1000_m": 0.1}
    design = solved(network({"fuel": FUEL, "engine": engine}, site={"elevation_m": 4000}), solver=solver)
    assert (design.unit_counts, design.capacities) == ({"engine": 6}, {"engine": 18})
    assert design.marginal_abatement_cost is None
    assert design.gap <= 0.01


def test_reserve_covers_load_and_sun_from_running_units():
    parts = {"fuel": FUEL, "engine": ENGINE, "pv": {**PV, "size": 4, "reserve_share": 0.5}}
    running = solved(network(parts, reserve={"load_share": 0.1})).dispatch["engine.running"]
    assert running.iloc[:2].tolist() == pytest.approx([10 + 1, 6 + 1 + 2])


@pytest.mark.parametrize(
    ("battery", "held_mw"), [({"size": 100, "duration_h": 50}, 2), ({"size": 0.5, "duration_h": 0.1}, 1)]
)
def test_a_batterys_reserve_is_within_its_power_and_its_charge(battery, held_mw):
    parts = {"fuel": FUEL, "engine": ENGINE, "battery": {**BATTERY, **battery}}
    design = solved(network(parts, reserve={"load_share": 0.3, "duration_minutes": 30}))
    assert design.dispatch["engine.running"].mean() == pytest.approx(13 - held_mw)
    assert "reserve" in dict(asset_duties(design))["battery"]


def test_reserve_that_nothing_can_hold_is_named():
    with pytest.raises(InfeasibleError, match="Spinning reserve is short in 8,760 hours"):
        solved(network({"grid": GRID}, reserve={"load_share": 0.1}))


def test_unserved_energy_at_a_price():
    load = {"kind": "demand", "unserved_price": 1000}
    design = solved(network({"load": load, "grid": {**GRID, "max_rate": 8}}))
    assert design.costs["load.unserved"] == pytest.approx(2 * HOURS * 1000)
