"""One input's curve."""

from __future__ import annotations

import pandas as pd
import plotly.graph_objects as go

from hres_core.design.comparing import Outcome
from hres_core.design.varying import End
from hres_core.errors import HresError
from hres_core.report import words
from hres_core.report.charts.style import axis, figure, upright_line
from hres_core.report.colours import ACCENT, GOOD
from hres_core.report.comparison import HELD_NOTE, NPV_NOTE, cost_unit, held_cap_note
from hres_core.report.section import Chart, ReportSection
from hres_core.report.tables import table_of
from hres_core.report.words import KeyFigure
from hres_core.studies.sweep.study import SweepResult


def section(result: SweepResult) -> ReportSection:
    base, lever, currency = result.design, result.lever, result.design.scenario.economics.currency
    has_npv = base.today is not None
    what, low, high = "NPV" if has_npv else "Annual cost", result.points[0], result.points[-1]

    def fixed_at(end: End) -> str:
        return (
            words.money(_figure(end.held, has_npv), currency)
            if isinstance(end.held, Outcome)
            else "no result"
        )

    figures = [
        KeyFigure(f"{what} at {lever.value_words(low.value)}", fixed_at(low), "design fixed"),
        KeyFigure(
            f"{what} at {lever.value_words(lever.base)}",
            words.money(_figure(Outcome.of(base, None), has_npv), currency),
            "as assumed",
        ),
        KeyFigure(f"{what} at {lever.value_words(high.value)}", fixed_at(high), "design fixed"),
    ]
    span = f"from {lever.value_words(low.value)} to {lever.value_words(high.value)}"
    if result.break_even is not None:
        figures.append(
            KeyFigure("Break-even", lever.value_words(float(f"{result.break_even:.3g}")), "NPV of zero")
        )
        summary = f"{lever.label}: the design breaks even at about {figures[-1].value}."
    elif npvs := [
        one.held.npv for one in result.points if isinstance(one.held, Outcome) and one.held.npv is not None
    ]:
        summary = (
            f"{lever.label}: the design "
            f"{'pays at every' if min(npvs) >= 0 else 'does not pay at any'} value that it can run at, {span}."
        )
    else:
        summary = f"{lever.label} is moved {span}. There is no baseline, so there is no NPV."
    note = "The gap between the lines is what is lost by building before this input is known."
    return ReportSection(
        "Sweep",
        [summary],
        figures,
        [Chart(f"{what} against {lever.label}", _chart(result, has_npv), note), _table(result)],
        [held_cap_note(base, result.target), HELD_NOTE, NPV_NOTE],
    )


def _figure(outcome: Outcome | HresError, has_npv: bool) -> float | None:
    if isinstance(outcome, HresError):
        return None
    return outcome.npv if has_npv else outcome.annual_cost


def _chart(result: SweepResult, has_npv: bool) -> go.Figure:
    lever, points = result.lever, result.points
    scale, x_unit = (100, "%") if lever.unit == "share" else (1, lever.unit)
    lines = {
        "Design fixed": [_figure(one.held, has_npv) for one in points],
        "Optimised again": [_figure(one.reoptimised, has_npv) for one in points],
    }
    largest = max((abs(one) for line in lines.values() for one in line if one is not None), default=0.0)
    divisor, unit = words.money_unit(largest, result.design.scenario.economics.currency)
    traces = [
        {
            "type": "scatter",
            "mode": "lines+markers",
            "name": name,
            "x": [one.value * scale for one in points],
            "y": [None if one is None else one / divisor for one in line],
            "line": style,
            "hovertemplate": f"%{{y:,.3~r}} {unit}",
        }
        for (name, line), style in zip(
            lines.items(), ({"color": ACCENT}, {"color": GOOD, "dash": "dash"}), strict=True
        )
    ]
    return figure(
        traces,
        320,
        xaxis=axis(f"{lever.label} ({x_unit})" if x_unit else lever.label, zeroline=False),
        yaxis=axis(f"NPV ({unit})", rangemode="tozero") if has_npv else axis(f"Annual cost ({unit})"),
        shapes=[upright_line(lever.base * scale)],
        hovermode="x unified",
    )


def _table(result: SweepResult) -> pd.DataFrame:
    divisor, unit = cost_unit([result.design])
    rows = [
        [
            result.lever.value_words(end.value),
            how,
            None if run.npv is None else run.npv / divisor,
            run.annual_cost / divisor,
            run.emissions_t,
            None if run.renewable_share is None else 100 * run.renewable_share,
            run.excess_t or None,
        ]
        for end in result.points
        for how, run in (("Fixed", end.held), ("Optimised again", end.reoptimised))
        if isinstance(run, Outcome)
    ]
    headings = [
        result.lever.label,
        "Design",
        f"NPV ({unit})",
        f"Cost ({unit} a year)",
        "Emissions (t a year)",
    ]
    return table_of(rows, [*headings, "Renewable share (%)", "Above the cap (t)"], "Every value")
