"""An advanced study on its page: its question, its settings, the button, progress, and the findings."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hres_core.api.reports import Chart, dispatch_csv, json_bytes, section_of
from hres_core.api.results import (
    STUDIES,
    Design,
    KeptStudy,
    Runner,
    StudyResult,
    Task,
    kept_study,
    outdated_words,
    why_outdated,
)
from hres_core.api.scenarios import Scenario
from hres_ui import shell
from hres_ui.results import display
from hres_ui.results.downloads import file_button
from hres_ui.results.progress import POLL_S
from hres_ui.results.state import results_of
from hres_ui.text import escape_markdown, file_stem
from hres_ui.workspace import workspace

# So that the chart stays on the first screen.
_CAUTIONS_ABOVE_THE_CHART = 2
StudyCall = Callable[[Scenario, Design | None, Runner], StudyResult]
"""It is given the selected design, if one is solved. It runs in a thread, so it may not use Streamlit."""


@dataclass
class _Started:
    """A study's last run in this tab. The workspace cancels it when the tab has closed."""

    task: Task[KeptStudy]
    asked: Any
    started_at: float

    def cancel(self) -> None:
        self.task.cancel()


class StudyPanel:
    """Draws the question at once. The page then draws its controls within ``settings``, and calls ``finish``."""

    def __init__(self, kind: str, question: str) -> None:
        self.kind, self.space = kind, workspace()
        # Taken first: if other work is opened during this run, the study must not be filed under that.
        self._scratch, self._draft_id = self.space.scratch, self.space.draft_id
        self.results, self.project = results_of(self.space), self.space.project()
        self._row = st.container(horizontal=True, vertical_alignment="center", wrap=False)
        self._row.markdown(f"**{question}**", width="stretch")

    @property
    def is_stale(self) -> bool:
        return self.project.is_stale and not self.project.has_a_pin_selected

    @property
    def design(self) -> Design | None:
        """The selected design, unless its inputs have changed."""
        return None if self.is_stale else self.project.design

    @property
    def scenario(self) -> Scenario:
        return self.project.scenario_for_study(STUDIES[self.kind].takes_sizes)

    def settings(self, label: str = "Settings") -> DeltaGenerator:
        """Folded away once there is a result to look at."""
        is_new = self.kind not in self.space.studies and f"study:{self.kind}" not in self._scratch
        return st.expander(label, expanded=is_new, icon=":material/tune:")

    def finish(
        self,
        label: str,
        study: StudyCall | None,
        asked: Any = None,
        *,
        needs_design: bool = True,
        is_of_the_selected: bool = True,
        before: Callable[[], None] | None = None,
    ) -> None:
        """``study`` is None while a control is wrong. ``asked`` is what the page's own controls hold."""
        started: _Started | None = self._scratch.get(f"study:{self.kind}")
        is_running, wait = started is not None and not started.task.done, self._why_it_must_wait(needs_design)
        kept = self.space.studies.get(self.kind)
        outdated = self._why_outdated(kept, started, asked, is_of_the_selected) if kept else None
        with self._row:
            clicked = st.button(
                label,
                type="secondary" if kept and not outdated else "primary",
                icon=":material/play_arrow:",
                key=f"{self.kind}_run",
                disabled=is_running or study is None or wait is not None,
                on_click=before,
            )
        if clicked and study is not None:
            self._start(study, asked)
        if wait is not None:
            st.info(wait)
        elif kept is None and started is None and self.design is None and needs_design:
            st.caption("No design is solved yet, so the study first finds one. To choose which, go to Solve.")
        if started is not None and is_running:
            _progress(self.kind, started)
            return
        if started is not None and started.task.error is not None:
            display.failure(started.task.error)
        elif kept is not None:
            if outdated:
                st.warning(f"{outdated} Run it again.", icon=":material/history:")
            show_findings(kept)

    def _why_it_must_wait(self, needs_design: bool) -> str | None:
        what_if = None if self.results.viewing else self.results.varying
        if what_if is not None and what_if.exact is None:
            return "The study starts from the selected design, which is not solved yet."
        if needs_design and (self.is_stale or self.space.run is not None):
            return "The study starts from the selected design, which must first be solved for the present inputs."
        return None

    def _why_outdated(
        self, kept: KeptStudy, started: _Started | None, asked: Any, is_of_the_selected: bool
    ) -> str | None:
        if started is not None and started.task.result is kept and started.asked != asked:
            return "This result is out of date: its settings have changed since it was run."
        if not is_of_the_selected and why_outdated(kept, self.project) == "design":
            return None
        return outdated_words(kept, self.project)

    def _start(self, study: StudyCall, asked: Any) -> None:
        space, draft_id, scenario, design = self.space, self._draft_id, self.scenario, self.design

        def run_and_keep(runner: Runner) -> KeptStudy:
            """Filed from the thread, so that it is saved whichever page the user is on."""
            kept = kept_study(study(scenario, design, runner))
            with space.still_open(draft_id) as is_open:
                if is_open:
                    space.studies = {**space.studies, kept.kind: kept}
                    space.keep()
            return kept

        self._scratch[f"study:{self.kind}"] = _Started(Task(run_and_keep, space.key), asked, time.monotonic())
        st.rerun()


@st.fragment(run_every=POLL_S)
def _progress(kind: str, started: _Started) -> None:
    if started.task.done:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        seconds = time.monotonic() - started.started_at
        st.info(escape_markdown(f"{seconds:.0f} s · {started.task.message}"), icon="spinner")
        st.button("Cancel", icon=":material/stop_circle:", key=f"{kind}_cancel", on_click=started.cancel)
    st.caption("You can use the other pages meanwhile.")


def show_findings(kept: KeptStudy) -> None:
    section = section_of(kept).worded_for(kept.scenario)
    drawn = [block for block in section.blocks if isinstance(block, Chart)]
    with st.container(gap="xxsmall", key="findings"):
        display.key_figures(section.figures, f"{kept.kind}_figures")
        display.sentences(" ".join(section.summary))
        display.warnings(section.cautions[:_CAUTIONS_ABOVE_THE_CHART])
        for number, chart in enumerate(drawn):
            st.markdown(
                f"**{escape_markdown(chart.title)}** :gray[:small[{escape_markdown(chart.note)}]]"
                if chart.note
                else f"**{escape_markdown(chart.title)}**"
            )
            display.chart(chart.figure, f"{kept.kind}_chart_{number}", chart.title)
            if not number:
                display.warnings(section.cautions[_CAUTIONS_ABOVE_THE_CHART:])
        if not drawn:
            display.warnings(section.cautions[_CAUTIONS_ABOVE_THE_CHART:])
    with st.expander("Tables", icon=":material/table:"):
        for table in section.tables:
            display.table(table)
    if section.notes:
        with st.expander("What this rests on", icon=":material/info:"):
            display.bullets(section.notes)
    stem = f"{file_stem(kept.scenario.name)}-{file_stem(kept.kind)}"
    with st.container(horizontal=True, vertical_alignment="center", key=f"{kept.kind}_downloads"):
        file_button("Figures (JSON)", lambda: json_bytes(kept.figures), f"{stem}.json", kept.kind)
        file_button(
            "Dispatch (CSV)", partial(dispatch_csv, kept.dispatched or kept.design), f"{stem}.csv", kept.kind
        )
        st.page_link(
            shell.REPORT,
            label="This result is saved with the project, and is in the report",
            icon=":material/description:",
        )
