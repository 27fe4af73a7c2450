"""Three common slips, each questioned at its field and put right with nothing left behind."""

from playwright.sync_api import expect

from hres_core import Project
from hres_core.scenario.new_site import new_site

MEANT = {"supply": "diesel", "latitude": -23.2, "longitude": -69.7, "average_mw": 20, "peak_mw": 24}
IN_AUD = {"currency": "AUD", "per_usd": 1.515, "price": 1.6}
SLIPPED = {
    "Latitude (°)": -69.7,
    "Longitude (°)": -23.2,
    "Average load (MW)": 20_000,
    "Peak load (MW)": 24_000,
    "Currency": "AUD",
    "1 USD = … AUD": 0.66,
    "Price (AUD/L)": 1.6,
}
QUESTIONS = ("is in the sea", "more than the largest mines draw", "looks upside down")


def slip_on_a_new_site(app):
    app.visit().tab("New site")
    app.choose("Off-grid on diesel")
    for label, value in SLIPPED.items():
        app.enter(label, value)
    for question in QUESTIONS:
        expect(app.main).to_contain_text(question)


def take_the_fixes(app):
    for fix in ("Use -23.2, -69.7", "It is in kW", "Use 1 USD = 1.515 AUD"):
        app.click(fix)
    for question in QUESTIONS:
        expect(app.main).not_to_contain_text(question)


def amounts(scenario):
    return {
        f"{name}.{key}": float(f"{value:.4g}")
        for name, part in scenario.components.items()
        for key, value in part
        if isinstance(value, float)
    }


def test_slips_are_put_right_on_the_form(app):
    slip_on_a_new_site(app)
    take_the_fixes(app)
    app.click("Create the site")
    expect(app.sidebar.get_by_role("button", name="Save project")).to_be_visible()
    assert app.saved().scenario == new_site(**MEANT, **IN_AUD)


def test_slips_that_were_let_through_are_put_right_later_with_all_that_followed_from_them(app):
    slip_on_a_new_site(app)
    app.click("Create the site anyway")
    app.go("Solve")
    for question in QUESTIONS:
        expect(app.main).to_contain_text(question)
    app.go("Technologies")
    take_the_fixes(app)
    fixed, meant = app.saved().scenario, new_site(**MEANT, **IN_AUD)
    assert (fixed.site, fixed.load, fixed.description) == (meant.site, meant.load, meant.description)
    assert amounts(fixed) == amounts(meant) and round(fixed.economics.abatement_ceiling, -1) == 2270


def test_kilowatts_in_a_size_are_questioned_at_the_field(app):
    app.open_project(Project(new_site(**MEANT)))
    before = app.saved().scenario
    installed_mw = before.components["diesel_generator"].existing_size
    app.go("Technologies")
    app.main.locator(".st-key-show-diesel_generator button").click()
    app.settle()
    app.enter("Existing capacity (MW)", 1000 * installed_mw)
    expect(app.main).to_contain_text("times the peak load")
    app.click(f"Use {installed_mw:g} MW")
    expect(app.main).not_to_contain_text("times the peak load")
    assert app.saved().scenario == before


def test_a_change_of_currency_waits_and_then_converts_what_it_showed(app):
    app.open_example()
    before = app.saved().scenario
    app.go("Technologies")
    app.tab("Economics and finance")
    app.enter("Currency", "clp")
    app.enter("1 USD = … CLP", 950)
    expect(app.sidebar).to_contain_text("Not applied yet")
    expect(app.main.get_by_role("row").filter(has_text="Battery, Capex")).to_contain_text(
        f"{950 * before.components['battery'].capex:,.0f}"
    )
    assert app.saved().scenario == before
    app.click("Convert all amounts")
    assert app.saved().scenario.components["battery"].capex == 950 * before.components["battery"].capex
    app.click("Undo")
    assert app.saved().scenario == before
