"""A consultant with two clients, in one browser."""

from playwright.sync_api import expect

from hres_core.design.front import solve_front
from hres_core.design.project import Project
from hres_core.design.project_file import project_bytes, project_from_bytes
from tests.browser.result_steps import download, open_tab, part, press
from tests.two_mines import north, south, traces_of_north

IMPORTED = "was imported from the project “Norte pit”"


def test_a_saved_project_holds_no_byte_of_another_unless_a_design_is_imported(app):
    theirs, ours = (Project(mine, solve_front(mine, 2)) for mine in (north(), south()))
    designs = (*theirs.front.points, theirs.front.today)
    app.open_project(theirs)
    app.go("Pareto explorer")
    press(app, "Pin")
    expect(part(app, "unpin")).to_be_visible()
    assert len(traces_of_north(app.download("Save project"), *designs)) == 7

    app.open_project(ours)
    expect(app.sidebar).to_contain_text("Austral pit")
    app.go("Pareto explorer")
    press(app, "Pin")
    expect(part(app, "unpin")).to_be_visible()
    assert traces_of_north(app.download("Save project"), *designs) == set()
    expect(part(app, "disclosures")).to_have_count(0)

    open_tab(app, "Compare")
    app.main.get_by_text("Import a design from another project").click()
    upload = {"name": "north.hres", "mimeType": "application/octet-stream", "buffer": project_bytes(theirs)}
    part(app, "import_design").locator("input[type=file]").set_input_files(upload)
    app.pick(app.main.get_by_role("combobox", name="Design of “Norte pit”"), "Design 2")
    app.settle()
    app.click("Import this design")
    expect(part(app, "disclosures")).to_contain_text(f"Pin B {IMPORTED}. All of its inputs are in the file.")
    app.settle()
    app.main.get_by_text("Import a design from another project").click()
    app.choose("Earlier work")
    app.pick(app.main.get_by_role("combobox", name="Project"), "Norte pit")
    app.click("Import this design")
    expect(part(app, "disclosures")).to_contain_text(f"Each of pins B and C {IMPORTED}")
    expect(app.main.get_by_role("tabpanel", name="Compare")).to_contain_text("C: imported, Norte pit")
    assert IMPORTED in app.saved().disclosures[0]

    clean = app.download("Save without these")
    assert traces_of_north(clean, *designs) == set()
    assert len(project_from_bytes(clean, "clean.hres").pinned) == 1
    for name in ("Report (HTML)", "Workbook (Excel)", "Pareto front (JSON)"):
        assert traces_of_north(download(app, name), *designs) == set()
    app.go("Pareto explorer")
    for _ in range(2):
        press(app, "Unpin B")
        app.settle()
    expect(part(app, "disclosures")).to_have_count(0)
    assert traces_of_north(app.download("Save project"), *designs) == set()

    app.go("Start")
    app.tab("Earlier work")
    app.click("Resume")
    expect(app.sidebar).to_contain_text("Norte pit")
    assert [pin.scenario.name for pin in app.saved().pinned] == ["Norte pit"]
