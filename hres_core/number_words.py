"""Numbers with their units, rounded for reading."""

from __future__ import annotations

import math
from collections.abc import Sequence

NONE = "–"
_LARGER_UNITS = {
    "MWh": ((1e6, "TWh"), (1e3, "GWh"), (1.0, "MWh"), (1e-3, "kWh")),
    "MW": ((1e3, "GW"), (1.0, "MW"), (1e-3, "kW")),
    "t": ((1e6, "Mt"), (1e3, "kt"), (1.0, "t"), (1e-3, "kg")),
}


def number(value: float | None, digits: int = 3) -> str:
    """Rounded to significant digits, with no exponent: 463, 0.66, 1,230,000."""
    if value is None or not math.isfinite(value):
        return NONE
    rounded = float(f"{value:.{digits}g}")
    if abs(rounded) < 1e-9:
        return "0"
    text = f"{rounded:,.{max(0, digits - 1 - math.floor(math.log10(abs(rounded))))}f}"
    return (text.rstrip("0").rstrip(".") if "." in text else text).replace("-", "−")


def money(value: float | None, currency: str) -> str:
    """95.3 M USD, 1.25 bn USD, 463,000 USD."""
    if value is None:
        return NONE
    size = abs(float(f"{value:.3g}"))
    divisor, unit = money_unit(size, currency) if size >= 1e6 else (1.0, currency)
    return f"{number(value / divisor if size >= 0.005 else 0.0)} {unit}"


def money_unit(largest: float, currency: str) -> tuple[float, str]:
    """What to divide amounts up to ``largest`` by, and the unit that they are then in."""
    for divisor, prefix in ((1e9, "bn "), (1e6, "M ")):
        if abs(largest) >= divisor:
            return divisor, prefix + currency
    return 1.0, currency


def scaled_unit(largest: float, unit: str) -> tuple[float, str]:
    """As ``money_unit``, for MW, MWh and t. The unit stays while figures are from 0.1 to 9,999."""
    if unit not in _LARGER_UNITS or largest == 0 or 0.1 <= abs(largest) < 1e4:
        return 1.0, unit
    return next((step for step in _LARGER_UNITS[unit] if abs(largest) >= step[0]), _LARGER_UNITS[unit][-1])


def amount(value: float | None, unit: str) -> str:
    """463 MWh, 998 GWh, 4.2 kW."""
    if value is None:
        return NONE
    divisor, unit = scaled_unit(value, unit)
    return f"{number(value / divisor)} {unit}".rstrip()


def tonnes(value: float | None) -> str:
    """179,700 t: a fourth digit, since targets are set that finely."""
    if value is None:
        return NONE
    if abs(value) >= 1e7:
        return f"{number(value / 1e6)} Mt"
    return f"{number(round(value, 3), 4 if abs(value) >= 1000 else 3)} t"


def percent(share: float | None, decimals: int | None = None) -> str:
    """53 %, 4.2 %. It never rounds to 100 % what falls short of it by a thousandth or more."""
    if share is None:
        return NONE
    if decimals is None:
        decimals = 0 if 0.0995 <= abs(share) < 0.99 or abs(share) >= 0.9995 or abs(share) < 5e-4 else 1
    return f"{round(share * 100, decimals) + 0.0:,.{decimals}f} %".replace("-", "−")


def price(value: float | None, currency: str, per: str) -> str:
    """70.4 USD/MWh."""
    return NONE if value is None else f"{number(round(value, 4))} {currency}/{per}"


def years(value: float | None, horizon: int | None = None) -> str:
    """A payback time, where None is not within the horizon."""
    if value is None:
        return "never" if horizon is None else f"not in {horizon} years"
    return "at once" if value == 0 else f"{value:.1f} years"


def counted(count: float, noun: str) -> str:
    """1 unit, 6 units."""
    return f"{count:,.0f} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[str]) -> str:
    """a, b and c."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def position(latitude: float, longitude: float) -> str:
    return f"{abs(latitude):.2f}° {'NS'[latitude < 0]}, {abs(longitude):.2f}° {'EW'[longitude < 0]}"


def shortened(items: Sequence[str], most: int) -> list[str]:
    """At most that many, of which the last may be such as ``3 more``."""
    return list(items) if len(items) <= most else [*items[: most - 1], f"{len(items) - most + 1} more"]
