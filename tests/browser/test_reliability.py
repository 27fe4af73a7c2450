import json

import pytest
from playwright.sync_api import expect

from tests.browser import result_steps as steps

pytestmark = pytest.mark.slow


def test_the_desert_mine_is_tried_and_its_findings_go_stale(app):
    app.open_example(
        "desert-tower", {"reliability.weather_years": "blocks", "reliability.failing_shares": [0, 0.5]}
    )
    app.go("Reliability")
    app.main.get_by_text("Weather years and the front").click()
    app.enter("Synthetic years", 20)
    app.click("Test reliability")
    expect(app.main.get_by_text("of 20 synthetic years")).to_be_visible(timeout=300_000)
    expect(app.main.get_by_text("One year of weather is too little")).to_be_visible()
    expect(app.main.get_by_role("heading", name="The cost of reliability")).to_be_visible()
    app.click("Download")
    points = json.loads(app.download("Figures (JSON)"))["points"]
    assert [point["failed_year_share"] for point in points] == [0.5, 0]
    app.page.keyboard.press("Escape")
    app.choose("Given sizes")
    app.enter("Solar tower (MW)", 1300)
    expect(app.field("Solar tower (MW)")).to_have_value("1300")
    expect(app.main.get_by_text("Stale:")).to_be_visible()


def test_the_design_selected_in_the_explorer_is_the_one_tested(app):
    app.open_example(changes={"reliability.years": 2, "reliability.front": False})
    steps.solve(app)
    saved = app.saved()
    selected = saved.front.points[saved.selected].capacities
    assert selected["pv"] > saved.front.points[0].capacities["pv"] + 10
    app.go("Reliability")
    app.click("Test reliability")
    expect(app.main.get_by_text("of 2 synthetic years")).to_be_visible()
    app.click("Download")
    assert json.loads(app.download("Figures (JSON)"))["design"]["capacities"]["pv"] == pytest.approx(
        selected["pv"]
    )
