"""Running a pathway."""

from __future__ import annotations

from functools import partial
from typing import Any

import streamlit as st

from hres_core.api.reports import counted
from hres_core.api.results import Design, Goal, Runner, goal_in_tonnes
from hres_core.api.scenarios import Scenario
from hres_core.studies.pathway.result import Pathway
from hres_core.studies.pathway.study import MOST_ALTERNATIVES, MOST_POINTS, solve_pathway
from hres_ui.inputs.form import Form
from hres_ui.studies.controls import pick
from hres_ui.studies.panel import StudyPanel
from hres_ui.studies.pathway.periods import add_usual_periods

_FRONTS = {
    "none": "No Pareto front",
    "emissions": "Cost against emissions",
    "resilience": "Cost against resilience",
}


def plan_tab(form: Form) -> None:
    panel = StudyPanel("pathway", "What should be built in which year, as prices, demand and targets change?")
    settings, design = form.editor.scenario.pathway, panel.design
    has_target = design is not None and goal_in_tonnes(design) != Goal()
    with panel.settings():
        asked = _controls(form, bool(settings and any(one.builds is not None for one in settings.equipment)))
        about = "Its emissions cap holds in every period, and its capital budget in the first."
        follows = has_target and st.toggle(
            "Keep to the selected design's target", help=about, **_kept(form, "follow", True)
        )
        if settings is None:
            st.caption(
                "Periods of five years, from next year through the mine's life, are added when you run it."
            )
        else:
            st.caption(
                f"The plan has {counted(len(settings.periods), 'period')} from {settings.periods[0].year}. "
                "The other tabs hold their targets and what changes."
            )

    def study(scenario: Scenario, selected: Design | None, runner: Runner) -> Pathway:
        return solve_pathway(
            scenario, target=selected if follows or not has_target else None, runner=runner, **asked
        )

    add_periods = None if settings else form.action(add_usual_periods, form)
    panel.finish("Find the plan", study, (asked, follows), needs_design=False, before=add_periods)


def _kept(form: Form, name: str, default: Any) -> dict[str, Any]:
    """The value is the widget's default too, since one that is slow to load reports its default."""
    key, value = form.keep(f"pathway:{name}", default)
    return {"value": value, "key": key}


def _controls(form: Form, has_given_plan: bool) -> dict[str, Any]:
    """As the arguments of ``solve_pathway``."""
    kept = partial(_kept, form)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        front = pick(form, "pathway:front", "Also find a Pareto front of plans", _FRONTS, "none", 230)
        points = st.number_input(
            "Plans on it", 2, MOST_POINTS, disabled=front == "none", width=140, **kept("points", 5)
        )
        about = "The cheapest plans that do without a site or a technology of the best. Each takes several solves."
        others = st.number_input(
            "Next-best plans", 0, MOST_ALTERNATIVES, help=about, width=140, **kept("others", 0)
        )
        check = st.toggle("Run the hourly year", **kept("check", True))
        about = "Where a year falls short or misses its cap as plant ages, the plan is made again with more plant."
        fix = st.toggle(
            "Add plant where a year falls short", help=about, disabled=not check, **kept("mend", True)
        )
        again = has_given_plan and st.toggle("Compare the given plan with the best", **kept("again", False))
    asked = {"alternatives": others, "check": check, "mend": fix and check, "reoptimise": again}
    return asked | ({} if front == "none" else {"front": front, "points": points})
