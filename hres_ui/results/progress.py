"""Solves in progress. Each part polls by itself, so that the rest of the page stays still and usable."""

from __future__ import annotations

import time
from collections.abc import Callable

import streamlit as st

from hres_core.api.reports import charts
from hres_core.api.results import Front, Run, partly_exact
from hres_ui import shell
from hres_ui.results.display import chart
from hres_ui.results.state import Results, results_of
from hres_ui.text import escape_markdown
from hres_ui.workspace import Workspace

# Each poll takes the browser about 0.05 s, which a small machine takes from the solver.
POLL_S, _URGENT_POLL_S = 0.5, 0.25


def watch(results: Results, draw: Callable[[], None], *, is_urgent: bool = False) -> None:
    """Draw again and again, and run the whole page when a solve has brought something new."""
    version, polling = results.version, False

    @st.fragment(run_every=_URGENT_POLL_S if is_urgent else POLL_S)
    def poll() -> None:
        if polling:
            results.collect()
            if results.version != version:
                st.rerun()
        draw()

    poll()
    polling = True


def run_bar(run: Run, words: str) -> None:
    # Every run has work beyond its points, so the bar is never empty and never full.
    st.progress(min(1.0, (len(run.points) + 0.5) / (run.expected + 1)), escape_markdown(words))


def _count(run: Run) -> str:
    if run.expected == 1:
        return "One design"
    rest = ", now the smaller steps and checks" if len(run.points) >= run.expected else ""
    return f"{len(run.points)} of {run.expected} designs solved{rest}"


def solve_progress(results: Results, *, with_chart: bool) -> None:
    """The bar and Cancel, and the points so far."""
    started = results.space.run
    points, preview = (started.points, started.preview) if started else ((), None)

    def draw() -> None:
        if (run := results.space.run) is None:
            return
        if with_chart and (run.points is not points or run.preview is not preview):
            st.rerun()
        with st.container(horizontal=True, vertical_alignment="bottom"):
            run_bar(run, f"{_count(run)} · {time.monotonic() - results.started_at:.0f} s · {run.message}")
            st.button("Cancel", icon=":material/stop_circle:", key="cancel_solve", on_click=results.stop)

    watch(results, draw)
    # Outside the poll: building a chart several times a second would slow every other user's pages.
    if with_chart and (points or preview):
        _so_far(partly_exact(preview, points))
    elif with_chart:
        st.caption(
            "A preview appears here in a few seconds, and then the exact designs. "
            "You can use the other pages meanwhile."
        )


def _so_far(front: Front) -> None:
    if not all(design.is_exact for design in front.designs.values()):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="preview"):
            st.badge("Preview", icon=":material/hourglass_top:", color="orange")
            st.caption(
                "Hollow points are a sketch from a few typical days. Exact designs replace them as they are solved."
            )
    figure = charts.front_chart(front, marks_the_best=False).update_layout(height=380)
    chart(figure, "points_so_far", "The designs so far: annual cost against emissions")


def sidebar_progress(space: Workspace) -> None:
    """For the input pages. It never runs the page again, since the user may be typing there."""

    @st.fragment(run_every=1)
    def poll() -> None:
        (results := results_of(space)).collect()
        if space.run is not None:
            run_bar(space.run, f"Solving: {_count(space.run).lower()}")
        elif space.front is not None:
            st.page_link(shell.EXPLORER, label="Solved: see the result", icon=":material/check_circle:")
        elif results.error is not None:
            st.page_link(shell.SOLVE, label="No result: see why", icon=":material/error:")

    poll()
