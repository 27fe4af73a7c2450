"""Cost against a third measure."""

from __future__ import annotations

from hres_core.report import words
from hres_core.report.charts.style import axis, figure, numbered_curve
from hres_core.report.comparison import cost_unit, held_cap_note, sizes_table
from hres_core.report.section import Chart, ReportSection
from hres_core.report.tables import table_of
from hres_core.report.words import KeyFigure
from hres_core.scenario.measures import TONNES
from hres_core.solve.goal import measure_words
from hres_core.studies.trade_off.study import SHORT_OF_LEAST, TradeOffResult


def section(result: TradeOffResult) -> ReportSection:
    points, scenario = result.points, result.design.scenario
    named, currency = measure_words(scenario, result.measure), scenario.economics.currency
    amounts, (divisor, unit) = [point.total(result.measure) for point in points], cost_unit(points)
    title = f"{named.label} ({named.unit})"
    first, last = (f"{words.number(amount, 4)} {named.unit}" for amount in (amounts[0], amounts[-1]))
    if len(points) > 1:
        extra = words.money(points[-1].annual_cost - points[0].annual_cost, currency)
        summary = f"{named.label} can fall from {first} to {last}, for {extra} a year more."
    else:
        summary = (
            f"{named.label}: {first} in the starting design. No design was found with less, at this target."
        )
    # "Design 2" is taken: it is on the Pareto front, in the same report.
    names = [f"Trade-off {place}" for place in range(1, len(points) + 1)]
    rows = [
        [
            names[place],
            amounts[place],
            point.annual_cost / divisor,
            point.emissions_t,
            point.capital_cost / divisor,
            (point.annual_cost - points[place - 1].annual_cost) / (amounts[place - 1] - amounts[place])
            if place
            else None,
        ]
        for place, point in enumerate(points)
    ]
    headings = ["Design", title, f"Cost ({unit} a year)", "Emissions (t a year)", f"Capital ({unit})"]
    trace = numbered_curve("Trade-off", amounts, [point.annual_cost / divisor for point in points], unit)
    chart = figure([trace], 320, xaxis=axis(title), yaxis=axis(f"Cost ({unit} a year)"), showlegend=False)
    end = (
        "where the marginal abatement cost reaches the abatement cost limit"
        if named.unit == TONNES
        else f"{words.percent(SHORT_OF_LEAST)} of the way short of the least possible, which ignores cost"
    )
    return ReportSection(
        "Trade-off",
        [summary],
        [
            KeyFigure(named.label, first, "in the starting design"),
            KeyFigure("Least found", last),
            KeyFigure(
                "Extra annual cost", words.money(points[-1].annual_cost - points[0].annual_cost, currency)
            ),
        ],
        [
            Chart(f"Cost against {named.label.lower()}", chart),
            table_of(
                rows,
                [*headings, f"Each unit saved ({currency} a year)"],
                "The designs",
                "The cost of each unit saved is counted from the design before.",
            ),
            sizes_table(list(zip(names, points, strict=True)), "Design"),
        ],
        [held_cap_note(result.design, result.target), f"The last design stops {end}."],
    )
