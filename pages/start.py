"""Start: begin a new site, open saved work, or pick an example."""

import streamlit as st

from hres_ui.header import page_header
from hres_ui.inputs.new_site import new_site_tab
from hres_ui.inputs.opening import earlier_tab, example_cards, file_tab
from hres_ui.inputs.overview import overview, scroll_to_top, steps
from hres_ui.inputs.page import draw_open_tab
from hres_ui.workspace import workspace

space = workspace()
page_header("Start")
with st.container():
    if space.scenario is None:
        st.markdown(
            "Find the mix of solar, wind, storage, fuel and grid that powers your mine at least cost, "
            "and what each cut in emissions adds."
        )
    else:
        overview(space)
        st.subheader("Start something else", anchor=False)

TABS = {"New site": new_site_tab, "Open a file": file_tab, "Earlier work": earlier_tab}
# An empty form just below a site that was made from it would look like lost work.
first = "New site" if space.scenario is None else "Open a file"
draw_open_tab(TABS, space, f"start:{space.draft_id}", first)
example_cards(space)
if space.scenario is None:
    steps()
else:
    scroll_to_top(space)
