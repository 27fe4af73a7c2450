"""The Operation page."""

from __future__ import annotations

import streamlit as st

from hres_core.report import words
from hres_core.scenario.schema import Scenario
from hres_core.studies.operation.study import operate
from hres_core.studies.result import StudyResult
from hres_core.studies.runner import Runner
from hres_ui import shell, typed
from hres_ui.inputs.form import form_of
from hres_ui.inputs.place import scenario_place
from hres_ui.inputs.sections import show_fields
from hres_ui.results.choice import remembered
from hres_ui.results.state import Results, results_of
from hres_ui.studies.panel import study_panel
from hres_ui.text import plain
from hres_ui.workspace import workspace

_DESIGNS = {"selected": "Selected design", "given": "Given sizes"}
_INTRO = (
    "A design is sized knowing the whole year, with generators running in fractions. This runs it day by day on "
    "a forecast, with whole units switched on and off, and shows what that costs and whether it falls short. "
    "An hourly year takes a minute or two."
)


def operation_page() -> None:
    st.title("Operation", anchor=False)
    shell.require_scenario()
    space = workspace()
    results, form = results_of(space), form_of(space)
    design = None if space.front is None or results.stale else space.front.points[space.selected]
    with st.container(border=True, gap="xsmall"):
        kind = remembered(
            results,
            "operation_design",
            "selected",
            lambda value, key: (
                st.segmented_control(
                    "Design to run",
                    list(_DESIGNS),
                    default=value,
                    required=True,
                    format_func=_DESIGNS.__getitem__,
                    key=key,
                )
                or value
            ),
        )
        sizes = _sizes(results, design.capacities if design else {}) if kind == "given" else {}
        if kind == "selected" and design is None:
            st.caption(
                "No design is solved for these inputs, so the cheapest is found first. Solve to choose another."
            )
        elif kind == "selected" and design is not None:
            st.caption(plain(f"{words.goal_words(design)}. {words.build_sentence(design)}"))
        with form.alerts():
            show_fields(scenario_place(form).field("operation").inner().fields())

    def study(scenario: Scenario, runner: Runner) -> StudyResult:
        return operate(scenario, sizes=sizes, design=None if sizes else design, runner=runner)

    if not typed.any_wrong(sizes.values()):
        study_panel("operation", "Run the year", study, sizes or (design and design.capacities), intro=_INTRO)


def _sizes(results: Results, start: dict[str, float]) -> dict[str, float]:
    scenario, sizes = results.scenario, {}
    grid = st.grid(4, min_column_width=170, vertical_alignment="bottom")
    for name, sizing in scenario.sizings().items():
        label = plain(f"{words.size_label(scenario, name)} ({scenario.size_unit(name)})")

        def ask(text: str, key: str, label: str = label) -> str:
            return st.text_input(label, text, key=key, autocomplete="off")

        with grid.cell():
            first = typed.written(start.get(name, sizing.size))
            size = typed.checked(remembered(results, f"operation_size_{name}", first, ask))
        if size is not None:
            sizes[name] = size
    st.caption(
        "Total sizes, which need not be enough. Equipment left empty is not built, and a contract left empty is "
        "chosen at its best. With all empty, the selected or the cheapest design is run."
    )
    return sizes
