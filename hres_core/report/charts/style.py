"""What all charts share."""

from __future__ import annotations

import html
from collections.abc import Iterable, Sequence
from typing import Any

import plotly.graph_objects as go

from hres_core.report.colours import ACCENT, HIGHLIGHT, INK, translucent

Spec = dict[str, Any]

NAMES_AXIS = {"type": "category", "autorange": "reversed"}
TEXT_OUTSIDE: Spec = {"textposition": "outside", "cliponaxis": False}
_AXIS = {
    "automargin": True,
    "gridcolor": translucent(INK, 0.18),
    "zerolinecolor": translucent(INK, 0.6),
    "separatethousands": True,
    "exponentformat": "none",
    "title": {"standoff": 8},
}
# Text has no colour here, so it takes the page's.
_TEMPLATE = {"layout": {"xaxis": _AXIS, "yaxis": _AXIS, "hoverlabel": {"namelength": -1}}}
_LAYOUT = {
    "template": _TEMPLATE,
    "paper_bgcolor": "rgba(0,0,0,0)",
    "plot_bgcolor": "rgba(0,0,0,0)",
    "margin": {"l": 10, "r": 16, "t": 12, "b": 10},
    "legend": {
        "orientation": "h",
        "x": 0,
        "y": 1.02,
        "yanchor": "bottom",
        "traceorder": "normal",
        "tracegroupgap": 0,
    },
    "showlegend": True,
}


def escape_plotly(text: str) -> str:
    """Text that Plotly shows as it is, not as tags or as a placeholder."""
    return html.escape(text, quote=False).replace("%{", "%&#123;")


def axis(title: str, **more: Any) -> Spec:
    return {"title": {"text": escape_plotly(title)}, **more}


def figure(traces: list[Spec], height: int, **layout: Any) -> go.Figure:
    # Checking every key would take several times as long as the rest; the tests check them instead.
    return go.Figure({"data": traces, "layout": {**_LAYOUT, "height": height, **layout}}, _validate=False)


def empty(message: str) -> go.Figure:
    """In place of a chart that has nothing to show."""
    note = {
        "text": escape_plotly(message),
        "showarrow": False,
        "xref": "paper",
        "yref": "paper",
        "x": 0.5,
        "y": 0.5,
    }
    return figure([], 120, annotations=[note], xaxis={"visible": False}, yaxis={"visible": False})


def level_bars(names: Iterable[str], lengths: Sequence[float], colour: str | list[str], **more: Any) -> Spec:
    """A horizontal bar for each name. Draw them against ``NAMES_AXIS``."""
    bars = {"type": "bar", "orientation": "h", "marker": {"color": colour}}
    return {**bars, "x": lengths, "y": [*map(escape_plotly, names)], **more}


def numbered_curve(noun: str, x: Sequence[float], y: Sequence[float], y_unit: str) -> Spec:
    """A front's points, numbered from 1. ``noun`` is what each is, such as Design."""
    return {
        "type": "scatter",
        "mode": "lines+markers+text",
        "x": list(x),
        "y": list(y),
        "text": [str(place) for place in range(1, len(x) + 1)],
        "textposition": "top right",
        "cliponaxis": False,
        "line": {"color": ACCENT},
        "marker": {"size": 10},
        "hovertemplate": f"{noun} %{{text}}: %{{x:,.4~r}}, %{{y:,.4~r}} {y_unit}<extra></extra>",
    }


def hatched(colour: str) -> Spec:
    """The fill of what was there but not used."""
    return {"shape": "/", "fgcolor": colour, "bgcolor": "rgba(0,0,0,0)", "size": 6, "solidity": 0.25}


def upright_line(x: float) -> Spec:
    """A dotted mark across the whole chart."""
    line = {"color": HIGHLIGHT, "width": 1.5, "dash": "dot"}
    return {"type": "line", "xref": "x", "yref": "paper", "x0": x, "x1": x, "y0": 0, "y1": 1, "line": line}


def room_for_text(lengths: Sequence[float]) -> list[float]:
    """The range of an axis whose bars start at zero and have their text outside."""
    low, high = min(0.0, *lengths), max(0.0, *lengths)
    room = 0.14 * (high - low or 1.0)
    return [low - room * (low < 0), high + room]
