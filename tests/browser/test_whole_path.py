"""From nothing to a report, as a user would go."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.result_steps import (
    click_design,
    download,
    figure,
    legend,
    open_tab,
    part,
    slide,
    solve,
    type_in,
    what_if_is_solved,
)


def upload(app, tab, source, file):
    open_tab(app, tab)
    app.main.get_by_role("radio", name=source, exact=True).click()
    app.settle()
    app.main.get_by_role("tabpanel", name=tab).locator("input[type=file]").first.set_input_files(file)
    app.settle()


@pytest.mark.slow
def test_real_files_give_the_reference_design_with_its_days_and_months(app, shared_data):
    app.open_example(changes={"time.step_minutes": 60})
    app.go("Site and resources")
    upload(app, "Load", "Meter file", shared_data / "load" / "mine_stand_in.csv")
    expect(app.main).to_contain_text("What was read")
    upload(
        app,
        "Weather",
        "File",
        shared_data / "weather" / "CL_atacama_-22.92_-69.91_exploradorsolar_SAM_tmy.csv",
    )
    expect(app.main.get_by_role("tabpanel", name="Weather")).to_contain_text("What was read")
    solve(app)
    expect(app.main).not_to_contain_text("Synthetic data")

    click_design(app, 3)
    for name in ("Solar PV", "Battery charging", "Solar PV curtailed", "Battery level"):
        expect(legend(app, "days")).to_contain_text(name)
    # South of the equator.
    expect(part(app, "days").locator(".annotation").filter(has_text="Summer")).to_contain_text("Dec–Feb")
    expect(part(app, "days").locator(".annotation").filter(has_text="Winter")).to_contain_text("Jun–Aug")
    open_tab(app, "Monthly mix")
    expect(part(app, "months").locator(".xtick")).to_have_count(12)
    expect(legend(app, "months")).to_contain_text("Grid")

    # An independently written LP gives 69,426,814 and 259,995 t for these files.
    click_design(app, 1)
    expect(figure(app, "Annual cost")).to_have_text("69.4 M USD")
    result = json.loads(download(app, "This design (JSON)"))
    assert (result["annual_cost"], result["emissions_t"]) == pytest.approx((69_426_814, 259_995), rel=2e-3)


def test_a_new_site_is_solved_varied_reported_saved_and_reopened(app, new_user):
    app.visit()
    open_tab(app, "New site")
    answers = {"Name": "Cerro Alto", "Latitude (°)": -24, "Longitude (°)": -69}
    for label, value in (answers | {"Average load (MW)": 10, "Peak load (MW)": 12}).items():
        type_in(app, label, value)
    app.click("Create the site")
    expect(app.sidebar).to_contain_text("Cerro Alto")

    app.go("Site and resources")
    meter = b"Load (MW)\n" + b"20\n" * 8760
    upload(app, "Load", "Meter file", {"name": "meter.csv", "mimeType": "text/csv", "buffer": meter})
    expect(app.main).to_contain_text("What was read")
    open_tab(app, "Location and year")
    type_in(app, "Time step (min)", 360)
    app.go("Technologies")
    type_in(app, "Price (USD/MWh)", 100)

    solve(app)
    expect(part(app, "answer")).to_contain_text("Stand-in data: the weather is modelled, not measured.")
    click_design(app, 2)
    solved = json.loads(download(app, "This design (JSON)"))
    assert solved["today"]["costs"]["grid.energy"] == pytest.approx(20 * 8760 * 100, rel=1e-5)
    app.page.keyboard.press("Escape")

    open_tab(app, "Prices")
    slide(app, "Grid price", 10)
    what_if_is_solved(app)
    varied = json.loads(download(app, "This design (JSON)"))
    assert varied["today"]["costs"]["grid.energy"] == pytest.approx(20 * 8760 * 150, rel=1e-5)
    cost = figure(app, "Annual cost").inner_text()
    assert float(cost.removesuffix(" M USD")) * 1e6 == pytest.approx(varied["annual_cost"], rel=5e-3)
    report = download(app, "Report (HTML)").decode()
    assert "Cerro Alto: what if Grid price 150 USD/MWh" in report
    assert f"<strong>{cost}</strong>" in report
    app.page.keyboard.press("Escape")

    app.click("Adopt")
    expect(part(app, "status")).not_to_contain_text("What-if")
    other = new_user()
    other.open_file("cerro-alto.hres", app.download("Save project"))
    expect(other.sidebar).to_contain_text("Cerro Alto")
    other.go("Pareto explorer")
    expect(figure(other, "Annual cost")).to_have_text(cost)
    expect(other.main).not_to_contain_text("Stale")
    assert json.loads(download(other, "This design (JSON)"))["costs"] == varied["costs"]
