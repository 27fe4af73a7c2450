"""What a user does on the result pages. ``app`` is a ``Dashboard``."""

import contextlib
import math
import re

import psutil
from playwright.sync_api import expect


def part(app, key):
    # For a moment, a chart and the one that it replaces are both there.
    return app.page.locator(f".st-key-{key}").first


def press(app, name):
    """By its whole name, since a chart has a Reset and a Download of its own."""
    app.main.locator("[data-testid^=stBaseButton]").filter(
        has=app.page.get_by_text(name, exact=True)
    ).first.click()


def type_in(app, label, value):
    field = app.main.get_by_label(label, exact=True)
    field.fill(str(value))
    field.press("Enter")
    app.settle()


def start_solve(app, points=3):
    app.go("Solve")
    type_in(app, "Designs on the Pareto front", points)
    part(app, "solve").get_by_role("button").click()


def solve(app, points=3, patience_s=240):
    start_solve(app, points)
    app.main.get_by_role("button", name="Explore the result").click(timeout=patience_s * 1000)
    expect(part(app, "key_figures")).to_be_visible()
    app.settle()


def figure(app, label):
    metric = app.main.get_by_test_id("stMetric").filter(has=app.page.get_by_text(label, exact=True))
    return metric.first.get_by_test_id("stMetricValue")


def legend(app, chart):
    return part(app, chart).locator(".legend").first


def selector(app):
    return app.main.get_by_role("combobox", name="Selected design")


def click_design(app, number):
    """On the front itself. Plotly takes a click only on the point that it is hovering over."""
    first_label = app.page.locator(".textpoint").filter(has_text=re.compile("^1$"))
    trace = part(app, "front").locator(".scatterlayer .trace").filter(has=first_label)
    point = trace.locator("path.point").nth(number - 1)
    point.hover(force=True)
    expect(part(app, "front").locator(".hoverlayer").first).to_contain_text(f"Design {number}")
    point.click(force=True)
    expect(selector(app)).to_have_value(re.compile(rf"^Design {number}\b"))
    app.settle()


def slider(app, label):
    return app.main.get_by_role("slider", name=label)


def slide(app, label, stops):
    """In one move, by a click on the track."""
    thumb = slider(app, label)
    share = (int(thumb.input_value()) + stops) / int(thumb.get_attribute("max"))
    track = app.main.get_by_role("group", name=label).locator("> div").first
    box = track.bounding_box()
    track.click(position={"x": min(share * box["width"], box["width"] - 1), "y": box["height"] / 2})


def slide_to(app, label, text, step=5):
    """To a round per cent, on a slider that also has a stop at its present value."""
    now, wanted = (int(one.split()[0]) for one in (slider(app, label).get_attribute("aria-valuetext"), text))
    slide(app, label, int(math.copysign(math.ceil(abs(wanted - now) / step), wanted - now)))


def open_tab(app, name):
    tab = app.main.get_by_role("tab", name=name)
    tab.click()
    expect(tab).to_have_attribute("aria-selected", "true")
    app.settle()


def download(app, name):
    """One of the files of the Report page, which stays open."""
    if not app.page.url.endswith("/report"):
        app.go("Report")
    return app.download(name)


def run_study(app, patience_s=240):
    """The one on show."""
    app.main.locator("[class*='_run '] button:visible").click()
    app.settle()
    outcome = part(app, "findings").or_(app.main.get_by_test_id("stAlertContentError"))
    expect(app.main.get_by_role("button", name="Cancel")).to_have_count(0, timeout=patience_s * 1000)
    expect(outcome.first).to_be_visible()
    app.settle()
    expect(app.main.get_by_test_id("stAlertContentError")).to_have_count(0, timeout=100)


def what_if_is_solved(app, patience_s=240):
    expect(part(app, "status")).to_contain_text("What-if: solved", timeout=patience_s * 1000)
    expect(part(app, "status")).not_to_contain_text("Solving", timeout=patience_s * 1000)
    app.settle()


@contextlib.contextmanager
def solvers_paused(server):
    """Holds the test server's own workers still, so that what is shown meanwhile can be looked at."""
    workers = psutil.Process(server.process.pid).children()
    assert workers
    for worker in workers:
        worker.suspend()
    try:
        yield workers
    finally:
        for worker in workers:
            with contextlib.suppress(psutil.NoSuchProcess):
                worker.resume()


def upload(app, tab, source, file):
    open_tab(app, tab)
    app.main.get_by_role("radio", name=source, exact=True).click()
    app.settle()
    app.main.get_by_role("tabpanel", name=tab).locator("input[type=file]").first.set_input_files(file)
    app.settle()
