"""Solve, explorer and business case in Chromium. The figures are worked in ``tests/sunny_mine.py``."""

import csv
import html
import io
import itertools
import json
import re

import openpyxl
import psutil
import pytest
from playwright.sync_api import expect

from hres_core.design.front import solve_front
from hres_core.design.project import Project
from tests.browser.result_steps import (
    click_design,
    download,
    figure,
    legend,
    open_tab,
    part,
    press,
    selector,
    slide,
    slider,
    solve,
    solvers_paused,
    start_solve,
    type_in,
    what_if_is_solved,
)
from tests.sunny_mine import sunny_mine

_TIME_LIMITS_S = itertools.count(1000)


def uncached_mine(changes=None):
    """Differs from every other test's, so that nothing comes from the cache while the solvers are paused."""
    return sunny_mine({"solving.time_limit_s": next(_TIME_LIMITS_S), **(changes or {})})


def explore(app, changes=None):
    """The middle of three designs: 4,464,000 a year and 8,760 t."""
    scenario = uncached_mine(changes)
    app.open_project(Project(scenario, solve_front(scenario, 3), 1))
    app.go("Pareto explorer")
    expect(figure(app, "Annual cost")).to_have_text("4.46 M USD")


def test_a_slider_shows_an_estimate_then_the_exact_answer_and_can_be_reset_or_adopted(app, server):
    explore(app)
    open_tab(app, "Capex")
    with solvers_paused(server):
        slide(app, "Battery capex", -10)
        expect(part(app, "status")).to_contain_text("What-if: estimate")
        # 60 MWh at 20,000 a year in place of 40,000.
        expect(figure(app, "Annual cost")).to_have_text("3.26 M USD")
        expect(legend(app, "front")).to_contain_text("Before the what-if")
        expect(part(app, "pin").get_by_role("button").first).to_be_disabled()
        for shown in (part(app, "front"), app.main.get_by_role("group", name="Battery capex")):
            expect(shown).to_be_in_viewport(ratio=1)
    what_if_is_solved(app)
    expect(legend(app, "front")).not_to_contain_text("(hollow")
    press(app, "Reset")
    expect(figure(app, "Annual cost")).to_have_text("4.46 M USD")
    expect(slider(app, "Battery capex")).to_have_attribute("aria-valuetext", "400 USD/kWh")
    app.settle()
    with solvers_paused(server):
        slide(app, "Battery capex", -10)
        what_if_is_solved(app)
    press(app, "Adopt")
    expect(app.main).not_to_contain_text("What-if:")
    expect(figure(app, "Annual cost")).to_have_text("3.26 M USD")
    app.go("Technologies")
    part(app, "show-battery").get_by_role("button").click()
    expect(app.main.get_by_label("Capex (USD/kWh)", exact=True)).to_have_value("200")


def test_demand_moves_on_the_business_case_page(app, server):
    explore(app)
    app.go("Business case")
    open_tab(app, "Demand")
    with solvers_paused(server):
        slide(app, "Demand", 10)
        expect(app.main).to_contain_text("Solving this design")
        expect(app.main.get_by_test_id("stMetric")).to_have_count(0)
    what_if_is_solved(app)
    # 7,364,000 a year against the baseline's 7,884,000, for 20 years.
    expect(figure(app, "NPV")).to_have_text("10.4 M USD")


def test_cancel_ends_the_solver_and_leaves_no_result_or_report(app, server):
    app.open_project(Project(uncached_mine()))
    solve(app, points=2)
    with solvers_paused(server) as workers:
        start_solve(app, points=7)
        expect(app.main.get_by_test_id("stProgress")).to_contain_text("2 of 7 designs solved")
        expect(part(app, "points_so_far").locator(".textpoint")).to_have_count(2)
        press(app, "Cancel")
        expect(app.main).to_contain_text("The solve was cancelled, so there is no result")
        ended, _ = psutil.wait_procs(workers, timeout=1)
        assert ended
    app.go("Pareto explorer")
    expect(app.main).to_contain_text("there is no result")
    app.go("Report")
    expect(app.main).to_contain_text("Nothing is solved yet")


def test_pv_alone_says_when_the_night_is_short_and_leaves_no_result(app):
    explore(app)
    app.go("Technologies")
    for name in ("Grid", "Battery"):
        app.main.get_by_label(f"Use {name}").dispatch_event("click")
        app.settle()
    start_solve(app)
    alert = app.main.get_by_test_id("stAlert").filter(has_text="No design can do this")
    expect(alert).to_contain_text("43,800 MWh")
    expect(alert).to_contain_text("18:00")
    app.go("Pareto explorer")
    expect(alert).to_be_visible()
    expect(app.main.get_by_test_id("stMetric")).to_have_count(0)


def test_a_run_that_ends_on_another_page_is_picked_up(app, server):
    app.open_project(Project(uncached_mine({"components.grid.price": 61})))
    with solvers_paused(server):
        start_solve(app)
        expect(app.main.get_by_test_id("stProgress")).to_be_visible()
        app.go("Technologies")
        expect(app.sidebar).to_contain_text("Solving: 0 of 3")
    app.sidebar.get_by_role("link", name="Solved: see the result").click()
    expect(figure(app, "Annual cost")).to_have_text("3.17 M USD")


def test_two_tabs_solve_at_once_and_again(app, server):
    app.visit()
    tabs = [app, type(app)(app.page.context.new_page(), app.url)]
    # 500,000 for PV, and 43,800 MWh at the tab's own price.
    for prices in ({50: "2.69 M USD", 70: "3.57 M USD"}, {40: "2.25 M USD", 80: "4 M USD"}):
        for tab, price in zip(tabs, prices, strict=True):
            tab.open_project(Project(uncached_mine({"name": f"At {price}", "components.grid.price": price})))
            expect(tab.sidebar).to_contain_text(f"At {price}")
        with solvers_paused(server):
            for tab in tabs:
                start_solve(tab, points=2)
                expect(tab.main.get_by_test_id("stProgress")).to_be_visible()
        for tab, cost in zip(tabs, prices.values(), strict=True):
            tab.main.get_by_role("button", name="Explore the result").click()
            expect(figure(tab, "Annual cost")).to_have_text(cost)


def test_files_match_the_screen_twice_and_after_an_edit(app):
    explore(app)
    click_design(app, 3)
    on_screen = [figure(app, label).inner_text() for label in ("Capital", "Annual cost", "LCOE")]
    assert on_screen == ["68 M USD", "5.8 M USD", "66.2 USD/MWh"]
    report = html.unescape(download(app, "Report (HTML)").decode()).replace("\N{NO-BREAK SPACE}", " ")
    assert all(f"<strong>{text}</strong>" in report for text in on_screen)
    result = json.loads(download(app, "This design (JSON)"))
    assert (result["capital_cost"], result["annual_cost"]) == pytest.approx((68e6, 5.8e6), rel=1e-5)
    assert json.loads(download(app, "This design (JSON)")) == result
    assert json.loads(download(app, "Pareto front (JSON)"))["points"][2] == result
    book = openpyxl.load_workbook(io.BytesIO(download(app, "Workbook (Excel)")))
    assert pytest.approx(result["annual_cost"]) in [cell for row in book.worksheets[0].values for cell in row]
    steps = list(csv.DictReader(io.StringIO(download(app, "Dispatch (CSV)").decode("utf-8-sig"))))
    assert max(float(step["battery.level (MWh)"]) for step in steps) == pytest.approx(120, rel=1e-4)

    app.go("Business case")
    # 544,000 a year more than the baseline, for 20 years.
    expect(figure(app, "NPV")).to_have_text("−10.9 M USD")
    assert result["finance"]["npv"] == pytest.approx(-10.88e6, rel=1e-4)
    type_in(app, "Tax rate (%)", 50)
    expect(figure(app, "NPV")).to_have_text("−5.44 M USD")
    expect(app.main).not_to_contain_text("Out of date")
    assert json.loads(download(app, "This design (JSON)"))["finance"]["npv"] == pytest.approx(
        -5.44e6, rel=1e-4
    )

    app.go("Technologies")
    type_in(app, "Price (USD/MWh)", 90)
    app.go("Pareto explorer")
    expect(app.main).to_contain_text("Out of date")
    expect(figure(app, "Annual cost")).to_have_text("5.8 M USD")
    assert json.loads(download(app, "This design (JSON)"))["today"] == result["today"]


def test_choices_outlast_a_change_of_page_and_a_reload(app):
    explore(app)
    for name in ("Costs and sizes", "Capex"):
        open_tab(app, name)
    slide(app, "PV capex", -10)
    what_if_is_solved(app)
    app.go("Business case")
    expect(part(app, "status")).to_contain_text("PV capex 500 USD/kW")
    for come_back in (lambda: app.go("Pareto explorer"), app.page.reload):
        come_back()
        open_tab(app, "Capex")
        expect(slider(app, "PV capex")).to_have_attribute("aria-valuetext", "500 USD/kW (−50 %)")
        expect(figure(app, "Annual cost")).to_have_text("4.09 M USD")
        expect(part(app, "costs")).to_be_visible()


def test_a_deep_link_works_on_a_fresh_server(new_user, start_server):
    app = new_user(start_server().url)
    for path in ("explorer", "business_case", "solve"):
        expect(app.visit(path).main).to_contain_text("No site is open yet")


def test_an_offer_stands_beside_the_front_and_beside_the_pins(app):
    explore(app)
    press(app, "Pin")
    expect(legend(app, "front")).to_contain_text("A: 8,760 t")
    open_tab(app, "Compare")
    app.main.get_by_text("Check a vendor's offer").click()
    for label, value in {"Name of the offer": "Vendor", "PV (MW)": 20, "Battery (MWh)": 60}.items():
        type_in(app, label, value)
    press(app, "Check this design")
    expect(part(app, "offer_result")).to_contain_text("at least 250,000 USD a year less")
    expect(legend(app, "front")).to_contain_text("B: Vendor")
    # Against the selected design: the cheapest, the cleanest, the offer and the baseline.
    row = app.main.get_by_role("row").filter(has_text="Annual cost").first
    expect(row).to_have_text(re.compile(r"−1,336,000\s*1,336,000\s*250,000\s*792,000"))
    press(app, "Unpin A")
    expect(legend(app, "front")).to_contain_text("A: Vendor")


def test_users_text_stays_plain(app):
    names = {
        "name": "**a** [b](c)",
        "components.pv.label": "<script>x</script>",
        "components.battery.label": "=1+1",
    }
    explore(app, names | {"components.grid.label": "<b>g</b> *i*"})
    expect(part(app, "prose")).to_contain_text("Build <script>x</script> 15 MW and =1+1 60 MWh")
    expect(legend(app, "days")).to_contain_text("<b>g</b> *i*")
    open_tab(app, "Capex")
    slide(app, "=1+1 capex", -2)
    what_if_is_solved(app)
    press(app, "Pin")
    for name in ("Costs and sizes", "Every design", "Dispatch logic and evidence"):
        open_tab(app, name)
        expect(app.main.get_by_role("tabpanel", name=name)).to_contain_text("<script>x</script>")
    open_tab(app, "Compare")
    app.pick(selector(app), "Pin A: what if =1+1 capex")
    expect(part(app, "status")).to_contain_text("**a** [b](c): what if")
    expect(app.main.locator("a[href=c], em, script")).to_have_count(0)
