"""The Reliability page: its settings, the design to try, and the findings."""

from __future__ import annotations

from functools import partial
from typing import Any

import streamlit as st

from hres_core.report import words
from hres_core.studies.reliability.study import reliability
from hres_ui import typed
from hres_ui.inputs.form import Form, form_of
from hres_ui.inputs.place import scenario_place
from hres_ui.inputs.sections import folded, section_form, show_fields
from hres_ui.studies.panel import study_panel
from hres_ui.text import plain
from hres_ui.workspace import Workspace, workspace

_CHEAPEST, _SELECTED, _GIVEN = "The cheapest", "The one selected in the explorer", "Sizes that I give"
_INTRO = (
    "Runs a design through hundreds of weather years without foresight, starts an outage at every hour, and finds "
    "the least capital for each share of failing years."
)


def reliability_page() -> None:
    space = workspace()
    form = form_of(space)
    root = scenario_place(form)

    def outage_form() -> None:
        section_form(root.field("outage").inner())
        show_fields(root.field("limits").inner().fields("ride_through_h"))

    with form.alerts():
        sizes = _design_to_try(space, form)
        folded(
            root,
            "Weather years and the front",
            partial(section_form, root.field("reliability").inner()),
            ["reliability"],
        )
        folded(root, "Outage and critical load", outage_form, ["outage", "limits.ride_through_h"])
    if typed.any_wrong((sizes or {}).values()):
        return
    study_panel(
        "reliability",
        "Test reliability",
        lambda scenario, runner: reliability(scenario, sizes=sizes, runner=runner),
        sizes,
        intro=_INTRO,
    )


def _design_to_try(space: Workspace, form: Form) -> dict[str, float] | None:
    views: dict[str, Any] = form.editor.views
    scenario, selected = form.editor.scenario, space.front.points[space.selected] if space.front else None
    options = [_CHEAPEST, *[_SELECTED] * (selected is not None), _GIVEN]
    shown: str = views["reliability:design"] if views.get("reliability:design") in options else _CHEAPEST
    key = form.bind("reliability:design", shown, partial(views.__setitem__, "reliability:design"))
    st.radio("Design to try", options, options.index(shown), horizontal=True, key=key)
    if shown == _CHEAPEST:
        return None
    known = {} if selected is None else selected.capacities
    if shown == _SELECTED:
        return {name: size for name, size in known.items() if name in scenario.sizings()}
    sizes, grid = {}, st.grid(4, min_column_width=190)
    for name, sizing in scenario.sizings().items():
        view = f"reliability:size:{name}"
        text = views.get(view, typed.written(known.get(name, sizing.size)))
        with grid.cell():
            st.text_input(
                plain(f"{words.size_label(scenario, name)} ({scenario.size_unit(name)})"),
                text,
                autocomplete="off",
                placeholder="None new" if sizing.is_investment else "The best",
                key=form.bind(view, text, partial(views.__setitem__, view)),
            )
            size = typed.checked(text)
        if size is not None:
            sizes[name] = size
    return sizes
