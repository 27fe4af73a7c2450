"""Tariff windows laid on the calendar."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from hres_core.errors import Fault, InputError
from hres_core.scenario.tariff import DAYS_OF_WEEK, DemandCharge, Rate, Window
from hres_core.series.calendar import Calendar


def _fine_clock(calendar: Calendar, windows: Sequence[Window]) -> pd.DatetimeIndex:
    """The clock in parts of a step, short enough that no window begins or ends inside one."""
    edges = [round(hour * 60) for window in windows for hour in (window.from_hour, window.to_hour)]
    return replace(calendar, step_minutes=math.gcd(calendar.step_minutes, 60, *edges)).clock


def _inside(window: Window, clock: pd.DatetimeIndex) -> np.ndarray:
    minute = (clock.hour * 60 + clock.minute).to_numpy()
    begun, not_ended = minute >= round(window.from_hour * 60), minute < round(window.to_hour * 60)
    inside = begun & not_ended if window.from_hour < window.to_hour else begun | not_ended
    if window.months:
        inside &= clock.month.isin(window.months)
    if window.days != "all":
        inside &= clock.day_of_week.isin(DAYS_OF_WEEK[window.days])
    return inside


def with_rates(price: np.ndarray, rates: Sequence[Rate], calendar: Calendar) -> np.ndarray:
    """Each step's mean price, once the time-of-use rates replace the ordinary one."""
    clock = _fine_clock(calendar, rates)
    fine = np.repeat(price, len(clock) // calendar.steps)
    for rate in rates:
        fine[_inside(rate, clock)] = rate.price
    return fine.reshape(calendar.steps, -1).mean(axis=1)


def coverage(charge: DemandCharge, calendar: Calendar, key: str) -> np.ndarray:
    """The share of each step that a demand charge looks at."""
    clock = _fine_clock(calendar, [charge])
    inside = _inside(charge, clock)
    if charge.at:
        named = np.zeros(len(clock), bool)
        for start in charge.at:
            hour = (clock >= start) & (clock < start + pd.Timedelta(hours=1))
            if not hour.any():
                span = f"{clock[0]:%Y-%m-%d} to {clock[-1]:%Y-%m-%d}"
                message = f"{start:%Y-%m-%d %H:%M} is not in the study's year, {span}. Give times within it."
                raise InputError(Fault(message, f"{key}.at"))
            named |= hour
        inside &= named
    if charge.hour_weights:
        inside = inside * np.array(charge.hour_weights)[clock.hour]
    if not inside.any():
        raise InputError(Fault("covers no time of the year. Check its months, days and hours.", key))
    return inside.reshape(calendar.steps, -1).mean(axis=1)
