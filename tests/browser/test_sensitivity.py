from playwright.sync_api import expect

from hres_core.design.project import Project
from tests.networks import BATTERY, GRID, PV, network

SITE = network(
    {
        "grid": {**GRID, "label": "Grid"},
        "pv": {**PV, "label": "Solar PV", "land_ha": 2},
        "battery": {**BATTERY, "label": "Battery", "capex": 600},
    },
    choosing={"stakeholders": [{"name": "Finance", "cost": 1}, {"name": "*Green*", "emissions": 1}]},
)


def test_from_a_new_case_to_a_choice(app):
    app.open_project(Project(SITE))
    app.go("Sensitivity")
    app.tab("Cases")
    app.main.get_by_text("Add, change or remove your own cases").click()
    app.enter("Change (%)", 50)
    app.click("Add the case")
    app.click("Solve the cases")
    # 10 MW of PV cost 500,000 a year, and the night's power 4.38 M.
    expect(app.main).to_contain_text("4.88 M USD (Base case) to 5.13 M USD (Solar PV capex +50 %)")
    app.main.get_by_text("Settings").click()
    app.choose("Weight")
    expect(app.main).to_contain_text("out of date")
    saved = app.saved().scenario.sensitivity
    assert (saved.weight, saved.cases[0].multiply) == (0.5, {"components.pv.capex": 1.5})
    app.go("Choose")
    app.click("Rank the designs")
    expect(app.main).to_contain_text("Finance prefers Design 1 and *Green* prefers Design 9")
    expect(app.main).to_contain_text("Design 5 is the compromise")
