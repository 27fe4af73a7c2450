"""The Operation page."""

from __future__ import annotations

import streamlit as st

from hres_core.api.results import Design, Runner, Target
from hres_core.api.scenarios import Scenario
from hres_core.studies.operation.result import Operation
from hres_core.studies.operation.study import operate
from hres_ui.inputs.form import Form
from hres_ui.inputs.place import scenario_place
from hres_ui.inputs.sections import show_fields
from hres_ui.studies.other_sizes import other_sizes
from hres_ui.studies.panel import StudyPanel


def operation_page(form: Form) -> None:
    panel = StudyPanel(
        "operation", "What does the design cost when it is run day by day on a forecast, and does it hold?"
    )
    with panel.settings():
        show_fields(scenario_place(form).field("operation").inner().fields())
        if form.editor.scenario.operation.forecast == "perfect":
            st.caption(
                "A perfect forecast tests only the short horizon and whole units. "
                "Persistence also tests wrong forecasts."
            )
        sizes = other_sizes(panel)
        st.caption("An hourly year takes a minute or two.")

    def study(scenario: Scenario, design: Design | None, runner: Runner) -> Operation:
        return operate(scenario, target=Target(sizes=sizes) if sizes else design, runner=runner)

    panel.finish(
        "Run the year",
        None if sizes is None else study,
        sizes,
        needs_design=not sizes,
        is_of_the_selected=not sizes,
    )
