"""The controls that the studies' pages share. Each is found as it was left."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from hres_core.api.reports import target_words
from hres_core.api.results import Design, Target, emissions_target
from hres_ui import typed
from hres_ui.inputs import widgets
from hres_ui.inputs.form import Form
from hres_ui.inputs.place import Field, scenario_place
from hres_ui.inputs.wording import fault_words
from hres_ui.results.state import results_of
from hres_ui.studies.panel import StudyPanel
from hres_ui.text import escape_markdown
from hres_ui.workspace import workspace

_TARGETS = {
    "none": "Cheapest",
    "weight": "Weight",
    "cut": "Emissions cut",
    "emissions_cap_t": "Emissions cap",
}
_FIRST_VALUES = {"weight": 0.5, "cut": 0.5}


def pick(
    form: Form, name: str, label: str, options: Mapping[Any, str], default: Any, width: int = 260
) -> Any:
    views = form.editor.views
    if views.get(name, default) not in options:
        del views[name]
    key, value = form.keep(name, default)
    st.selectbox(
        label,
        list(options),
        list(options).index(value),
        format_func=options.__getitem__,
        key=key,
        width=width,
    )
    return value


def pick_number(
    form: Form, name: str, label: str, options: tuple[int, ...], default: int, unit: str = ""
) -> int:
    return int(pick(form, name, label, {one: f"{one} {unit}".rstrip() for one in options}, default, 190))


def pick_several(
    form: Form, name: str, label: str, options: Mapping[str, str], placeholder: str
) -> list[str]:
    views = form.editor.views
    views[name] = [one for one in views.get(name, []) if one in options]
    key, value = form.keep(name, [])
    st.multiselect(
        label, list(options), value, format_func=options.__getitem__, key=key, placeholder=placeholder
    )
    return list(value)


def typed_number(form: Form, name: str, label: str, default: float) -> float | None:
    key, text = form.keep(name, typed.written(default))
    st.text_input(label, text, key=key, autocomplete="off", width=170)
    value = typed.checked(text or "?", -math.inf)
    return None if typed.any_wrong([value]) else value


def target_control(form: Form, panel: StudyPanel) -> None:
    """The scenario's own target, for a study that has no selected design to start from."""
    stated = emissions_target(form.editor.scenario, None)
    if panel.project.design is None:
        _stated_target(form)
    elif stated != Target() and panel.results.what_if is not None:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(
                escape_markdown(
                    f"The scenario also names a target for these studies: {target_words(stated)}."
                ),
                width="content",
            )
            st.button("Select that design", type="tertiary", on_click=panel.results.seek, args=(stated,))


def _stated_target(form: Form) -> None:
    editor, place = form.editor, scenario_place(form).field("sensitivity").inner()
    given = [name for name in _TARGETS if name != "none" and place.field(name).value is not None]
    view = "choice:sensitivity.target"
    current = given[0] if given else editor.views.get(view, "none")

    def take(kind: str | None) -> None:
        if kind is None:
            return
        editor.views[view] = kind
        editor.edit({f"sensitivity.{name}": None for name in _TARGETS if name != "none"})
        if kind in _FIRST_VALUES:
            editor.edit({f"sensitivity.{kind}": _FIRST_VALUES[kind]})

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.segmented_control(
            "Target for emissions",
            list(_TARGETS),
            default=current,
            format_func=_TARGETS.__getitem__,
            required=True,
            key=form.bind(view, current, take),
            wrap=True,
        )
        if current != "none":
            with st.container(width=190):
                widgets.number(place.field(current))
    if current != "none" and not given:
        st.caption("Until a number is given, there is no target.")
    for fault in form.faults_at(f"sensitivity.{current}"):
        st.error(escape_markdown(fault_words(editor, fault)))


def remove_button(field: Field, index: int, then: Callable[[], object] = lambda: None) -> None:
    """Takes one entry out of the list that ``field`` holds."""

    def remove() -> None:
        field.set([item for place, item in enumerate(field.value) if place != index] or None)
        then()

    st.button(
        "Remove", type="tertiary", key=f"remove:{field.key}.{index}", on_click=field.form.action(remove)
    )


def pinned_designs() -> dict[str, Design]:
    pins = results_of(workspace()).pins
    return {f"Pin {label}": pins.current(design) for design, label in pins.labels().items()}
