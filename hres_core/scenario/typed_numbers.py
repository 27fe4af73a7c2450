"""Numbers as people type them, with a point or a comma for decimals. What could mean two things is not guessed."""

from __future__ import annotations

import math
import re
from contextlib import suppress

_SPACES = " \u00a0\u202f"


def _written_with(decimal_mark: str, thousands_marks: str) -> re.Pattern[str]:
    # More groups than any amount has are a row of values with commas between them.
    grouped = rf"[1-9]\d{{0,2}}(?P<mark>[{thousands_marks}])\d{{3}}(?:(?P=mark)\d{{3}}){{0,4}}"
    return re.compile(
        rf"(?P<whole>[-+]?(?:{grouped}|\d*))(?:[{decimal_mark}](?P<decimals>\d+))?(?P<power>[eE][-+]?\d+)?"
    )


_NOTATIONS = (_written_with(",", f".{_SPACES}"), _written_with(".", f",{_SPACES}"))


def number_readings(text: str) -> list[float]:
    """Each finite number that the text could mean: one for 1,5 or 1,234.5, and two for 1,250.

    A lone point is always a decimal point, as it is wherever HRES writes a number.
    """
    text = text.strip().replace("−", "-")
    try:
        readings = [float(text)]
    except ValueError:
        readings = []
        for found in filter(None, (notation.fullmatch(text) for notation in _NOTATIONS)):
            whole = re.sub(rf"[.,{_SPACES}]", "", found["whole"])
            with suppress(ValueError):  # a sign or a power with no digits
                readings.append(float(f"{whole}.{found['decimals'] or ''}{found['power'] or ''}"))
    return [value for value in dict.fromkeys(readings) if math.isfinite(value)]


def number_advice(text: str) -> str:
    """A sentence that says what to write in place of text that was refused as a number."""
    match [f"{value:.15g}" for value in number_readings(text)]:
        case [with_decimals, with_thousands]:
            return f"The comma could mean {with_decimals} or {with_thousands}. Write the one that you mean."
        case [only]:
            return f"Write it as {only}."
        case _:
            return "Write it like 1250.5, with no unit."
