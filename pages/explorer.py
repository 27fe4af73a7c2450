"""Pareto explorer: the front, one design in detail, and what-if sliders."""

import streamlit as st

from hres_ui import shell
from hres_ui.results.details import details
from hres_ui.results.frame import begin
from hres_ui.results.overview import overview

results, shown = begin("Pareto explorer", ("Next: Business case", shell.BUSINESS_CASE))
with st.container(gap="xxsmall"):
    overview(results, shown)
    details(results, shown)
