"""The Typical days tab: days picked from the year, or the user's own."""

from __future__ import annotations

import streamlit as st

from hres_core.api.scenarios import day_added, day_removed
from hres_ui.inputs.form import Form
from hres_ui.inputs.place import Field, scenario_place
from hres_ui.inputs.sections import show_fields

KEYS = ("typical_days", "extreme_days", "days")


def typical_days_tab(form: Form) -> None:
    time, editor = scenario_place(form).field("time").inner(), form.editor
    days = time.field("days")
    if not days.value:
        st.subheader("Days picked from the year", anchor=False)
        st.caption(
            "A dozen days solve far faster than a year, but overrate wind and storage. "
            "Each design is then run on the full year, and the difference is shown with it."
        )
        show_fields(time.fields("typical_days", "extreme_days"))
    st.subheader("Your own days", anchor=False)
    st.caption(
        "Use these if the site has no year of records. Type the load, and any demand or price, as a line of 24 hourly "
        "values for each day below. A day that stands for 0 days only sizes the plant."
    )
    # Adding and removing start from the last good scenario, and would drop an edit that waits.
    waits = form.has_fault("time")
    if days.value and not waits:
        st.markdown(f"They stand for **{sum(day.count for day in editor.scenario.time.days)}** days in all.")
    form.show_faults(days.key, inner=False)
    for place in range(len(days.value)):
        _day(days, place, waits)
    st.button(
        "Add a day",
        icon=":material/add:",
        key="add:time.days",
        help="Its values start as a copy of the last day's.",
        disabled=waits,
        on_click=form.action(lambda: editor.edit(day_added(editor.scenario))),
    )


def _day(days: Field, place: int, waits: bool) -> None:
    form, editor = days.form, days.form.editor
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        with st.container():
            show_fields(days.inner(place).fields())
        st.button(
            "Remove",
            type="tertiary",
            key=f"remove:{days.key}.{place}",
            help="Its values go too, and its neighbour takes over its dates.",
            disabled=waits,
            on_click=form.action(lambda: editor.edit(day_removed(editor.scenario, place))),
        )
