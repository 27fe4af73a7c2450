"""The least and the most of each technology, among designs that cost nearly the same."""

from __future__ import annotations

import plotly.graph_objects as go

from hres_core.report import words
from hres_core.report.charts.style import NAMES_AXIS, axis, escape_plotly, figure, level_bars
from hres_core.report.colours import INK, colour, translucent
from hres_core.report.comparison import cost_unit, held_cap_note, signed_percent, sizes_table
from hres_core.report.section import Chart, ReportSection
from hres_core.report.tables import table_of
from hres_core.report.words import KeyFigure
from hres_core.studies.alternatives.study import AlternativesResult, Range


def section(result: AlternativesResult) -> ReportSection:
    base, scenario = result.design, result.design.scenario
    currency, sizings = scenario.economics.currency, scenario.sizings()
    labels = {one.name: words.size_label(scenario, one.name) for one in result.ranges}
    needed = [one for one in result.ranges if one.least.size > sizings[one.name].existing_size * (1 + 1e-6)]
    summary = [
        f"The best design costs {words.money(base.annual_cost, currency)} a year. "
        f"The alternatives cost up to {words.percent(result.allowance)} more."
    ]
    if needed:
        least = [
            f"{labels[one.name]} {words.amount(one.least.size, scenario.size_unit(one.name))}"
            for one in needed
        ]
        summary.append(f"Every one has at least {words.listed(least)}.")
    others = [one.name for one in result.ranges if one not in needed]
    if optional := [labels[name] for name in others if not sizings[name].existing_size]:
        summary.append(f"Each of these can be left out: {words.listed(optional)}.")
    if enough := [
        f"{labels[name]} {words.amount(existing, scenario.size_unit(name))}"
        for name in others
        if (existing := sizings[name].existing_size)
    ]:
        summary.append(
            f"The existing capacity stays, and nothing need be added to it: {words.listed(enough)}."
        )
    rows = [
        [
            labels[one.name],
            one.least.size,
            base.capacities[one.name],
            one.most.size,
            scenario.size_unit(one.name),
        ]
        for one in result.ranges
    ]
    named = [("Best", base), *((name, end.design) for name, end in result.ends())]
    divisor, unit = cost_unit([base])
    every = sizes_table(named, "Design", "Each alternative in full")
    every.insert(0, "Cost change", [signed_percent(one.annual_cost, base.annual_cost) for _, one in named])
    every.insert(0, f"Cost ({unit} a year)", [one.annual_cost / divisor for _, one in named])
    return ReportSection(
        "Near-optimal alternatives",
        summary,
        [
            KeyFigure("Least annual cost", words.money(base.annual_cost, currency), "a year"),
            KeyFigure(
                "Allowed", words.money(result.cost_limit, currency), f"{words.percent(result.allowance)} more"
            ),
            KeyFigure("Must be built", f"{len(needed)} of {len(result.ranges)}", "technologies"),
        ],
        [
            Chart("Room to choose", _chart(result), "A diamond marks the best design."),
            table_of(rows, ["Technology", "Least", "Best", "Most", "Unit"], "The range of each size"),
            every,
        ],
        [
            held_cap_note(base, result.target),
            "Each end is a design of its own, with the other sizes optimised again. Ends cannot be combined.",
            "The most of a technology may be capacity that is paid for and hardly used.",
            "Each end stops just inside the allowance: the true one lies up to 2 % of the move further out.",
        ],
    )


def _chart(result: AlternativesResult) -> go.Figure:
    scenario, best = result.design.scenario, result.design.capacities

    def name(one: Range) -> str:
        span = (
            f"{words.number(one.least.size)} to {words.number(one.most.size)} {scenario.size_unit(one.name)}"
        )
        return f"{words.size_label(scenario, one.name)}: {span}"

    def share(one: Range, size: float) -> float:
        return 100 * size / one.most.size if one.most.size else 0.0

    names = [name(one) for one in result.ranges]
    bars = level_bars(
        names,
        [share(one, one.most.size - one.least.size) for one in result.ranges],
        [translucent(colour(scenario, one.name), 0.75) for one in result.ranges],
        base=[share(one, one.least.size) for one in result.ranges],
        hoverinfo="y",
    )
    marks = {
        "type": "scatter",
        "mode": "markers",
        "y": bars["y"],
        "x": [share(one, best[one.name]) for one in result.ranges],
        "text": [
            escape_plotly(words.amount(best[one.name], scenario.size_unit(one.name))) for one in result.ranges
        ],
        "marker": {"symbol": "diamond", "size": 13, "color": INK, "line": {"color": "#FFFFFF", "width": 1}},
        "hovertemplate": "Best: %{text}<extra></extra>",
    }
    return figure(
        [bars, marks],
        80 + 40 * len(names),
        xaxis=axis("Size, as a share of the most (%)", range=[-2, 102]),
        yaxis=NAMES_AXIS,
        showlegend=False,
    )
