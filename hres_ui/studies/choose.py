"""The tabs of the Choose page."""

from __future__ import annotations

from functools import partial

import streamlit as st

import hres_core as hres
from hres_core.api.reports import words
from hres_core.api.results import Design, Runner, chosen_sizes, study_scenario
from hres_core.api.scenarios import CRITERIA, MEASURE_WORDS, Scenario
from hres_core.studies.choice.study import EQUAL_WEIGHTS, ChoiceResult
from hres_ui.inputs import widgets
from hres_ui.inputs.form import Form
from hres_ui.inputs.place import scenario_place
from hres_ui.inputs.sections import folded
from hres_ui.studies.controls import (
    pick,
    pick_number,
    pick_several,
    pinned_designs,
    remove_button,
    target_control,
)
from hres_ui.studies.panel import StudyPanel

_KEY = "choosing.stakeholders"
_MEASURES = {
    name: measure.label for name, measure in MEASURE_WORDS.items() if name not in ("cost", "emissions")
}


def stakeholders_tab(form: Form) -> None:
    panel = StudyPanel("choice", "Which design would each stakeholder choose, and where do they agree?")
    front, pinned = None if panel.project.is_stale else panel.project.shown_front, pinned_designs()
    designs = front.designs if front and len(front.points) > 1 else None
    with panel.settings():
        place = scenario_place(form).field("choosing").inner()
        folded(place, "Stakeholders and their weights", partial(_weights, form), [_KEY])
        with st.container(horizontal=True, vertical_alignment="bottom"):
            sources = {"front": "The Pareto front and the steps"} | (
                {"pinned": "Pinned designs"} if len(pinned) > 1 else {}
            )
            measure = ""
            if pick(form, "choose_among", "Choose among", sources, "front") == "pinned":
                designs = pinned
            else:
                variants = {"": "No variants"} | {
                    name: f"Variants with less: {label.lower()}" for name, label in _MEASURES.items()
                }
                measure = pick(form, "choose_measure", "Add a variant of each design", variants, "", 380)
    on = study_scenario(front.points[0], form.editor.scenario) if front else form.editor.scenario

    def study(scenario: Scenario, design: Design | None, runner: Runner) -> ChoiceResult:
        return hres.choose(on, designs, measure=measure or None, runner=runner)

    is_unfinished = (what_if := panel.results.varying) is not None and what_if.busy
    panel.finish("Rank the designs", None if is_unfinished else study, (list(designs or ()), measure))


def _weights(form: Form) -> None:
    field = scenario_place(form).field("choosing").inner().field("stakeholders")
    parties = list(field.value or ())
    st.caption("Only the ratios of a stakeholder's weights count: 5 and 3 is the same as 50 and 30.")
    for index in range(len(parties)):
        row = field.inner(index)
        name, *cells, last = st.columns([2, *[1] * len(CRITERIA), 0.8], vertical_alignment="bottom")
        with name:
            widgets.text(row.field("name"))
        for cell, criterion in zip(cells, CRITERIA, strict=True):
            with cell:
                widgets.number(row.field(criterion))
        with last:
            remove_button(field, index)
        form.show_faults(row.key)
    st.button(
        "Add a stakeholder", icon=":material/add:", key="add_stakeholder", on_click=form.action(_add, form)
    )
    form.show_faults(_KEY)


def _add(form: Form) -> None:
    parties = form.editor.get(_KEY) or []
    names = (f"Stakeholder {number}" for number in range(1, len(parties) + 2))
    name = next(name for name in names if name not in [party.get("name") for party in parties])
    form.editor.edit({_KEY: [*parties, {**EQUAL_WEIGHTS, "name": name}]})


def trade_off_tab(form: Form) -> None:
    panel = StudyPanel(
        "trade_off", "What does it cost to use less land or capital, or to cut life-cycle emissions?"
    )
    with panel.settings():
        target_control(form, panel)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            has_land = any(
                sizing.land_ha for sizing in panel.scenario.sizings().values() if hasattr(sizing, "land_ha")
            )
            measure = pick(
                form, "trade_measure", "Cost against", _MEASURES, "land" if has_land else "investment"
            )
            points = pick_number(form, "trade_points", "Designs", (3, 5, 7, 9, 13), 7)
    panel.finish(
        "Find the trade-off",
        lambda scenario, design, runner: hres.trade_off(
            scenario, measure, points, target=design, runner=runner
        ),
        (measure, points),
    )


def alternatives_tab(form: Form) -> None:
    panel = StudyPanel(
        "alternatives", "For nearly the same cost, what must be built, and what are you free to choose?"
    )
    with panel.settings():
        target_control(form, panel)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            within = pick_number(form, "allowance", "Allowance on cost", (1, 2, 3, 5, 10, 20), 5, "%")
            options = {name: words.size_label(panel.scenario, name) for name in chosen_sizes(panel.scenario)}
            sizes = pick_several(form, "alternative_sizes", "Technologies", options, f"All {len(options)}")
    panel.finish(
        "Find the alternatives",
        lambda scenario, design, runner: hres.alternatives(
            scenario, within / 100, sizes=sizes, target=design, runner=runner
        ),
        (within, sizes),
    )
