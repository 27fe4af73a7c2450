"""Which system wins, over two parameters."""

from __future__ import annotations

from collections import Counter
from itertools import cycle

import plotly.graph_objects as go

from hres_core.design.what_if import Lever
from hres_core.report import words
from hres_core.report.charts.style import Spec, axis, escape_plotly, figure
from hres_core.report.colours import lightened
from hres_core.report.comparison import PALETTE, cost_unit, held_cap_note
from hres_core.report.section import Chart, ReportSection
from hres_core.report.tables import table_of
from hres_core.report.words import KeyFigure
from hres_core.studies.winner_map.study import Cell, WinnerMapResult

_NO_DESIGN = "No design"


def section(result: WinnerMapResult) -> ReportSection:
    divisor, unit = cost_unit([result.design])
    counts = Counter(_system(result, cell) for cell in result.cells if cell.error is None)
    summary = [
        f"{system}: the cheapest at {count} of {len(result.cells)} points."
        for system, count in counts.most_common()
    ]
    rows = [
        [
            result.x.value_words(cell.x),
            result.y.value_words(cell.y),
            _system(result, cell),
            None if cell.error else cell.figures["annual_cost"] / divisor,
            cell.figures.get("emissions_t"),
            None if (share := cell.figures.get("renewable_share")) is None else 100 * share,
        ]
        for cell in result.cells
    ]
    headings = [result.x.label, result.y.label, "System", f"Cost ({unit} a year)", "Emissions (t a year)"]
    return ReportSection(
        "Which system wins",
        summary,
        [
            KeyFigure("Systems that win", str(len(counts)), f"over {len(result.cells)} points"),
            KeyFigure("Renewable share", _share_range(result), "across the map"),
        ],
        [
            Chart(
                "The cheapest system",
                _chart(result),
                f"Each tile gives the cost in {unit} a year, and the renewable share.",
            ),
            table_of(rows, [*headings, "Renewable share (%)"], "Every point"),
        ],
        [
            held_cap_note(result.design, result.target),
            "A system is what is built, and what gives over 0.1 % of the electricity. Sizes vary within it.",
            "Each point is solved. A border lies somewhere between two neighbours.",
        ],
    )


def _share_range(result: WinnerMapResult) -> str:
    shares = [share for cell in result.cells if (share := cell.figures.get("renewable_share")) is not None]
    return f"{words.percent(min(shares))} to {words.percent(max(shares))}" if shares else words.NONE


def _system(result: WinnerMapResult, cell: Cell) -> str:
    labels = words.labels(result.design.scenario)
    return _NO_DESIGN if cell.error else " + ".join(labels[name] for name in cell.system) or "Nothing new"


def _axis(lever: Lever, values: list[float]) -> Spec:
    scale, unit = (100, "%") if lever.unit == "share" else (1, lever.unit)
    return axis(
        f"{lever.label} ({unit})" if unit else lever.label,
        tickvals=list(range(len(values))),
        ticktext=[words.number(value * scale, 4) for value in values],
        showgrid=False,
        zeroline=False,
    )


def _chart(result: WinnerMapResult) -> go.Figure:
    divisor, _ = cost_unit([result.design])
    xs, ys = sorted({cell.x for cell in result.cells}), sorted({cell.y for cell in result.cells})
    by_system: dict[str, list[Cell]] = {}
    for cell in result.cells:
        by_system.setdefault(_system(result, cell), []).append(cell)
    # Bars stand in for tiles, so that each system has an entry in the legend.
    traces = [
        {
            "type": "bar",
            "name": escape_plotly(system),
            "x": [xs.index(cell.x) for cell in cells],
            "base": [ys.index(cell.y) - 0.48 for cell in cells],
            "y": [0.96] * len(cells),
            "width": 0.98,
            "text": [
                words.NONE
                if cell.error
                else f"{words.number(cell.figures['annual_cost'] / divisor)} · "
                f"{words.percent(cell.figures['renewable_share'])}"
                for cell in cells
            ],
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textfont": {"color": "#111111"},
            # Opaque, so that the dark text can be read on a dark page too.
            "marker": {"color": "#C9CED4" if system == _NO_DESIGN else lightened(colour, 0.35)},
            "hovertemplate": "%{text}",
        }
        for (system, cells), colour in zip(by_system.items(), cycle(PALETTE))
    ]
    height = 80 + 22 * len(traces) + max(200, 36 * len(ys))
    return figure(traces, height, xaxis=_axis(result.x, xs), yaxis=_axis(result.y, ys), barmode="overlay")
