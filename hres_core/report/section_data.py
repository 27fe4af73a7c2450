"""A report's section as plain data, which is how a project keeps it. A project may come from anyone."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from hres_core.errors import InputError
from hres_core.report.section import Chart, ReportSection
from hres_core.report.tables import table_of
from hres_core.report.words import KeyFigure, Tone

_TRACES = ("bar", "scatter", "heatmap")
# These would make a browser fetch something, or add controls.
_UNSAFE_KEYS = ("images", "source", "map", "mapbox", "geo", "updatemenus", "sliders", "frames")
_TONES: dict[str, Tone] = {"good": "good", "bad": "bad"}
_OTHER_TAG = re.compile(r"<(?!/?(?:b|br|extra)>)")


def section_data(section: ReportSection) -> dict[str, Any]:
    data = {
        "title": section.title,
        "summary": list(section.summary),
        "figures": [asdict(one) for one in section.figures],
        "blocks": [
            _chart_data(one) if isinstance(one, Chart) else _table_data(one) for one in section.blocks
        ],
        "notes": list(section.notes),
    }
    return dict(json.loads(json.dumps(data)))


def _chart_data(chart: Chart) -> dict[str, Any]:
    return {"title": chart.title, "note": chart.note, "figure": json.loads(chart.figure.to_json())}


def _table_data(table: pd.DataFrame) -> dict[str, Any]:
    cells = table.astype(object).where(table.notna(), None).itertuples(name=None)
    rows = [[cell.item() if isinstance(cell, np.generic) else cell for cell in row] for row in cells]
    return {"headings": [table.index.name, *table.columns], "rows": rows, "attrs": table.attrs}


def section_from_data(data: Mapping[str, Any]) -> ReportSection:
    """Raises ``InputError`` if the data is damaged."""
    try:
        return ReportSection(
            str(data["title"]),
            [*map(str, data["summary"])],
            [
                KeyFigure(
                    str(one["label"]), str(one["value"]), str(one["detail"]), _TONES.get(one["tone"], "")
                )
                for one in data["figures"]
            ],
            [_chart(one) if "figure" in one else _table(one) for one in data["blocks"]],
            [*map(str, data["notes"])],
        )
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError("A study's result in this project is damaged. Run that study again.") from None


def _chart(data: Mapping[str, Any]) -> Chart:
    traces = [trace for trace in data["figure"]["data"] if trace.get("type", "scatter") in _TRACES]
    spec = _harmless({"data": traces, "layout": data["figure"]["layout"]})
    return Chart(str(data["title"]), go.Figure(spec, _validate=False), str(data["note"]))


def _harmless(node: Any) -> Any:
    if isinstance(node, dict):
        return {key: _harmless(inner) for key, inner in node.items() if key not in _UNSAFE_KEYS}
    if isinstance(node, list):
        return [_harmless(inner) for inner in node]
    return _OTHER_TAG.sub("&lt;", node).replace("url(", "url (") if isinstance(node, str) else node


def _table(data: Mapping[str, Any]) -> pd.DataFrame:
    attrs = dict(data["attrs"])
    return table_of(
        data["rows"], [*map(str, data["headings"])], str(attrs.pop("title")), str(attrs.pop("note")), **attrs
    )
