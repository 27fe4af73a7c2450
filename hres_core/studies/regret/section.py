"""Each shortlisted design under each case."""

from __future__ import annotations

import pandas as pd
import plotly.graph_objects as go

from hres_core.design.comparing import Outcome
from hres_core.report import words
from hres_core.report.charts.style import axis, escape_plotly, figure
from hres_core.report.colours import HIGHLIGHT, translucent
from hres_core.report.comparison import HELD_NOTE, cost_unit, sizes_table, target_words
from hres_core.report.section import Chart, ReportSection
from hres_core.report.tables import table_of
from hres_core.report.words import KeyFigure
from hres_core.solve.design import Design
from hres_core.studies.regret.study import RegretResult, Shortlisted, life_years


def section(result: RegretResult) -> ReportSection:
    bests, least = _best_designs(result), result.least
    currency = bests[0].scenario.economics.currency
    (divisor, unit), over = cost_unit(bests), _over(result)
    if least is None:
        summary = ["No shortlisted design could be run in every case."]
    else:
        summary = [
            f"Design “{least.name}” regrets least: at worst it costs {words.money(least.worst_compared, currency)}"
            f"{over} more than the best design for the case ({_worst_case(least)}).",
        ]
    notes = [
        f"Regret is a design's annual cost in a case, less that of the best design for the case, at "
        f"{target_words(result.study.target)}.",
        "A design named after a case is the one made for it. Of designs that are alike, only the first is listed.",
        HELD_NOTE,
    ]
    if result.by_present_value:
        lives = [
            f"{case.name} {life_years(case.design.scenario):g}" for case in result.study.cases if case.design
        ]
        notes.insert(
            1,
            f"The cases' lives differ, so each regret is a present value. Lives in years: {words.listed(lives)}.",
        )
    worst = [
        [
            row.name,
            None if row.worst_compared is None else _tidy(row.worst_compared, row) / divisor,
            _worst_case(row),
        ]
        for row in sorted(result.shortlist, key=lambda row: (row.worst_compared is None, row.worst_compared))
    ]
    blocks: list[Chart | pd.DataFrame] = [
        Chart("Regret of each design in each case", _chart(result), f"In {unit}{over}."),
        table_of(worst, ["Design", _heading("Worst regret", result), "In the case"], "Worst regret"),
        sizes_table([(row.name, row.design) for row in result.shortlist], "Design", "The shortlist"),
        _every_pair(result),
    ]
    return ReportSection("Regret", summary, _key_figures(result), blocks, notes)


def _key_figures(result: RegretResult) -> list[KeyFigure]:
    currency, first = result.study.scenario.economics.currency, result.shortlist[0]
    rows = {"Least worst regret": result.least} | ({} if first is result.least else {"Worst regret": first})
    return [
        KeyFigure(
            label,
            words.money(_tidy(row.worst_compared, row), currency)
            + ("" if result.by_present_value else " a year"),
            f"design “{row.name}”",
        )
        for label, row in rows.items()
        if row is not None and row.worst_compared is not None
    ]


def _over(result: RegretResult) -> str:
    return " in present value" if result.by_present_value else " a year"


def _heading(what: str, result: RegretResult) -> str:
    return f"{what} ({cost_unit(_best_designs(result))[1]}{_over(result)})"


def _best_designs(result: RegretResult) -> list[Design]:
    """Each case's own. They set the currency, since a shortlisted design may be another project's."""
    return [case.design for case in result.study.cases if case.design is not None]


def _tidy(regret: float, row: Shortlisted) -> float:
    """Without the solver's tolerance."""
    return regret if regret > 1e-5 * abs(row.design.annual_cost) else 0.0


def _worst_case(row: Shortlisted) -> str:
    return max(row.compared, key=lambda case: (row.compared[case] is None, row.compared[case] or 0.0))


def _every_pair(result: RegretResult) -> pd.DataFrame:
    divisor, unit = cost_unit(_best_designs(result))
    rows = [
        [
            row.name,
            case,
            one.annual_cost / divisor,
            one.excess_t,
            _tidy(row.compared[case] or 0.0, row) / divisor,
        ]
        for row in result.shortlist
        for case, one in row.outcomes.items()
        if isinstance(one, Outcome)
    ]
    headings = ["Design", "Case", f"Cost ({unit} a year)", "Above the target (t)", _heading("Regret", result)]
    return table_of(rows, headings, "Every design in every case")


def _chart(result: RegretResult) -> go.Figure:
    divisor, unit = cost_unit(_best_designs(result))
    regrets = [
        [None if regret is None else _tidy(regret, row) / divisor for regret in row.compared.values()]
        for row in result.shortlist
    ]
    trace = {
        "type": "heatmap",
        "x": [escape_plotly(case) for case in result.shortlist[0].compared],
        "y": [escape_plotly(row.name) for row in result.shortlist],
        "z": regrets,
        "text": [["fails" if one is None else words.number(one, 2) for one in row] for row in regrets],
        "texttemplate": "%{text}",
        "textfont": {"color": "#111111"},
        "colorscale": [[0, "#F7F7F7"], [1, translucent(HIGHLIGHT, 0.85)]],
        "zmin": 0,
        "showscale": False,
        "xgap": 2,
        "ygap": 2,
        "hovertemplate": f"%{{y}} in %{{x}}: %{{text}} {unit}<extra></extra>",
    }
    return figure(
        [trace],
        130 + 28 * len(regrets),
        xaxis=axis("The case that comes true", type="category", showgrid=False),
        yaxis=axis("The design that is built", type="category", autorange="reversed", showgrid=False),
        showlegend=False,
    )
