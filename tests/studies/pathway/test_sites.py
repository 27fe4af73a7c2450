from dataclasses import replace

import pytest
from pytest import approx

from hres_core import InfeasibleError, InputError, add_technology, business_case, make_scenario
from hres_core.report import files, tables
from hres_core.report.contents import Contents
from hres_core.resources.profiles import make_profiles
from tests.networks import GRID, network, solved
from tests.studies.pathway.plans import ONE_DAY, STEADY, pathway, planned, sizes

# A MW delivered costs 100,000 a year on the hill and 200,000 on the plain.
PARTS = {
    "high": {**STEADY, "site": "hill", "land_ha": 2},
    "low": {**STEADY, "site": "plain", "availability": 0.5},
}


def sites(opening_cost, land_ha=None):
    hill = {
        "name": "hill",
        "label": "Hill",
        "opening_cost": opening_cost,
        "life_years": 10,
        "land_ha": land_ha,
    }
    return [hill, {"name": "plain"}]


@pytest.mark.parametrize(
    ("opening_cost", "land_ha", "high_mw", "annual_cost"),
    [(9e6, None, 10, 1.9e6), (11e6, None, 0, 2e6), (3e6, 8, 4, 1.9e6), (5e6, 8, 0, 2e6)],
)
def test_a_site_is_opened_only_if_it_pays_and_keeps_to_its_land(opening_cost, land_ha, high_mw, annual_cost):
    design = solved(network(PARTS, time=ONE_DAY, sites=sites(opening_cost, land_ha)))
    assert design.capacities["high"] == approx(high_mw)
    assert design.annual_cost == approx(annual_cost)
    assert ("sites.0.land_ha" in design.binding_limits) == (high_mw == 4)


def test_a_supply_with_no_size_also_needs_its_site_opened():
    parts = {"grid": GRID, "far": {**GRID, "price": 90, "site": "hill"}}
    assert solved(network(parts, time=ONE_DAY, sites=sites(8e6))).annual_cost == approx(7_884_000 + 800_000)
    assert solved(
        network(parts, time=ONE_DAY, sites=sites(9e6), solving={"gap": 1e-6})
    ).annual_cost == approx(8_760_000)


def test_a_site_where_something_stands_is_open_already():
    parts = PARTS | {"high": PARTS["high"] | {"existing_size": 1}}
    assert solved(network(parts, time=ONE_DAY, sites=sites(1e9))).annual_cost == approx(900_000)


def test_too_little_land_is_named():
    with pytest.raises(InfeasibleError, match=r"the land at Hill \(sites.0.land_ha\)"):
        solved(network({"high": PARTS["high"]}, time=ONE_DAY, sites=sites(1, 8)))


def test_the_opening_is_in_every_total():
    today = solved(network({"grid": GRID}, time=ONE_DAY))
    design = solved(network(PARTS | {"grid": GRID}, time=ONE_DAY, sites=sites(9e6)))
    design = replace(design, today=today)
    assert tables.sizes(design).iloc[:, -1].tolist() == approx([10e6, 0, 9e6, 19e6])
    assert tables.cost_by_asset(design).loc["Opening Hill"].iloc[-1] == approx(900_000)
    assert business_case(design) is not None
    assert b"Opening Hill" in files.html_report(Contents(design))
    assert files.excel_report(Contents(design))


def test_a_site_is_opened_once_and_when_it_is_needed():
    parts = PARTS | {"low": PARTS["low"] | {"availability": 1, "max_size": 10}}
    grows = {"key": "load.scale", "values": {2030: 1, 2032: 1.5}}
    scenario = pathway(
        parts,
        [2030, 2032, 2034],
        rate=0.1,
        scenario={"sites": sites(2e6)},
        trajectories=[grows],
        ending="nothing",
    )
    plan = planned(scenario).plan
    assert [plan.sites_open(period) for period in range(3)] == [
        ["plain"],
        ["hill", "plain"],
        ["hill", "plain"],
    ]
    assert sizes(plan, "high") == approx([0, 5, 5])
    assert plan.present_cost == approx(10e6 + 7e6 / 1.21, abs=0.005)


def test_each_site_has_its_own_weather_and_a_stand_in_is_declared():
    def site(name, wind):
        weather = {"modelled": {"mean_wind_m_s": wind}}
        return {"name": name, "latitude": -37, "longitude": -73, "elevation_m": 0, "weather": weather}

    parts = {name: {"technology": "wind", "site": name, "whole_units": False} for name in ("calm", "windy")}
    parts = {f"wind_{name}": part for name, part in parts.items()}
    scenario = network(parts | {"grid": GRID}, step_minutes=1440, sites=[site("calm", 4), site("windy", 9)])
    series = make_profiles(scenario).series
    assert series["wind_windy.availability"].mean() > 3 * series["wind_calm.availability"].mean() > 0
    assert "weather is modelled" in solved(scenario).inputs.cautions[0].message


def test_faults_name_the_site():
    with pytest.raises(InputError, match=r"components.high.site: there is no site hill"):
        network(PARTS, sites=[{"name": "plain"}])
    with pytest.raises(InputError, match=r"sites.2.name"):
        network(PARTS, sites=[*sites(0), {"name": "low"}])
    with pytest.raises(InputError, match=r"sites.0.latitude"):
        make_profiles(
            network(
                {"pv": {"technology": "pv", "site": "a"}}, sites=[{"name": "a", "weather": {"modelled": {}}}]
            )
        )


@pytest.mark.parametrize(
    ("technology", "direct_kwh", "capex_per_kg_h"),
    [("alkaline", 57.7, 58_157), ("pem", 57.7, 63_473), ("solid_oxide", 46.7, 97_570)],
)
def test_a_kilogram_takes_the_published_electricity(technology, direct_kwh, capex_per_kg_h):
    """Cárdenas (2023): 57.7 kWh directly, and 60.74 through the tank."""
    day, night = [1] * 12 + [0] * 12, [0] * 12 + [1] * 12

    def design(hours):
        parts = {
            "sales": {"technology": "hydrogen_demand", "profile": {"values": hours}},
            "grid": GRID,
            "tank": {"kind": "store", "carrier": "hydrogen", "discharge_efficiency": 0.95},
            "stack": {"technology": f"{technology}_electrolyser", "availability": {"values": day}},
        }
        return solved(
            add_technology(
                make_scenario({"format": 1, "time": ONE_DAY, "components": parts}), "hydrogen_compressor"
            )
        )

    direct, stored = design(day), design(night)
    assert direct.quantities["grid.flow"] / 4380 == approx(direct_kwh)
    assert stored.quantities["grid.flow"] / 4380 == approx(60.74 * direct_kwh / 57.7, abs=0.005)
    assert direct.ledger.amounts("investment", direct.quantities)["stack.capital"] / 1000 == approx(
        capex_per_kg_h, abs=1
    )
