"""Numbers are typed into text boxes: a browser's number box may drop a decimal comma, and so read 1,5 as 15."""

from __future__ import annotations

import math
from collections.abc import Iterable

import streamlit as st

ADVICE = "Give a plain number, with a point for decimals."


def parsed(text: str) -> float | str | None:
    """What is not plainly a number stays text, to be refused."""
    try:
        value = float(text.replace("−", "-"))
    except ValueError:
        return text.strip() or None
    return value if math.isfinite(value) else text.strip()


def written(value: float | None) -> str:
    return "" if value is None else f"{value:.10g}"


def checked(text: str, low: float = 0.0, high: float = math.inf) -> float | None:
    """None for an empty box. A wrong entry gives NaN, and a line that says what to type."""
    value = parsed(text)
    if value is None or (isinstance(value, float) and low <= value <= high):
        return value
    span = f"from {low:g} up" if high == math.inf else f"from {low:g} to {high:g}"
    st.markdown(f":red[:small[{ADVICE if isinstance(value, str) else f'Give a number {span}.'}]]")
    return math.nan


def any_wrong(values: Iterable[float | None]) -> bool:
    return any(value is not None and math.isnan(value) for value in values)
