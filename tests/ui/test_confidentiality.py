"""Nothing of one mine reaches another's work, however late it arrives."""

import json
import shutil
from dataclasses import replace

import pytest

from hres_core.design.front import solve_front
from hres_core.design.project import Project
from hres_core.design.project_file import open_project, project_bytes
from hres_core.report.files import result_json
from hres_core.scenario.build import change_scenario
from hres_ui import drafts, shell, workspace
from hres_ui.browser_key import _key_in
from hres_ui.inputs.form import form_of
from hres_ui.layout import page_path
from hres_ui.results.state import results_of
from hres_ui.saving import _of_running_solve
from hres_ui.workspace import Workspace, finish_writing
from tests.design.test_origins import RELEASED, kinds
from tests.two_mines import north, south, traces_of_north
from tests.ui.test_result_pages import PATIENCE_S, as_read, labelled, page, ran


@pytest.fixture(scope="module")
def front():
    return solve_front(north(), 2)


@pytest.fixture
def space(front, tmp_path, monkeypatch):
    """The north mine, solved, with one pin."""
    finish_writing()
    monkeypatch.setenv("HRES_STATE_DIR", str(tmp_path))
    monkeypatch.setattr(workspace, "_live", [])
    made = Workspace("key", front.scenario, front, pinned=[front.points[0]])
    yield made
    made.cancel()


def traces(space, front):
    """In the saved project and in the kept draft."""
    space.keep()
    finish_writing()
    projects = space.project(), drafts.read_draft(space.key, space.draft_id)
    return set().union(*(traces_of_north(project_bytes(one), *front.points) for one in projects))


def test_pins_stay_with_their_project(space, front):
    first = space.draft_id
    space.open(Project(south()))
    assert traces(space, front) == set()
    space.open(drafts.read_draft(space.key, first), first)
    assert [pin.annual_cost for pin in space.pinned] == [front.points[0].annual_cost]
    assert space.project().disclosures == []


def test_what_a_run_does_after_other_work_was_opened_is_dropped(space, front):
    results, editor = results_of(space), form_of(space).editor
    results.pins.check("Vendor", {"pv": 20})
    results.solve()
    offer, solve = results.pins.run, space.run
    assert offer.wait(PATIENCE_S) and solve.wait(PATIENCE_S)
    space.open(Project(south()))
    # Each of these is what an overtaken run would do next.
    results.pins.run = offer
    assert results.pins.collect()
    results._end(solve, None)
    results.pins.add(front.points[1])
    editor.edit({"load": {"file": editor.add_file(*next(iter(north().files.items())))}})
    results.solve()
    assert (space.front, space.run, space.pinned, traces(space, front)) == (None, None, [], set())


def test_undo_stops_at_the_opening(space):
    form_of(space).editor.edit({"components.grid.price": 1})
    space.open(Project(south()))
    form_of(space).editor.undo()
    assert space.scenario.fingerprint() == south().fingerprint()


def test_a_second_tabs_pins_are_its_own(space):
    space.tabs = 1
    workspace._live.append(space)
    second = workspace._resume(space.key)
    results_of(second).pins.add(space.front.points[1])
    assert (len(space.pinned), len(second.pinned)) == (1, 2)


def test_an_earlier_name_leaves_the_result_and_its_baseline_and_is_told_of_a_pin(space):
    space.set_scenario(change_scenario(space.scenario, {"name": "Mine 1", "description": ""}))
    assert "Norte" not in json.dumps(result_json(results_of(space).shown().design))
    assert [sentence.partition(" was")[0] for sentence in space.project().disclosures] == ["Pin A"]
    clean = space.project().own_only()
    assert clean.front is not None
    assert "Norte" not in traces_of_north(project_bytes(clean))


def test_a_draft_without_origins_is_marked_and_stays_so_until_the_user_claims_a_pin(space):
    space.keep()
    finish_writing()
    shutil.copy(RELEASED, drafts._folder(space.key) / f"{space.draft_id}.hres")
    resumed = workspace._resume(space.key)
    pins = results_of(resumed).pins
    assert [label.split(",")[0] for label in pins.labels().values()][:2] == [
        "A: another project",
        "B: origin unclear",
    ]
    pins.claim(resumed.pinned[1])
    resumed.keep()
    finish_writing()
    assert kinds(workspace._resume(space.key)) == ["inferred", None, None, None, None]
    assert "Pin B was solved with earlier inputs" in resumed.project().disclosures[1]


def test_foreign_pins_are_marked_on_every_page_that_lists_them():
    project = open_project(RELEASED)
    app = page(shell.EXPLORER, project.scenario, project.front, pinned=project.pinned)
    assert "Pin A comes from another project" in as_read(app.sidebar.warning[0].value)
    ran(labelled(app.selectbox, "Selected design").select_index(1))
    assert labelled(app.selectbox, "Selected design").value.startswith("Pin A: another project")
    ran(app.switch_page(shell.BUSINESS_CASE))
    assert any("This design comes from another project" in as_read(one.value) for one in app.main.markdown)
    ran(app.switch_page(page_path("sensitivity.py")))
    app.session_state["tab:Sensitivity"] = "Regret"
    assert any(one.startswith("Pin B: origin unclear") for one in ran(app).multiselect[0].options)


def test_a_running_solve_of_replaced_files_is_told_before_it_ends(space):
    results_of(space).solve()
    assert _of_running_solve(space, space.project()) == []
    (said,) = _of_running_solve(space, replace(space.project(), scenario=south()))
    assert "the file norte-meter.csv" in said


def test_the_new_site_form_keeps_nothing_of_the_last_mine():
    app = page(shell.START)

    def form():
        app.session_state[f"start:{app.session_state['workspace'].draft_id}"] = "New site"
        return {as_read(box.label).split(" (")[0]: box for box in ran(app).text_input}

    typed = {"Latitude": "-21", "Longitude": "-69", "Elevation": "9", "Average load": "7", "Peak load": "8"}
    for label, text in (typed | {"Price": "83"}).items():
        form()[label].set_value(text)
    form()
    app.session_state[f"start:{app.session_state['workspace'].draft_id}"] = "New site"
    ran(labelled(app.button, "Create the site").click())
    assert app.session_state["workspace"].scenario.components["grid"].price == 83
    assert [form()[label].value for label in ("Latitude", "Price")] == ["", ""]


def test_of_two_keys_the_one_for_the_deeper_path_is_taken():
    assert _key_in([f"other_hres_key={'x' * 43}; hres_key={'a' * 43}; hres_key={'b' * 43}"]) == "a" * 43
    assert _key_in([f"hres_key={'a' * 44}"]) is None
