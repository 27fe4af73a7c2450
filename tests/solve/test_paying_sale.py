"""Where a sale pays more than a purchase, cost is not convex in the sizes."""

import pytest
from pytest import approx

from hres_core import change_scenario
from tests.networks import network, solved

SIX_HOURS = {"values": [0] * 6 + [1] * 6 + [0] * 12}


def site(capex, sale_price=80, **pv):
    """A MW of PV gives 2,190 MWh. The first ten save 109,500 each, and any more earn 175,200."""
    plant = {
        "kind": "source",
        "availability": SIX_HOURS,
        "capex": capex,
        "life_years": 20,
        "max_size": 40,
        **pv,
    }
    sale = {"kind": "supply", "direction": "sell", "price": sale_price}
    return network({"grid": {"kind": "supply", "price": 50}, "sale": sale, "pv": plant})


@pytest.mark.parametrize("solver", ["piqp", "highs"])
@pytest.mark.parametrize("units", [{}, {"unit_size": 4, "whole_units": True}])
@pytest.mark.parametrize(("capex", "pv_mw", "cost"), [(3400, 0, 4_380_000), (3000, 40, 4_029_000)])
def test_the_best_of_the_two_ends_is_found(capex, pv_mw, cost, units, solver):
    design = solved(site(capex, **units), solver=solver)
    assert (design.capacities["pv"], design.annual_cost) == approx((pv_mw, cost), abs=1e-3, rel=1e-5)


def test_an_optimum_between_the_ends_is_found():
    """Sales pay 200 in January and nothing otherwise. Ten MW pay for themselves, and no more do."""
    design = solved(site(2000, {"values": [200] + [0] * 11}))
    assert (design.capacities["pv"], design.annual_cost) == approx((10, 3_285_000 + 1_000_000), rel=1e-5)


def test_plant_that_pays_only_by_reselling_is_left_out_while_other_plant_is_kept():
    scenario = site(3400)
    night = {
        "kind": "source",
        "availability": {"values": [1] * 6 + [0] * 18},
        "capex": 1000,
        "life_years": 20,
        "max_size": 5,
    }
    design = solved(change_scenario(scenario, {"components.wind": night}))
    assert design.capacities == approx({"pv": 0, "wind": 5}, abs=1e-3)


def test_the_gap_is_a_warning_that_names_its_cause():
    (warning,) = solved(site(3400)).to_dict()["warnings"]
    assert warning["code"] == "wide_gap" and "a sale pays more than a purchase" in warning["message"]


def test_a_sale_that_pays_less_needs_no_search():
    design = solved(site(3400, sale_price=40))
    assert (design.evidence.solves, design.cautions) == (1, [])


def test_a_sale_beside_a_purchase_and_an_off_site_contract_runs_one_way_at_a_time():
    """The contract's 4 MW could be resold only by passing PV off as the surplus. 14 MW of PV have 4 to sell."""
    contract = {
        "kind": "source",
        "availability": 1,
        "size": 4,
        "pay_as_produced": 30,
        "plant_location": "off_site",
    }
    design = solved(change_scenario(site(1000, max_size=14), {"components.contract": contract}))
    imported = design.dispatch["grid.flow.electricity"] + design.dispatch["contract.flow.electricity"]
    assert (imported * design.dispatch["sale.flow.electricity"]).abs().max() < 1e-6
    assert design.quantities["sale.flow"] == approx(4 * 2190)
