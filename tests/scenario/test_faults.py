import pytest

from hres_core.scenario.build import make_scenario

STORE, SUPPLY = {"kind": "store"}, {"kind": "supply"}
ENGINE = {"kind": "converter", "input": "diesel", "output": "electricity", "efficiency": 0.4}


def test_all_faults_come_together_with_suggestions(mine, faults):
    components = {
        "a": {"technology": "batery"},
        "b": {"kind": "Store"},
        "c": {"technology": "battery", "capx": 1, "min_level": 10, "power": {"life_yrs": 3}},
        "d": {"kind": "supply", "price": {"fiel": "a.csv"}, "rates": [{"price": 1, "dayz": "all"}]},
    }
    found = faults(make_scenario, mine(components, economic={}, time={"step_minutes": 7}))
    expected = {
        "components.a.technology": "Did you mean battery?",
        "components.b.kind": "Did you mean store?",
        "components.c.capx": "Did you mean capex?",
        "components.c.min_level": "must be below 1, not 10",
        "components.c.power.life_yrs": "Did you mean life_years?",
        "components.d.price.fiel": "Did you mean file?",
        "components.d.rates.0.dayz": "Did you mean days?",
        "economic": "Did you mean economics?",
        "time.step_minutes": "do not divide a day",
    }
    assert found.keys() == expected.keys()
    for key, message in expected.items():
        assert message in found[key]


def test_faults_across_parts_come_together_with_missing_files(mine, faults):
    components = {"pv": {"technology": "pv"}, "set": ENGINE | {"whole_units": True}}
    found = faults(make_scenario, mine(components, load={"file": "a.csv"}))
    assert list(found) == ["components.pv.solar", "components.set.unit_size", "load.file"]


@pytest.mark.parametrize(
    ("given", "key", "message"),
    [
        (STORE | {"capex": float("nan")}, "capex", "must be a number"),
        (STORE | {"max_size": float("inf")}, "max_size", "must be a number"),
        (STORE | {"capex": -1e-9}, "capex", "at least 0"),
        (STORE | {"capex": "1,250"}, "capex", "could mean 1.25 or 1250"),
        (STORE | {"capex": None}, "capex", "is empty"),
        (STORE | {"capex": True}, "capex", "cannot be true"),
        (STORE | {"draws": {"diesel": True}}, "draws", "cannot be true"),
        (STORE | {"capex": 1}, "life_years", "is needed"),
        (STORE | {"min_level": "10 %"}, "min_level", "7 % is 0.07"),
        (STORE | {"min_size": 5, "max_size": 4}, "min_size", "above the maximum capacity"),
        (STORE | {"min_level": 0.5, "max_level": 0.5}, "min_level", "below the maximum state of charge"),
        (STORE | {"existing_size": 5}, "existing_size", "added for nothing"),
        (STORE | {"carrier": "electrcity"}, "carrier", "Did you mean electricity?"),
        (SUPPLY | {"months": 3}, "months", "square brackets"),
        (SUPPLY | {"months": [True]}, "months", "cannot be true"),
        (SUPPLY | {"price": {"values": ["x"]}}, "price.values.0", "must be a number"),
        (SUPPLY | {"price": [1, 2]}, "price", "values:"),
        (SUPPLY | {"price_per": "kg"}, "price_per", "cannot be converted"),
        (SUPPLY | {"emission_factor": -999}, "emission_factor", "at least 0"),
        (SUPPLY | {"overuse_price": 9}, "overuse_price", "no contract"),
        (SUPPLY | {"direction": "sell", "take_or_pay": 1}, "take_or_pay", "direction is buy"),
        (SUPPLY | {"direction": "sell", "connection": "line"}, "connection", "not a purchase"),
        (
            SUPPLY | {"demand_charges": [{"monthly_prices": [1]}]},
            "demand_charges.0.monthly_prices",
            "least 12",
        ),
        (
            SUPPLY | {"demand_charges": [{"price": 1, "ratchet_share": 1}]},
            "demand_charges.0.ratchet_share",
            "either",
        ),
        (ENGINE | {"input_per_output": 250}, "efficiency", "exactly one"),
        (ENGINE | {"efficiency": 40}, "efficiency", "7 % is 0.07"),
        (ENGINE | {"spare_units": 1}, "unit_size", "is needed"),
        ({"kind": "source"}, "solar", "exactly one"),
        ({"kind": "demand", "carrier": "diesel"}, "profile", "load is in MW"),
    ],
)
def test_a_wrong_value_gives_one_fault_at_its_key(mine, faults, given, key, message):
    found = faults(make_scenario, mine({"it": given}))
    assert list(found) == [f"components.it.{key}"]
    assert message in found[f"components.it.{key}"]


@pytest.mark.parametrize(
    ("keys", "key", "message"),
    [
        ({"load": None}, "load", "nothing to supply"),
        ({"format": "1"}, "format", "without quotes"),
        ({"format": 0}, "format", "must be 1"),
        ({"economics": {"currency": "$"}}, "economics.currency", "three-letter"),
        ({"site": "Chile"}, "site", "keys and values"),
        ({"components": {"a.b": SUPPLY}}, "components", "has a dot"),
        ({"components": {"load": SUPPLY}}, "components.load", "kept for the site's load"),
        ({"components": {"pv": None}}, "components.pv", "needs a technology"),
    ],
)
def test_a_wrong_outline_is_refused(mine, faults, keys, key, message):
    assert message in faults(make_scenario, mine(**keys))[key]
