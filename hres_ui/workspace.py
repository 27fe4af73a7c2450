"""One browser tab's work: its scenario, results and running solves. Pages keep nothing in widget keys."""

from __future__ import annotations

import logging
import secrets
import threading
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import streamlit as st

from hres_core.api.scenarios import Scenario
from hres_core.errors import HresError
from hres_ui import drafts
from hres_ui.browser_key import browser_key, new_key

if TYPE_CHECKING:
    from hres_core.api.results import Design, Front, KeptStudy, KeptWhatIf, Project, Run, Target

GRACE_S = 120.0
"""How long a closed tab's solves go on, in case it was only reloading."""

_log = logging.getLogger(__name__)
_writer = ThreadPoolExecutor(1, thread_name_prefix="drafts")
_lock = threading.RLock()
_live: list[Workspace] = []


def _new_id() -> str:
    return secrets.token_hex(8)


@dataclass(eq=False)
class Workspace:
    key: str = field(repr=False)
    """The browser's secret. It owns this work's drafts and solves."""
    scenario: Scenario | None = None
    front: Front | None = None
    selected: int = 0
    pinned: list[Design] = field(default_factory=list)
    """Each was made in this work, or carries the mark of its origin."""
    selection: str | None = None
    """The name of the design that is selected on the front, where that is not one of its points."""
    viewing: Design | None = None
    """A pinned design that is selected in its place."""
    target: Target | None = None
    what_if: KeptWhatIf | None = None
    studies: Mapping[str, KeptStudy] = field(default_factory=dict)
    """By kind. It is replaced, never changed, so that a save sees that it is new."""
    run: Run | None = None
    scratch: dict[str, Any] = field(default_factory=dict)
    """Whatever else must outlive a page. It is emptied when other work is opened, and is not saved.
    A value with a ``cancel`` method is cancelled then, and when the tab has closed."""
    draft_id: str = field(default_factory=_new_id)
    warning: str | None = None
    """Why the work could not be kept or brought back."""
    tabs: int = 0
    left_at: float = 0.0
    _kept: tuple[Any, ...] = ()
    _project: tuple[tuple[Any, ...], Project] | None = None

    def set_scenario(self, scenario: Scenario) -> None:
        """Change the scenario. Its results stay, and are ``stale`` if the change could alter them."""
        self.scenario = scenario
        self.keep()

    def open(self, project: Project, draft_id: str | None = None) -> None:
        """Turn to other work. The present work stays among the drafts, and nothing of it comes along."""
        from hres_core.api.results import lettered, marked_pins

        pinned = list(marked_pins(project))
        self.cancel()
        with _lock:
            self.keep()
            self.scenario, self.front, self.selected = project.scenario, project.front, project.selected
            self.pinned, self.run, self.scratch = pinned, None, {}
            self.viewing = lettered(pinned).get((project.selection or "").removeprefix("Pin "))
            self.selection = None if project.has_a_pin_selected else project.selection
            self.target, self.what_if, self.studies = project.target, project.what_if, project.studies
            self.draft_id, self.warning = draft_id or _new_id(), None
            self._kept = self._contents() if draft_id else ()

    @contextmanager
    def still_open(self, draft_id: str) -> Iterator[bool]:
        """Whether that work is the open one. No other is opened until the block ends.

        A run that a click has overtaken goes on in its own thread, and can outlast the work that it began in.
        """
        with _lock:
            yield draft_id == self.draft_id

    def read_other_draft(self, draft_id: str) -> Project:
        """Earlier work, without opening it. The open work stays the newest, which a restart brings back."""
        project = drafts.read_draft(self.key, draft_id)
        with _lock:
            self._kept = ()
            self.keep()
        return project

    def forget(self) -> None:
        """Close the work, and delete everything that the server keeps for this browser."""
        self.cancel()
        with _lock:
            self.scenario, self.front, self.selected, self.run = None, None, 0, None
            self.pinned, self.scratch, self.draft_id = [], {}, _new_id()
            self.selection = self.viewing = self.target = self.what_if = self._project = None
            self.studies = {}
            _live[:] = [other for other in _live if other.key != self.key or other.tabs]
        finish_writing()
        for draft in drafts.drafts_of(self.key):
            drafts.delete_draft(self.key, draft.id)

    @property
    def stale(self) -> bool:
        """Whether the results were solved for other inputs than the present ones."""
        return self.scenario is not None and self.project().is_stale

    def project(self) -> Project:
        """As the pages show it: the results go under the present names. It is made anew only after a change."""
        from hres_core.api.results import Project, lettered, presented_front, with_marked_pins

        with _lock:
            assert self.scenario is not None
            if self._project is None or not _are_same(self._project[0], self._contents()):
                pins = (
                    f"Pin {letter}" for letter, pin in lettered(self.pinned).items() if pin is self.viewing
                )
                project = Project(
                    self.scenario,
                    self.front and presented_front(self.front, self.scenario),
                    self.selected,
                    selection=next(pins, self.selection),
                    target=self.target,
                    what_if=self.what_if and self.what_if.presented(self.scenario),
                    studies=self.studies,
                )
                self._project = self._contents(), with_marked_pins(project, self.pinned)
            return self._project[1]

    def keep(self) -> None:
        """Save a draft in the background, if anything has changed. Every full run ends with this."""
        with _lock:
            contents = self._contents()
            if self.scenario is not None and not _are_same(contents, self._kept):
                self._kept = contents
                _writer.submit(self._write, self.draft_id, self.project(), contents)

    def cancel(self) -> None:
        for work in (self.run, *self.scratch.values()):
            if callable(cancel := getattr(work, "cancel", None)):
                cancel()

    def _contents(self) -> tuple[Any, ...]:
        results = (
            self.front,
            self.selected,
            self.selection,
            self.viewing,
            self.target,
            self.what_if,
            self.studies,
        )
        return (self.scenario, *results, *self.pinned)

    def _write(self, draft_id: str, project: Project, contents: tuple[Any, ...]) -> None:
        if draft_id == self.draft_id and contents is not self._kept:
            return  # a newer save is waiting
        try:
            drafts.write_draft(self.key, draft_id, project)
            self.warning = None
        except Exception:
            _log.exception("A draft could not be written")
            self.warning = "The server cannot keep this work on its disk. Use Save project before you leave."


def _are_same(one: tuple[Any, ...], other: tuple[Any, ...]) -> bool:
    return len(one) == len(other) and all(now is then for now, then in zip(one, other, strict=True))


def workspace() -> Workspace:
    """This tab's work. After a reload, it is the work that the tab had before."""
    with _lock:
        if "workspace" not in st.session_state:
            st.session_state["workspace"] = _resume(browser_key() or new_key())
        space: Workspace = st.session_state["workspace"]
        _hold(id(space), space)
    return space


def _resume(key: str) -> Workspace:
    """The work that this browser left last. If other tabs hold it all, a copy, so that tabs never collide."""
    own = [space for space in _live if space.key == key]
    if free := [space for space in own if not space.tabs]:
        return max(free, key=lambda space: space.left_at)
    space = Workspace(key)
    if busy := [other for other in own if other.scenario is not None]:
        space.open(busy[-1].project(), _new_id())
    elif kept := drafts.drafts_of(key):
        try:
            space.open(drafts.read_draft(key, kept[0].id), kept[0].id)
        except HresError as error:
            space.warning = f"Your last work could not be brought back. {error}"
    return space


def held_elsewhere(space: Workspace, draft_id: str) -> bool:
    with _lock:
        return any(other is not space and other.tabs and other.draft_id == draft_id for other in _live)


def _release(space: Workspace) -> None:
    with _lock:
        space.tabs -= 1
        space.left_at = time.monotonic()
    timer = threading.Timer(GRACE_S, _close_if_left, (space, space.left_at))
    timer.daemon = True
    timer.start()


# Streamlit releases a session's resources when its tab disconnects.
@st.cache_resource(scope="session", on_release=_release, show_spinner=False)
def _hold(identity: int, _space: Workspace) -> Workspace:
    _space.tabs += 1
    if _space not in _live:
        _live.append(_space)
    return _space


def _close_if_left(space: Workspace, left_at: float) -> None:
    with _lock:
        if space.tabs or space.left_at != left_at:
            return
        known = space in _live
        _live[:] = [other for other in _live if other is not space]
    space.cancel()
    if known:
        space.keep()


def finish_writing() -> None:
    """Wait until every draft so far is on the disk."""
    _writer.submit(lambda: None).result()


def close_all() -> None:
    """For the server's end: stop every solve and save every draft."""
    with _lock:
        spaces = list(_live)
    for space in spaces:
        space.cancel()
        space.keep()
    finish_writing()
