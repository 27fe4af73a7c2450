"""The open scenario at a glance, and the step that comes next."""

from __future__ import annotations

import streamlit as st

from hres_core.api.reports import system_diagram
from hres_ui import shell
from hres_ui.inputs.form import form_of
from hres_ui.inputs.place import scenario_place
from hres_ui.inputs.readings import read_ahead
from hres_ui.inputs.sections import show_fields
from hres_ui.inputs.site_map import position_words
from hres_ui.text import escape_markdown
from hres_ui.workspace import Workspace

_STEPS = {
    ":material/landscape: 1. Describe the site": "Upload a load and a weather file, or give a few figures.",
    ":material/solar_power: 2. Choose technologies": "Say what may be built, and enter your own prices.",
    ":material/play_circle: 3. Solve": "Get the cheapest design, and the cheapest for each cut in emissions.",
    ":material/description: 4. Make the case": "Try what-ifs, read the NPV and download the report.",
}


def steps() -> None:
    st.subheader("How a study works", anchor=False)
    grid = st.grid(4, min_column_width=180)
    for title, words in _STEPS.items():
        grid.markdown(f"**{title}**  \n{words}")


def scroll_to_top(space: Workspace) -> None:
    """Streamlit keeps the scroll position. A script runs again only when its text changes, as with other work."""
    scroll = 'document.querySelector("[data-testid=stMain]")?.scrollTo(0, 0)'
    st.container(key="scroll_to_top").html(
        f"<script>{scroll} // {space.draft_id}</script>", unsafe_allow_javascript=True
    )


def overview(space: Workspace) -> None:
    scenario, form = space.scenario, form_of(space)
    assert scenario is not None
    read_ahead(scenario)
    with form.alerts(), st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(escape_markdown(scenario.name), anchor=False)
            with st.popover("Rename", icon=":material/edit:", type="tertiary"):
                show_fields(scenario_place(form).fields("name", "description"))
            if space.front is None:
                shell.next_step("Next: Site and resources", shell.SITE)
            elif space.stale:
                shell.next_step("Next: Solve again", shell.SOLVE)
            else:
                shell.next_step("Next: See the results", shell.EXPLORER)
        site = scenario.site
        where = "" if site.latitude is None else f"At {position_words(site.latitude, site.longitude)}."
        st.caption(escape_markdown(f"{scenario.description} {where}"))
        with st.container(horizontal_alignment="center", key="diagram"):
            st.graphviz_chart(
                system_diagram(scenario), alt="The technologies that are on, and what flows between them"
            )
