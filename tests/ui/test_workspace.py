import hashlib
import os
import shutil
import socket
import time
from pathlib import Path

import pytest

from hres_core.design.project import Project
from hres_core.errors import InputError
from hres_core.scenario.build import change_scenario
from hres_core.scenario.files import load_scenario
from hres_ui import drafts, launch, workspace
from hres_ui.inputs.opening import project_from_uploads
from hres_ui.workspace import Workspace, finish_writing


@pytest.fixture(autouse=True)
def state(tmp_path, monkeypatch):
    finish_writing()
    monkeypatch.setenv("HRES_STATE_DIR", str(tmp_path / "state"))
    monkeypatch.setattr(workspace, "_live", [])
    return tmp_path / "state"


def named(name):
    return change_scenario(load_scenario("antofagasta"), {"name": name})


def kept(key, name):
    space = Workspace(key)
    space.set_scenario(named(name))
    finish_writing()
    return space


def test_work_comes_back_to_its_own_key_alone(state):
    kept("first-secret", "North pit")
    assert workspace._resume("first-secret").scenario.name == "North pit"
    assert workspace._resume("second-secret").scenario is None
    assert not any("first-secret" in str(path) for path in state.rglob("*"))
    if os.name == "posix":
        assert (state / "drafts").stat().st_mode & 0o077 == 0


def test_the_work_that_a_released_server_kept_comes_back_whole(state):
    """Laid out as the first release wrote it."""
    folder = state / "drafts" / hashlib.sha256(b"secret").hexdigest()
    folder.mkdir(parents=True)
    shutil.copy(Path(__file__).parents[1] / "design" / "format-1.hres", folder / "0123456789abcdef.hres")
    (folder / "0123456789abcdef.json").write_text('{"name": "Format 1", "has_results": true}')
    project = workspace._resume("secret").project()
    assert (project.selected_name, len(project.front.points), len(project.pinned)) == ("Design 2", 3, 1)
    assert (project.is_stale, list(project.scenario.files)) == (False, ["site.csv"])
    assert project.design.emissions_t == pytest.approx(10_950)


def test_opening_other_work_keeps_the_last_and_only_so_many():
    space = Workspace("key")
    for number in range(drafts.MAX_DRAFTS + 2):
        space.open(Project(named(f"Site {number}")))
        space.keep()
        finish_writing()
        time.sleep(0.02)  # drafts are ordered by the file system's clock
    assert [draft.name for draft in drafts.drafts_of("key")] == [f"Site {n}" for n in range(11, 1, -1)]


@pytest.mark.parametrize(("days", "left"), [(29, 2), (31, 0)])
def test_work_is_deleted_after_the_stated_time(state, days, left):
    kept("key", "Old")
    for path in state.glob("drafts/*/*"):
        os.utime(path, (time.time() - days * 86400,) * 2)
    drafts.delete_expired()
    assert len(list(state.glob("drafts/*/*"))) == left


def test_forgetting_leaves_nothing_of_this_browser_and_all_of_another(state):
    kept("other", "Theirs")
    kept("key", "Mine").forget()
    assert workspace._resume("key").scenario is None
    assert len(list(state.glob("drafts/*/*"))) == 2


def test_a_damaged_draft_gives_a_message(state):
    kept("key", "Mine")
    next(state.glob("drafts/*/*.hres")).write_bytes(b"PK\x03\x04 cut short")
    space = workspace._resume("key")
    assert space.scenario is None
    assert "could not be brought back" in space.warning


def test_a_disk_that_cannot_be_written_gives_a_warning_and_loses_nothing(state):
    state.write_text("a file where the folder should be")
    space = kept("key", "Mine")
    assert (space.scenario.name, "Use Save project" in space.warning) == ("Mine", True)


class Solve:
    cancelled = False

    def cancel(self):
        self.cancelled = True


@pytest.mark.parametrize("came_back", [False, True])
def test_a_closed_tabs_solves_are_cancelled_unless_it_comes_back(came_back):
    space = Workspace("key", run=Solve(), scratch={"what_if": Solve()}, tabs=int(came_back))
    workspace._live.append(space)
    workspace._close_if_left(space, space.left_at)
    assert [space.run.cancelled, space.scratch["what_if"].cancelled] == [not came_back] * 2


def test_an_uploaded_scenario_reads_only_what_came_with_it(tmp_path):
    (path := tmp_path / "load.csv").write_bytes(b"on the server")
    text = f"format: 1\nload: {{file: '{path}'}}\ncomponents: {{grid: {{technology: grid}}}}".encode()
    with pytest.raises(InputError, match="Add that file here too"):
        project_from_uploads({"mine.yaml": text})
    project = project_from_uploads({"mine.yaml": text, "load.csv": b"uploaded"})
    assert list(project.scenario.files.values()) == [b"uploaded"]


def test_a_taken_port_is_named_with_a_remedy(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert launch.main(["127.0.0.1", str(port)]) == 2
    assert f"Port {port} is in use" in (message := capsys.readouterr().err)
    assert "hres app --port" in message
