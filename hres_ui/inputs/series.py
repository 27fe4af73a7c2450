"""Showing a series that was read: its figures, its charts and the notes on how it was understood."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import plotly.graph_objects as go
import streamlit as st

from hres_core.api.reports import heat_map, number, without_keys
from hres_core.api.scenarios import Converter, component_in, key_parts
from hres_ui.inputs.editor import Editor
from hres_ui.inputs.place import Field
from hres_ui.inputs.questions import ask
from hres_ui.inputs.readings import component_reading
from hres_ui.text import escape_markdown


def chart(title: str, figure: go.Figure, key: str) -> None:
    with st.container(gap="xxsmall"):
        st.markdown(f"**{escape_markdown(title)}**")
        st.plotly_chart(figure, key=f"chart:{key}", alt=title, config={"displayModeBar": False})


def figures(values: Mapping[str, str]) -> None:
    with st.grid(len(values), min_column_width=120):
        for label, value in values.items():
            st.metric(escape_markdown(label), escape_markdown(value))


def notes(editor: Editor, lines: Iterable[str]) -> None:
    worded = dict.fromkeys(without_keys(editor.scenario, line) for line in lines)
    if text := "\n".join(f"- :small[{escape_markdown(line)}]" for line in worded):
        st.markdown(text)


def _series_name(field: Field) -> str:
    if field.name == "availability" and field.place.section is Converter:
        return "usable"
    return "demand" if field.name == "profile" else field.name


def series_panel(field: Field) -> None:
    """What a component's own series comes to, or the reader's questions about it."""
    scenario, name = field.form.editor.scenario, key_parts(field.key)[1]
    if not component_in(field.key) or field.form.has_fault(field.key):
        return
    reading = component_reading(scenario, name)
    if reading.value is None:
        ask(field.form, [fault for fault in reading.faults if (fault.key or "").startswith(field.key)])
        return
    values = reading.value.series.get(f"{name}.{_series_name(field)}")
    if values is not None:
        in_per_cent = field.info.unit == "share"
        values, unit = (values * 100, "%") if in_per_cent else (values, field.info.unit)
        spread = f"from {number(values.min())} to {number(values.max())}"
        title = f"Mean {number(values.mean())} {unit}, {spread}"
        chart(title, heat_map(values, reading.value.site_data.calendar, unit), field.key)
