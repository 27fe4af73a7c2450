"""What every table is made with."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

Rows = Sequence[Sequence[Any]]


def table_of(rows: Rows, headings: Sequence[str], title: str, note: str = "", **attrs: Any) -> pd.DataFrame:
    """The first item of each row is its label. Columns with nothing in them are dropped."""
    index = pd.Index([row[0] for row in rows], name=headings[0], dtype=object)
    body = [[np.nan if cell is None else cell for cell in row[1:]] for row in rows]
    table = pd.DataFrame(body, index=index, columns=_distinct(headings[1:]))
    if rows:
        table = table.dropna(axis="columns", how="all")
    table.attrs = {"title": title, "note": note, **attrs}
    return table


def _distinct(headings: Sequence[str]) -> list[str]:
    found: list[str] = []
    for heading in headings:
        candidates = (
            heading if count == 1 else f"{heading} ({count})" for count in range(1, len(headings) + 2)
        )
        found.append(next(candidate for candidate in candidates if candidate not in found))
    return found


def with_total(rows: Rows, width: int, label: str = "Total") -> Rows:
    columns = [[row[place] for row in rows if row[place] is not None] for place in range(1, width + 1)]
    return [*rows, [label, *(sum(column) if column or not rows else None for column in columns)]]
