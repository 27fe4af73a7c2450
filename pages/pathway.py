"""Pathway: what to build in which year."""

from hres_ui.inputs.page import form_page
from hres_ui.studies.pathway.periods import equipment_tab, periods_tab
from hres_ui.studies.pathway.plan import plan_tab
from hres_ui.studies.pathway.trajectories import trajectories_tab

form_page(
    "Pathway",
    {
        "Plan": plan_tab,
        "Periods and targets": periods_tab,
        "Trajectories": trajectories_tab,
        "Timing and ageing": equipment_tab,
    },
    shows_results=True,
)
