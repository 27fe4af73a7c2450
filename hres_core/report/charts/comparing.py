"""Designs beside each other."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import cycle

import plotly.graph_objects as go

from hres_core.report import words
from hres_core.report.charts.style import (
    NAMES_AXIS,
    TEXT_OUTSIDE,
    escape_plotly,
    figure,
    level_bars,
    room_for_text,
)
from hres_core.report.comparison import PALETTE
from hres_core.report.quantities import QUANTITIES
from hres_core.solve.design import Design

_COMPARED = ("npv", "capital", "lcoe", "emissions", "renewable_share")


def comparison_chart(designs: Mapping[str, Design]) -> go.Figure:
    """A panel for each headline figure, and in it a bar for each design. The first design's currency is used."""
    currency = next(iter(designs.values())).scenario.economics.currency
    drawn = {name: one for name, one in designs.items() if one.scenario.economics.currency == currency}
    quantities = [
        QUANTITIES[key]
        for key in _COMPARED
        if any(QUANTITIES[key].of(one) is not None for one in drawn.values())
    ]
    hues = [hue for hue, _ in zip(cycle(PALETTE), drawn, strict=False)]
    traces, layout = [], {}
    for place, quantity in enumerate(quantities):
        scale, suffix = quantity.scale(list(drawn.values())), str(place + 1) if place else ""
        lengths = [scale.value(one) for one in drawn.values()]
        texts = [words.number(length) for length in lengths]
        more = {
            "xaxis": f"x{suffix}",
            "text": texts,
            "hovertemplate": "%{y}: %{text}<extra></extra>",
            **TEXT_OUTSIDE,
        }
        traces.append(level_bars(drawn, [length or 0.0 for length in lengths], hues, **more))
        low, high = room_for_text([length or 0.0 for length in lengths])
        layout[f"xaxis{suffix}"] = {
            "title": {"text": escape_plotly(scale.title).replace(" (", "<br>("), "font": {"size": 12}},
            "domain": [place / len(quantities), (place + 0.94) / len(quantities)],
            "range": [1.4 * low, 1.3 * high],
            "side": "top",
            "showticklabels": False,
            "showgrid": False,
            "zeroline": True,
        }
    margin = {"l": 10, "r": 10, "t": 50, "b": 10}
    return figure(traces, 80 + 36 * len(drawn), yaxis=NAMES_AXIS, showlegend=False, margin=margin, **layout)
