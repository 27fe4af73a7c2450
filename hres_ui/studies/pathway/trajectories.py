"""What changes with the years."""

from __future__ import annotations

from functools import partial
from typing import Any

import streamlit as st

from hres_core.api.reports import ACCENT, axis, figure
from hres_core.api.scenarios import Scenario, Section, component_in, describe
from hres_core.errors import InputError
from hres_core.studies.pathway.trajectories import changeable, courses, key_words, matching
from hres_ui.inputs.form import Form
from hres_ui.inputs.place import FormSection
from hres_ui.inputs.sections import show_fields
from hres_ui.results import display
from hres_ui.studies.controls import remove_button
from hres_ui.studies.pathway.periods import by_year, offer_periods, pathway_place, period_years
from hres_ui.text import escape_markdown

_FORMS = {"values": "Values", "factors": "Factors", "yearly_change": "Yearly change", "logistic": "S-curve"}
_USUAL = ("scale", "price", "price_scale", "emission_factor", "carbon_price", "capex")


def trajectories_tab(form: Form) -> None:
    if not offer_periods(form):
        return
    scenario, entries = form.editor.scenario, pathway_place(form).field("trajectories")
    keys, years = changeable(scenario), period_years(form)
    named = {
        key: key_words(scenario, key, describe(type(section), name)) for key, (section, name) in keys.items()
    }
    st.caption(
        "Prices, capex and emission factors change every year. Demand stays at its value in each period's first year."
    )
    try:
        lines = {course.key: course for course in courses(scenario)}
    except InputError as error:
        lines = {}
        st.error(escape_markdown(str(error)))
    taken = set()
    for index, entry in enumerate(entries.value):
        own = matching(entry["key"], keys)
        taken.update(own)
        label, unit = named[own[0]] if own else (entry["key"], "")
        with st.container(border=True):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(
                    f"**{escape_markdown(label)}**" + (f" and {len(own) - 1} more" if len(own) > 1 else ""),
                    width="stretch",
                )
                remove_button(entries, index)
            left, right = st.columns([2, 1])
            with left:
                _editor(entries.inner(index), entry, years, unit, _value(keys, own[0]) if own else 1.0)
            if own and own[0] in lines and scenario.pathway:
                span = range(years[0], (scenario.pathway.last_year or years[-1] + 4) + 1)
                course = lines[own[0]]
                held = [
                    year if course.yearly else max(start for start in years if start <= year) for year in span
                ]
                line = {"color": ACCENT, "shape": "linear" if course.yearly else "hv"}
                trace = {
                    "type": "scatter",
                    "mode": "lines",
                    "x": list(span),
                    "y": [*map(course.at, held)],
                    "line": line,
                }
                chart = figure(
                    [trace],
                    200,
                    showlegend=False,
                    xaxis={"tickformat": "d"},
                    yaxis=axis(unit, rangemode="tozero"),
                )
                with right:
                    display.chart(chart, f"trajectory_{index}", label)

    def add(key: str | None) -> None:
        if key is not None:
            entries.set([*entries.value, {"key": key, "values": {str(years[0]): _value(keys, key)}}])

    offered = [key for key in keys if key not in taken and _is_offered(scenario, key, keys)]
    offered.sort(key=lambda key: not (keys[key][1] in _USUAL and (_value(keys, key) or "carbon" in key)))
    st.selectbox(
        "Add an input that changes",
        offered,
        index=None,
        format_func=lambda key: named[key][0],
        placeholder="Type to search, such as capex",
        key=form.bind("pathway:add_trajectory", None, add),
        width=420,
    )


def _value(keys: dict[str, tuple[Section, str]], key: str) -> float:
    value = getattr(*keys[key])
    return value if isinstance(value, float) else 0.0


def _is_offered(scenario: Scenario, key: str, keys: dict[str, tuple[Section, str]]) -> bool:
    """The load's own scale says the same as its demand's."""
    is_off = component_in(key) not in (None, *scenario.active)
    return not (is_off or key == "load.scale" or isinstance(getattr(*keys[key]), Section))


def _editor(row: FormSection, entry: dict[str, Any], years: list[int], unit: str, own: float) -> None:
    form, editor = row.form, row.form.editor
    current = next((name for name in _FORMS if entry.get(name) is not None), "values")
    starts = {
        "values": {str(years[0]): own},
        "factors": {str(years[0]): 1.0},
        "yearly_change": 0.0,
        "logistic": {"base": own, "rise": own, "rate": 0.3, "midpoint_year": (years[0] + years[-1]) / 2},
    }

    def switch(name: str | None) -> None:
        if name is not None and name != current:
            editor.put_aside(f"{entry['key']}:{current}", entry.get(current))
            if not editor.take_back(f"{entry['key']}:{name}", f"{row.key}.{name}"):
                row.field(name).set(starts[name])

    key = form.bind(f"form:{row.key}", current, switch)
    st.segmented_control(
        "How it changes",
        list(_FORMS),
        default=current,
        format_func=_FORMS.__getitem__,
        required=True,
        key=key,
        label_visibility="collapsed",
    )
    field = row.field(current)
    if current == "logistic":
        show_fields(field.inner().fields())
    elif current == "yearly_change":
        show_fields([field])
    else:
        view = f"years:{entry['key']}"
        more: list[int] = editor.views.setdefault(view, [])
        words = (
            f"Factor on the scenario's value of {own:g} {unit}"
            if current == "factors"
            else f"Value ({unit.replace('share', 'share, 0 to 1')})"
        )
        by_year(field, [*years, *more], words.removesuffix(" times").removesuffix(" ()"))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            key = form.bind(view, None, lambda year: more.extend([year] if year else []))
            st.number_input("Add a year", 1900, 2300, None, key=key, width=140)
            between = row.field("between")
            key = form.bind(f"field:{between.key}", between.value == "step", partial(_step, row))
            st.toggle("Steps, not straight lines", between.value == "step", key=key)
    form.show_faults(row.key)


def _step(row: FormSection, on: bool) -> None:
    row.field("between").set("step" if on else "line")
