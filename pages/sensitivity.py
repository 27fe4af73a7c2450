"""Sensitivity: how the answer changes when the assumptions do."""

from hres_ui.inputs.page import form_page
from hres_ui.studies import sensitivity

form_page(
    "Sensitivity",
    {
        "Cases": sensitivity.cases_tab,
        "Tornado": sensitivity.tornado_tab,
        "Sweep": sensitivity.sweep_tab,
        "Which system wins": sensitivity.map_tab,
        "Entry capex": sensitivity.entry_tab,
        "Regret": sensitivity.regret_tab,
    },
    shows_results=True,
)
