"""The Business case page: the design's cash flow against the baseline, and the settings behind it."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from hres_core.api.reports import KeyFigure, board, charts, tables, words
from hres_core.api.results import BusinessCase, Design, business_case
from hres_ui import shell
from hres_ui.inputs.form import form_of
from hres_ui.inputs.place import scenario_place
from hres_ui.inputs.sections import show_fields
from hres_ui.results import display, frame, sliders
from hres_ui.results.shown import Shown
from hres_ui.results.state import Results


def business_case_page(results: Results, shown: Shown) -> None:
    design = shown.design
    case = business_case(design) if design else None
    with st.container(gap="xxsmall"):
        if design is None:
            frame.no_design(shown)
        elif case is None:
            st.info(
                "The existing plant cannot meet the demand. Enter the existing capacity, or mark the supply "
                "that you would otherwise build as part of the baseline, and solve again.",
                title="There is no baseline to compare with",
            )
            shell.next_step("Go to Technologies", shell.TECHNOLOGIES, key="to_technologies")
        else:
            display.key_figures(_figures(design, case), "finance_figures", approximate=not design.is_exact)
            frame.cautions(design, [case.irr_note] if case.irr_note else [])
    main, side = st.columns([72, 28])
    with side:
        sliders.panel(results, shown)
    if design is None or case is None:
        return
    with main, st.container(gap="xxsmall"):
        figure = charts.cash_flow_chart(case).update_layout(height=345)
        display.chart(figure, "cash_flow", "Each year's cash flow, and the running total")
        if design.is_exact:
            verdict = board.verdict(design, shown.front_for_reports)
            display.sentences(f"{verdict.headline} {verdict.reason}", board.price_sentence(design) or "")
    with st.container(border=True, gap="xsmall", key="finance_settings"):
        _settings(results, shown)
    display.table(tables.npv_bridge(case))
    display.table(tables.cash_flow(case))
    display.heading("What this rests on")
    display.bullets([note for note in case.notes if note != case.irr_note])


def _figures(design: Design, case: BusinessCase) -> list[KeyFigure]:
    npv, *others = words.finance_figures(case)
    shared = [one for one in words.key_figures(design) if one.label.startswith(("Capital", "LCOE"))]
    return [npv, *others, *(replace(one, detail="") if one.label == "Capital" else one for one in shared)]


def _settings(results: Results, shown: Shown) -> None:
    st.markdown("**Tax and escalation**")
    if results.viewing is not None and not results.pins.is_current(results.viewing):
        st.caption("This pinned design keeps the finance settings that it was pinned with.")
        return
    st.caption("These apply at once, with no new solve.")
    form = form_of(results.space)
    with form.alerts(with_doubts=False):
        grid = st.grid(5, min_column_width=160, gap="xsmall", vertical_alignment="bottom")
        for field in scenario_place(form).field("finance").inner().fields():
            with grid.cell():
                show_fields([field])
    economics = (shown.design.scenario if shown.design else results.scenario).economics
    life = "is not set" if economics.mine_life_years is None else f"is {economics.mine_life_years} years"
    st.caption(
        f"The real discount rate is {words.percent(economics.discount_rate, 1)}, and the mine life {life}. "
        "Both shape the design, so a change needs a new solve."
    )
