"""The Load tab: where the load comes from, how it was cleaned, and what it looks like."""

from __future__ import annotations

import numpy as np
import streamlit as st

from hres_core.api.reports import (
    ACCENT,
    amount,
    cleaning_chart,
    duration_curve,
    heat_map,
    monthly_chart,
    monthly_totals,
    percent,
    scaled_unit,
)
from hres_core.api.series import SiteData
from hres_ui.inputs import widgets
from hres_ui.inputs.form import Form
from hres_ui.inputs.place import FormSection, scenario_place
from hres_ui.inputs.questions import ask
from hres_ui.inputs.readings import load_reading
from hres_ui.inputs.sections import folded, section_form, show_fields
from hres_ui.inputs.series import chart, figures
from hres_ui.inputs.sources import choose_source, how_it_was_read, still_in_use

_SOURCES = {"file": "Meter file", "generated": "Synthetic", "monthly_bills": "Bills", "values": "Values"}
_CLEANING = ("scale", "outliers", "average_years", "extend", "year", "outlier_deviations", "negatives")


def load_tab(form: Form) -> None:
    left, right = st.columns([2, 3], gap="medium")
    with left:
        _source(scenario_place(form).field("load").inner())
    with right:
        scenario = form.editor.scenario
        if scenario.load is None:
            st.info("This scenario has no site load. Its demands are on the Technologies page.")
            return
        still_in_use(form, "load")
        reading = load_reading(scenario)
        ask(form, reading.faults)
        if (data := reading.value) is None:
            return
        _summary(data)
    with left:
        weather_notes = data.weather.notes if data.weather else ()
        how_it_was_read(form, "load", [note for note in data.notes if note not in weather_notes])


def _source(place: FormSection) -> None:
    blanks: dict[str, object] = {"generated": {}, "monthly_bills": {}, "values": []}
    source = choose_source(place, "The load comes from", _SOURCES, blanks)
    if source == "file":
        _meter_file(place)
        return
    if source == "values":
        widgets.numbers(place.field("values"))
        if not place.field("values").value:
            place.form.faults_at("load")  # the empty field says what it wants
        place.form.show_faults("load.values")
        by_day = " 24 for each typical day," if place.form.editor.scenario.time.days else ""
        st.caption(f"One value, 24 hours of a day,{by_day} 12 months, or a whole year at any step.")
    else:
        section_form(place.field(source).inner())
    show_fields(place.fields("scale"))
    place.form.show_faults("load", inner=False)


def _meter_file(place: FormSection) -> None:
    editor = place.form.editor

    def take_file(name: str, content: bytes) -> None:
        # How the last file was read and cleaned says nothing of this one.
        editor.edit({"load": {"file": editor.add_file(name, content, replaces="load.file")}})

    widgets.upload(place.field("file"), take_file)
    if place.field("file").value is None:
        st.caption(
            "A year of readings as your meter exports them: CSV, text or Excel, in kW, MW, kWh or MWh, "
            "at any step. The present load stays in use until a file is given."
        )
        return
    place.form.show_faults("load", inner=False)
    cleaning = place.fields(*_CLEANING)
    rest = [field for field in place.fields() if field.name not in (*_SOURCES, *_CLEANING)]
    rest.sort(key=lambda field: field.info.advanced)
    folded(place, "Scale and clean", lambda: show_fields(cleaning), [field.key for field in cleaning])
    folded(place, "Change how it is read", lambda: show_fields(rest), [field.key for field in rest])


def _summary(data: SiteData) -> None:
    assert data.load_mw is not None and data.load_peak_mw is not None
    mw, calendar, peak_mw = data.load_mw, data.calendar, float(data.load_peak_mw.max())
    by_month = monthly_totals(mw, calendar)
    if data.load_generated:
        st.warning("Synthetic data: this load is generated, not measured.", icon=":material/science:")
    figures(
        {
            "Annual energy": amount(by_month.sum(), "MWh"),
            "Average": amount(mw.mean(), "MW"),
            "Peak": amount(peak_mw, "MW"),
            "Load factor": percent(mw.mean() / peak_mw if peak_mw else None),
        }
    )
    if amount(mw.max(), "MW") != amount(peak_mw, "MW"):
        st.caption(
            f"The study and the charts use {calendar.step_minutes}-minute means, of which the highest is "
            f"{amount(mw.max(), 'MW')}. The step is set under Location and year."
        )
    divisor, unit = scaled_unit(peak_mw, "MW")
    chart("Load by day and hour", heat_map(mw / divisor, calendar, unit), "load_map")
    left, right = st.columns(2)
    with left:
        chart("Duration curve", duration_curve(mw / divisor, calendar, "Load", unit, ACCENT), "duration")
    with right:
        divisor, unit = scaled_unit(by_month.max(), "MWh")
        chart("Energy by month", monthly_chart({"Load": (by_month / divisor, ACCENT)}, unit), "load_months")
    raw_mw = data.load_raw_mw
    if raw_mw is not None and not np.allclose(raw_mw, mw):
        chart("Before and after cleaning", cleaning_chart(raw_mw, mw, calendar, ACCENT), "cleaning")
