import pytest

from hres_core.resources.profiles import make_profiles
from hres_core.scenario.files import load_scenario
from hres_ui.inputs.technologies import loose_ends
from tests.ui.input_pages import Pages


@pytest.mark.parametrize("example", ["victor-grid", "hospital-islanded", "village", "underground-mine"])
def test_nothing_in_a_whole_site_is_called_unconnected(example):
    scenario = load_scenario(example)
    assert [problem for name in scenario.components for problem in loose_ends(scenario, name)] == []


def test_a_typical_day_comes_and_goes_with_its_values():
    before = load_scenario("hospital-grid")
    pages = Pages(before).show("Typical days").click("add:time.days")
    assert pages.scenario.load.values == before.load.values + before.load.values[-24:]
    assert pages.click("remove:time.days.8").scenario == before
    after = pages.click("remove:time.days.1").scenario
    assert (after.time.days[0].count, after.time.days[0].days) == (60 + 33, "all")
    prices = before.components["grid"].price.values
    assert make_profiles(after).typical.series["grid.price"] == pytest.approx(prices[:24] + prices[48:])
    assert "for 367 days in all" in pages.set("text_input", "time.days.0.count", "94").text


def test_own_equipment_on_an_own_carrier():
    pages = Pages(load_scenario("village")).show("Advanced").set("text_input", "add_carrier", "ice")
    pages.show("Plant and contracts").set("selectbox", "add_technology", "own:converter")
    pages.set("selectbox", "components.converter_1.output", "ice")
    pages.set("toggle", "components.converter_1.enabled", True)
    assert pages.scenario.active["converter_1"].output == "ice"
    assert "Nothing that is switched on uses ice" in pages.text
