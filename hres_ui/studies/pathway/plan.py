"""Running a pathway."""

from __future__ import annotations

from typing import Any

import streamlit as st

from hres_core.api.reports import counted
from hres_core.api.results import Runner
from hres_core.api.scenarios import Scenario
from hres_core.studies.pathway.result import Pathway
from hres_core.studies.pathway.study import MOST_ALTERNATIVES, MOST_POINTS, solve_pathway
from hres_ui.inputs.form import Form
from hres_ui.studies.controls import pick
from hres_ui.studies.panel import study_panel
from hres_ui.studies.pathway.periods import offer_periods

_FRONTS = {"none": "None", "emissions": "Against emissions", "resilience": "Against resilience"}


def plan_tab(form: Form) -> None:
    if not offer_periods(form):
        return
    settings = form.editor.scenario.pathway
    if settings is None:
        return

    def kept(name: str, default: Any) -> dict[str, Any]:
        """The value is the widget's default too, since one that is slow to load reports its default."""
        key, value = form.keep(f"pathway:{name}", default)
        return {"value": value, "key": key}

    with st.container(horizontal=True, vertical_alignment="bottom"):
        front = pick(form, "pathway:front", "Front of cost", _FRONTS, "none", 220)
        points = st.number_input(
            "Plans on it", 2, MOST_POINTS, disabled=front == "none", width=140, **kept("points", 5)
        )
        about = "The cheapest plans that do without a site or a technology of the best. Each takes several solves."
        others = st.number_input(
            "Next-best plans", 0, MOST_ALTERNATIVES, help=about, width=140, **kept("others", 0)
        )
        check = st.toggle("Run the hourly year", **kept("check", True))
        about = "Where a year falls short or misses its cap, as plant ages, plans again with more plant."
        mend = st.toggle("Fix missed caps", help=about, disabled=not check, **kept("mend", True)) and check
        has_given = any(one.builds is not None for one in settings.equipment)
        again = has_given and st.toggle("Compare the given plan with the best", **kept("again", False))
    asked: dict[str, Any] = {"alternatives": others, "check": check, "mend": mend, "reoptimise": again}
    if front != "none":
        asked |= {"front": front, "points": points}

    def study(scenario: Scenario, runner: Runner) -> Pathway:
        return solve_pathway(scenario, runner=runner, **asked)

    count = len(settings.periods)
    intro = (
        f"Finds what to build in {counted(count, 'period')} from {settings.periods[0].year}, "
        "at the least present cost. The other tabs hold the periods, the targets and what changes "
        "with the years."
    )
    study_panel("pathway", "Find the plan", study, asked, intro=intro)
