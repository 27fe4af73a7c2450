"""Numbers are typed into text boxes: a browser's number box may drop a decimal comma, and so read 1,5 as 15."""

from __future__ import annotations

import math
from collections.abc import Iterable

import streamlit as st

from hres_core.api.scenarios import number_advice, number_readings


def parsed(text: str) -> float | str | None:
    """A point or a comma may mark the decimals. What is not plainly one number stays text, to be refused."""
    readings = number_readings(text)
    return readings[0] if len(readings) == 1 else text.strip() or None


def written(value: float | None) -> str:
    return "" if value is None else f"{value:.10g}"


def checked(text: str, low: float = 0.0, high: float = math.inf) -> float | None:
    """None for an empty box. A wrong entry gives NaN, and a line that says what to type."""
    value = parsed(text)
    if value is None or (isinstance(value, float) and low <= value <= high):
        return value
    span = f"from {low:g} up" if high == math.inf else f"from {low:g} to {high:g}"
    advice = (
        f"Give one number. {number_advice(value)}" if isinstance(value, str) else f"Give a number {span}."
    )
    st.markdown(f":red[:small[{advice}]]")
    return math.nan


def any_wrong(values: Iterable[float | None]) -> bool:
    return any(value is not None and math.isnan(value) for value in values)
