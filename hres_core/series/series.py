"""Any other time series on the study's calendar: prices, factors, output profiles and further demands."""

from __future__ import annotations

import datetime
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from hres_core.errors import Fault, InputError
from hres_core.scenario.inputs import SeriesInput
from hres_core.series import years
from hres_core.series.calendar import DAY_MINUTES, Calendar, leap_day_note, move_days, step_means
from hres_core.series.clock import SiteClock
from hres_core.series.inline import inline_by_minute
from hres_core.series.input_file import InputFile, source_of
from hres_core.series.readings import HIGHEST_SHARE, read_record
from hres_core.series.record import Record
from hres_core.series.units import PRICE_FACTORS, Quantity, typed_factor, units_for


def series_on_calendar(
    series: SeriesInput,
    files: Mapping[str, bytes],
    calendar: Calendar,
    *,
    key: str,
    quantity: Quantity,
    priced_per: str = "MWh",
) -> tuple[np.ndarray, tuple[str, ...]]:
    """The mean of the series in each step, and notes. ``key`` is its dotted place in the scenario.

    Power comes out in MW, a share as output per unit of size, and a price per ``priced_per``. Prices and
    power from another year keep their weekdays; the rest keep their dates.
    """
    if series.file is None:
        by_minute, notes = _typed(series, calendar, key, quantity)
        unit: str | None = series.unit
    else:
        source = source_of(series.file, files, key, series)
        record = read_record(source, quantity, SiteClock(calendar.utc_offset_h, calendar.time_zone))
        first_day, by_minute, notes = recorded_year(source, record, quantity, calendar.start)
        unit = record.unit
        if quantity == "price" and priced_per == "MWh":
            refuse_tiny_prices(source, record)
        own = replace(calendar, start=first_day).days
        weekdays = record.dated and quantity in ("price", "power")
        by_minute = move_days(by_minute, own, calendar.days, weekdays=weekdays)
        if record.dated and first_day != calendar.start:
            how = "each day by up to six days so that weekdays match" if weekdays else "date by date"
            notes.append(
                f"{source.name} was moved from the year starting {first_day} to the study's, starting "
                f"{calendar.start}, {how}."
            )
        if not weekdays:
            notes += leap_day_note(source.name, len(own), len(calendar.days))
    if quantity == "price" and unit is not None and priced_per != "MWh":
        if f"per_{priced_per}" not in PRICE_FACTORS:
            message = f"is {unit.replace('_', ' ')}, but this supply is priced per {priced_per}."
            raise InputError(Fault(f"{message} Have it priced per MWh, or give prices in its unit.", key))
        by_minute = by_minute / PRICE_FACTORS[f"per_{priced_per}"]
    if series.scale != 1:
        notes.append(f"{series.file or key} was multiplied by {series.scale:g}.")
    return step_means(by_minute, calendar.step_minutes) * series.scale, tuple(notes)


def recorded_year(
    source: InputFile, record: Record, quantity: Quantity, preferred: datetime.date | None
) -> tuple[datetime.date, np.ndarray, list[str]]:
    """The first day of the record's chosen year, its value in each minute, and notes."""
    notes, grid = list(record.notes), record.grid_minutes
    first_day = years.choose_year(source, record, preferred if record.dated else None, notes)
    values = years.wrapped_year(source, record, first_day, grid, notes)[:, 0]
    values, gap_notes = years.completed(source, values, first_day, grid, weekly=quantity != "share")
    by_minute = np.repeat(values, grid)
    if quantity == "share":
        _refuse_night_sun(source, by_minute, record)
    return first_day, by_minute, notes + gap_notes


def refuse_tiny_prices(source: InputFile, record: Record) -> None:
    """A year of prices that never reach 2 for a MWh is more likely to be for a kWh."""
    highest = record.values["value"].abs().quantile(0.99) * getattr(source.keys, "scale", 1.0)
    if record.unit is None and 0 < highest < 2:
        raise source.error(
            f"it names no unit, and its prices reach only {highest:.3g}. Say what they are for.",
            "unit",
            ("per_kWh", "per_MWh"),
        )


def _refuse_night_sun(source: InputFile, by_minute: np.ndarray, record: Record) -> None:
    """A profile that is dark for hours of every day is PV, and should be centred on noon."""
    day = by_minute.reshape(-1, DAY_MINUTES).mean(axis=0)
    keys = source.keys
    dark_hours = (day < 0.002 * day.max()).sum() / 60
    if (
        keys.utc_offset_h is not None
        or keys.time_zone
        or record.step_minutes > 180
        or not 3 < dark_hours < 15
    ):
        return
    turn = np.exp(2j * np.pi * np.arange(DAY_MINUTES) / DAY_MINUTES)
    centre_h = np.angle(day @ turn) / (2 * np.pi) * 24 % 24
    if not 10 <= centre_h <= 14.75:
        raise source.error(
            f"it looks like PV, but its output is centred on {int(centre_h):02}:{int(centre_h % 1 * 60):02} "
            "of the site's time. Give its rows' offset from UTC: 0 for UTC, or the site's to keep them.",
            "utc_offset_h",
            dict.fromkeys((0.0, record.utc_offset_h or 0.0)),
        )


def _typed(
    series: SeriesInput, calendar: Calendar, key: str, quantity: Quantity
) -> tuple[np.ndarray, list[str]]:
    values = np.array(series.values)
    by_minute, step_minutes, notes = inline_by_minute(
        series.values or (), calendar, key, on_clock=quantity == "price"
    )
    factor = typed_factor(series.unit, quantity, step_minutes)
    # One value or twelve have no interval for an energy to be spread over.
    if factor is None or (quantity == "power" and len(values) in (1, 12) and str(series.unit).endswith("h")):
        choices = [unit for unit in units_for(quantity) if quantity != "power" or not unit.endswith("h")]
        raise InputError(
            Fault(f"{series.unit} is not a unit for these values.", f"{key}.unit", tuple(choices))
        )
    lowest = 0.0 if quantity in ("power", "share") else -np.inf
    highest = HIGHEST_SHARE / factor / series.scale if quantity == "share" else np.inf
    if (outside := (values < lowest) | (values > highest)).any():
        at = int(np.argmax(outside))
        fault = "is negative" if values[at] < 0 else "is more than the plant's size allows"
        raise InputError(Fault(f"Value {at + 1}, {values[at]:g}, {fault}. Correct it.", f"{key}.values"))
    return by_minute * factor, notes
