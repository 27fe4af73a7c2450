"""The tabs of the Sensitivity page."""

from __future__ import annotations

import streamlit as st

import hres_core as hres
from hres_core.api.reports import key_label, words
from hres_core.api.results import Design, Runner, levers, numbers, parameter, steps, usual_keys, usual_range
from hres_core.api.scenarios import Scenario, component_in
from hres_core.studies.sensitivity.study import SensitivityResult
from hres_core.studies.sweep.study import SweepResult
from hres_core.studies.winner_map.study import Axis, WinnerMapResult
from hres_ui.inputs import widgets
from hres_ui.inputs.form import Form
from hres_ui.inputs.place import scenario_place
from hres_ui.studies.case_editor import case_editor
from hres_ui.studies.controls import (
    pick,
    pick_number,
    pick_several,
    pinned_designs,
    target_control,
    typed_number,
)
from hres_ui.studies.panel import StudyPanel
from hres_ui.text import escape_markdown


def cases_tab(form: Form) -> None:
    panel = StudyPanel(
        "sensitivity",
        "Does a design for the same target still pay if prices, demand or the mine's life change?",
    )
    with panel.settings():
        target_control(form, panel)
        case_editor(form)
        key, fronts = form.keep("fronts", False)
        st.toggle("Also compare the whole Pareto fronts (about three times as long)", fronts, key=key)

    def study(scenario: Scenario, design: Design | None, runner: Runner) -> SensitivityResult:
        has_none = not scenario.sensitivity.cases
        return hres.sensitivity(
            scenario, target=design, points=5 if fronts else None, standard_cases=has_none, runner=runner
        )

    panel.finish("Solve the cases", study, fronts)


def tornado_tab(form: Form) -> None:
    panel = StudyPanel("tornado", "Which uncertain inputs move the design's NPV most?")
    with panel.settings():
        target_control(form, panel)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            change = pick_number(form, "tornado_change", "Down and up by", (5, 10, 20, 30, 50), 20, "%")
            _excess_price(form)
            options = {key: lever.label for key, lever in levers(panel.scenario).items() if lever.base}
            keys = pick_several(form, "tornado_keys", "Inputs", options, f"All {len(options)}")
    panel.finish(
        "Draw the tornado",
        lambda scenario, design, runner: hres.tornado(
            scenario, target=design, change=change / 100, keys=keys, runner=runner
        ),
        (change, keys),
    )


def sweep_tab(form: Form) -> None:
    panel = StudyPanel(
        "sweep", "How does the NPV change as one input moves through a range, and where is the break-even?"
    )
    with panel.settings():
        target_control(form, panel)
        options = _parameters(panel)
        count = pick_number(form, "sweep_steps", "Steps", (3, 5, 7, 9, 13), 7)
        swept = _axis(form, panel.scenario, "Input", options, next(iter(options)), count)

    def study(scenario: Scenario, design: Design | None, runner: Runner) -> SweepResult:
        assert swept is not None
        return hres.sweep_input(scenario, *swept, target=design, runner=runner)

    panel.finish("Draw the curve", study if swept else None, swept)


def _excess_price(form: Form) -> None:
    with st.container(width=280):
        widgets.number(scenario_place(form).field("sensitivity").inner().field("excess_price"))


def _parameters(panel: StudyPanel) -> dict[str, str]:
    """The usual ones first, then every other number of a technology."""
    scenario = panel.scenario
    usual = {key: parameter(scenario, key).label for key in usual_keys(scenario, panel.design)}
    others = {
        key: lever.label
        for key, lever in numbers(scenario).items()
        if component_in(key) and lever.base and key not in usual
    }
    labels = [*usual.values(), *others.values()]
    return {
        key: label if labels.count(label) == 1 else key_label(scenario, key)
        for key, label in (usual | others).items()
    }


def _axis(
    form: Form, scenario: Scenario, label: str, options: dict[str, str], default: str, count: int
) -> Axis | None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        lever = parameter(scenario, pick(form, f"map_{label}", label, options, default, 320))
        scale, unit = (100, "%") if lever.unit == "share" else (1, lever.unit)
        ends = usual_range(lever)
        low, high = (
            typed_number(
                form,
                f"map_{label}_{word}:{lever.key}:{lever.base}",
                escape_markdown(f"{word} ({unit})"),
                end * scale,
            )
            for word, end in zip(("From", "To"), ends, strict=True)
        )
    return None if low is None or high is None else (lever.key, steps(low / scale, high / scale, count))


def map_tab(form: Form) -> None:
    panel = StudyPanel("winner_map", "Which mix of technologies is the cheapest as two inputs change?")
    with panel.settings():
        target_control(form, panel)
        count = pick_number(form, "map_steps", "Steps on each axis", (2, 3, 4, 5, 7, 9), 4)
        first, second, *_ = options = _parameters(panel)
        x, y = (
            _axis(form, panel.scenario, label, options, key, count)
            for label, key in (("Across", first), ("Up", second))
        )
        st.caption(
            "For diesel against the distance to the grid, first add a new grid line under Technologies."
        )

    def study(scenario: Scenario, design: Design | None, runner: Runner) -> WinnerMapResult:
        return hres.winner_map(scenario, x, y, target=design, runner=runner)

    panel.finish("Draw the map", study if x and y else None, (x, y))


def entry_tab(form: Form) -> None:
    panel = StudyPanel(
        "entry_capex", "How cheap must each technology that the design leaves out become, to be built?"
    )
    target_control(form, panel)
    panel.finish(
        "Find the entry capex",
        lambda scenario, design, runner: hres.entry_capex(scenario, target=design, runner=runner),
    )


def regret_tab(form: Form) -> None:
    panel = StudyPanel(
        "regret", "If you build one design and another case comes true, which design loses least?"
    )
    shortlist = {
        name: one
        for name, one in panel.project.designs.items()
        if not name.startswith("Pin ") and panel.design
    } | pinned_designs()
    with panel.settings():
        target_control(form, panel)
        case_editor(form)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _excess_price(form)
            options = {name: f"{name} · {words.in_brief(one)}" for name, one in shortlist.items()}
            names = pick_several(form, "shortlist", "Shortlist", options, "The best design for each case")
    designs = {name: shortlist[name] for name in names}
    panel.finish(
        "Compare the regrets",
        lambda scenario, design, runner: hres.regret(scenario, designs, target=design, runner=runner),
        names,
    )
