import json

import pytest
from playwright.sync_api import expect

from hres_core import Project
from tests.networks import GRID, network
from tests.studies.pathway.plans import DAILY_BATTERY, ONE_DAY, SUN

pytestmark = pytest.mark.browser


def test_a_pathway_is_begun_edited_and_solved_on_its_page(app):
    parts = {"pv": SUN, "battery": {**DAILY_BATTERY, "capex": 900}, "grid": GRID}
    app.open_project(Project(network(parts, time=ONE_DAY)))
    app.go("Pathway")
    app.tab("Periods and targets")
    app.click("Add periods")
    cap = app.main.get_by_role("textbox", name="Emissions cap").last
    cap.fill("0")
    cap.blur()
    app.settle()
    last_year = app.main.get_by_role("textbox", name="First year").last.input_value()

    app.tab("Trajectories")
    app.pick(app.main.get_by_role("combobox", name="Add an input that changes"), "Load: scale", typed=True)
    app.settle()
    app.enter(last_year, 1.5)

    app.tab("Plan")
    app.click("Find the plan")
    expect(app.main.get_by_text("Emissions against target")).to_be_visible()
    periods = json.loads(app.download("Figures (JSON)"))["periods"]
    assert periods[-1]["capacities"] == pytest.approx({"pv": 30, "battery": 180})
    assert periods[0]["capacities"] == pytest.approx({"pv": 10, "battery": 0})

    app.tab("Timing and ageing")
    app.pick(app.main.get_by_role("combobox", name="Add equipment"), "battery", typed=True)
    app.settle()
    app.enter("Lead time (years)", 2)
    app.tab("Plan")
    expect(app.main.get_by_text("out of date")).to_be_visible()
    assert app.saved().scenario.pathway.equipment[0].lead_time_years == 2
