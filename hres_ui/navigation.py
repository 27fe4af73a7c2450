"""Runs before every page: the login, the list of pages and the sidebar."""

import streamlit as st

from hres_core.api.results import STUDIES
from hres_ui import login, shell
from hres_ui.inputs.form import form_of, take_edits, waiting_edits
from hres_ui.layout import TOP_LEVEL, page_path
from hres_ui.results.choice import take_moves
from hres_ui.results.state import results_of
from hres_ui.workspace import workspace

ASSETS = TOP_LEVEL / "assets"

take_edits()
st.set_page_config(page_icon=str(ASSETS / "icon.svg"), layout="wide", initial_sidebar_state=230)
login.require_login()
st.logo(str(ASSETS / "logo.svg"), size="large", icon_image=str(ASSETS / "icon.svg"))
main_pages = [
    st.Page(shell.START, title="Start", icon=":material/home:", default=True),
    st.Page(shell.SITE, title="Site and resources", icon=":material/landscape:"),
    st.Page(shell.TECHNOLOGIES, title="Technologies", icon=":material/solar_power:"),
    st.Page(shell.SOLVE, title="Solve", icon=":material/play_circle:"),
    st.Page(shell.EXPLORER, title="Pareto explorer", icon=":material/scatter_plot:"),
    st.Page(shell.BUSINESS_CASE, title="Business case", icon=":material/payments:"),
    st.Page(shell.REPORT, title="Report", icon=":material/description:"),
]
studies = [
    st.Page(page_path(own.file), title=own.title, icon=f":material/{own.icon}:")
    for study in STUDIES.values()
    if (own := study.page)
]
page = st.navigation({"": main_pages, "Advanced studies": studies})
space = workspace()
form_of(space).turn_to(page.title)
solving = space.run is not None
is_input_page = page.title in ("Start", "Site and resources", "Technologies")
if space.scenario is not None:
    results = results_of(space)
    results.collect()  # before the sidebar says what a saved file would hold
    take_moves(results)
    if is_input_page or page.title == "Solve":
        results.get_ready()
with st.sidebar:
    shell.sidebar(space)
    waiting_edits(space)
    if solving and is_input_page:
        from hres_ui.results.progress import sidebar_progress

        sidebar_progress(space)
    login.sign_out_button()
try:
    page.run()
finally:
    space.keep()
