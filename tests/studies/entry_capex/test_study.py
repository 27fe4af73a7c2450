import pytest

import hres_core as hres
from tests.networks import BATTERY, PV
from tests.studies.sites import shown, site


@pytest.mark.parametrize(
    ("keys", "by_hand"),
    [
        # A MW saves 438,000 a year, which pays for 8,760 a kW.
        ({"capex": 20_000}, 8760 / 20_000),
        # 10 MW save 87.6 M in their life, and cost 100 M and a further 50 M.
        ({"capex": 10_000, "fixed_capex": 50e6, "max_size": 50}, 87.6 / 150),
    ],
)
def test_built_just_below_the_entry_capex_and_not_just_above(runner, keys, by_hand):
    scenario = site({"pv": {**PV, **keys}})
    result = hres.entry_capex(scenario, runner=runner)
    (entry,) = result.to_dict()["technologies"]
    assert entry["share_of_capex"] == pytest.approx(by_hand, rel=0.005)
    for factor, size in ((0.99, 10), (1.01, 0)):
        changed = hres.change_scenario(
            scenario, {key: factor * at for key, at in entry["entry_capex"].items()}
        )
        assert hres.solve_design(changed, runner=runner).capacities["pv"] == pytest.approx(size)
    assert "would be built if capex fell by" in shown(result).summary[0]


def test_what_is_of_no_use_never_enters(runner):
    result = hres.entry_capex(site({"pv": {**PV, "enabled": False}, "battery": BATTERY}), runner=runner)
    assert [entry["status"] for entry in result.to_dict()["technologies"]] == ["stays_out"]
    assert shown(result).summary == ["No new capacity is built even at 1.0 % of the capex: battery."]
