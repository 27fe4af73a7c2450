import pytest

import hres_core as hres
from tests.networks import GRID, PV
from tests.studies.sites import CHEAP_GRID, DEMAND, shown, site


def test_regret_by_hand(runner):
    result = hres.regret(site(sensitivity={"cases": [DEMAND, CHEAP_GRID]}), runner=runner)
    # A MW too few loses 388,000 at the base price. On the cheap grid a MW in use loses 6,200, and an idle one 50,000.
    by_hand = [[0, 1_940_000, 62_000], [250_000, 0, 312_000], [3_880_000, 5_820_000, 0]]
    for row, regrets in zip(result.shortlist, by_hand, strict=True):
        assert list(row.regrets.values()) == pytest.approx(regrets, abs=10)
    assert result.to_dict()["least_regret"] == "More <b>"
    assert "312,000 USD" in shown(result).summary[0]


def test_a_design_that_fails_a_case_cannot_regret_least(runner):
    scenario = site({"grid": {**PV, "availability": 1, "capex": 9000}}, sensitivity={"cases": [DEMAND]})
    result = hres.regret(scenario, runner=runner)
    assert result.shortlist[0].worst is None and result.least is result.shortlist[1]
    assert "ruled out by More <b>" in shown(result).cautions[0]


def test_regrets_over_different_lives_are_compared_as_present_values(runner):
    """Over 20 years 10 MW of PV save 376,000 a year. Over 5 they lose 1,124,000 a year, which is less in all."""
    short = {"name": "Short", "set": {"economics.mine_life_years": 5}}
    scenario = site(
        {"grid": {**GRID, "price": 20}}, economics={"mine_life_years": 20}, sensitivity={"cases": [short]}
    )
    result = hres.regret(scenario, runner=runner)
    designs = result.to_dict()["designs"]
    assert [one["worst_regret"] for one in designs] == pytest.approx([1_124_000, 376_000], abs=10)
    assert [one["worst_present_regret"] for one in designs] == pytest.approx([5_620_000, 7_520_000], abs=100)
    assert result.least.name == "Base case" and "5.62 M USD in present value" in shown(result).summary[0]
