"""Start: pick an example, begin a new site, or open saved work."""

import streamlit as st

from hres_ui.header import page_header
from hres_ui.inputs.new_site import new_site_tab
from hres_ui.inputs.opening import earlier_tab, examples_tab, file_tab
from hres_ui.inputs.overview import overview, steps
from hres_ui.inputs.page import draw_open_tab
from hres_ui.workspace import workspace

space = workspace()
page_header("Start")
with st.container():
    if space.scenario is None:
        st.markdown(
            "Find the mix of sun, wind, storage, fuel and grid that powers your mine at least cost, "
            "and what each cut in emissions adds. Open an example, or describe your own site in a minute."
        )
    else:
        overview(space)
        st.subheader("Start something else", anchor=False)

TABS = {
    "Examples": examples_tab,
    "New site": new_site_tab,
    "Open a file": file_tab,
    "Earlier work": earlier_tab,
}
draw_open_tab(TABS, space, f"start:{space.draft_id}")
if space.scenario is None:
    st.divider()
    steps()
