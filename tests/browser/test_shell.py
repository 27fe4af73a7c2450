"""The server and the workspace, as people who share one dashboard meet them."""

import os
import sys
import textwrap

import psutil
from playwright.sync_api import expect


def named(app):
    return app.sidebar.get_by_test_id("stSidebarUserContent").locator("strong").first


def test_a_reload_and_a_restart_lose_nothing_and_deep_links_work(start_server, new_user):
    server = start_server(HRES_JOBS="1")
    app = new_user(server.url)
    for path in ("technologies", "site", "solve", "explorer", "business_case"):
        expect(app.visit(path).main.get_by_role("button", name="Go to Start")).to_be_visible()
    app.open_example()
    app.go("Technologies")
    app.enter("Capex (USD/kW)", 777)
    expect(app.visit("technologies").field("Capex (USD/kW)")).to_have_value("777")

    workers = psutil.Process(server.process.pid).children(recursive=True)
    app.page.goto("about:blank")
    server.stop()
    assert workers
    assert not psutil.wait_procs(workers, timeout=10)[1]
    assert "Traceback" not in server.log.read_text()
    start_server(port=server.port, HRES_JOBS="1")
    expect(app.visit("technologies").field("Capex (USD/kW)")).to_have_value("777")


def test_another_browser_at_the_same_address_sees_nothing(app, new_user):
    requests = []
    app.page.on("request", lambda request: requests.append(request.url))
    app.open_example(changes={"name": "Secret pit"})
    app.go("Site and resources")
    expect(app.main.locator(".js-plotly-plot").first).to_be_visible()
    (cookie,) = (cookie for cookie in app.page.context.cookies() if cookie["name"] == "hres_key")
    assert cookie["httpOnly"]
    assert app.page.url == f"{app.url}/site"
    assert [url for url in requests if not url.startswith((app.url, "data:", "blob:"))] == []
    expect(app.page.get_by_role("button", name="Deploy")).to_have_count(0)

    other = new_user().visit("site")
    other.click("Go to Start")
    other.tab("Earlier work")
    expect(other.main).to_contain_text("There is no earlier work")
    assert "Secret pit" not in other.page.content()


def test_two_tabs_keep_their_own_work_and_earlier_work_can_be_resumed(app):
    app.open_example(changes={"name": "North pit"})
    second = type(app)(app.page.context.new_page(), app.url).visit()
    expect(named(second)).to_have_text("North pit")
    second.main.locator(".st-key-example_off-grid-arctic button").click()
    second.settle()
    expect(named(app.visit())).to_have_text("North pit")
    expect(named(second.visit())).to_have_text("Off-grid arctic mine")
    second.tab("Earlier work")
    second.click("Resume")
    expect(named(second)).to_have_text("North pit")

    second.page.close()
    app.tab("Earlier work")
    app.click("Delete all my work")
    app.click("Delete everything")
    app.visit().tab("Earlier work")
    expect(app.main).to_contain_text("There is no earlier work")
    expect(app.sidebar.get_by_role("button", name="Save project")).to_have_count(0)


def test_a_fault_of_ours_gives_a_calm_message(start_server, new_user, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        textwrap.dedent("""
            import sys
            if "hres_ui.launch" in sys.orig_argv:
                import hres_core.report.charts.inputs as charts
                charts.heat_map = lambda *arguments: {}["a private detail"]
        """)
    )
    server = start_server(PYTHONPATH=os.pathsep.join([str(tmp_path), *sys.path]), HRES_JOBS="1")
    app = new_user(server.url)
    app.open_example()
    app.go("Site and resources")
    expect(app.main).to_contain_text("Something went wrong on this page")
    assert "a private detail" not in app.page.content()
    assert "a private detail" in server.log.read_text()
    assert app.saved().scenario.name == "Antofagasta copper mine"


def test_a_file_that_is_no_project_is_refused_and_the_open_work_stays(app):
    app.open_example(changes={"name": "North pit"})
    app.open_file("notes.hres", b"PK\x03\x04 cut short")
    expect(app.main).to_contain_text("notes.hres is damaged")
    expect(named(app)).to_have_text("North pit")
