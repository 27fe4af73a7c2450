"""Everything that a scenario's files say about the site, on one calendar."""

from __future__ import annotations

import datetime
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hres_core.scenario.inputs import LoadInput, Site, Time, WeatherInput
from hres_core.series.calendar import (
    DAY_MINUTES,
    DEFAULT_YEAR,
    Calendar,
    leap_day_note,
    move_days,
    step_means,
)
from hres_core.series.clock import SiteClock
from hres_core.series.load import read_load
from hres_core.series.series import series_on_calendar
from hres_core.series.site_weather import by_local_minute, read_site_weather, weather_years
from hres_core.series.weather import Weather
from hres_core.series.zones import mapped_offset_h, site_offset_h

__all__ = ["SiteData", "read_site_data", "series_on_calendar", "weather_to_calendar", "weather_years"]


@dataclass(frozen=True)
class SiteData:
    calendar: Calendar
    site: Site
    """The scenario's, with what it leaves out taken from the weather."""
    weather: Weather | None
    load_mw: np.ndarray | None
    """The mean of each step."""
    load_peak_mw: np.ndarray | None
    """The meter's highest reading within each step."""
    load_source: str
    load_generated: bool
    notes: tuple[str, ...]
    load_raw_mw: np.ndarray | None = None
    """Each step as the file has it: not scaled, averaged or cleaned, and NaN in gaps. None with no file."""
    load_by_minute_mw: np.ndarray | None = None
    load_step_minutes: int | None = None
    """Of the meter, or of the values typed or generated."""


def read_site_data(
    site: Site,
    time: Time,
    weather: WeatherInput | None,
    load: LoadInput | None,
    files: Mapping[str, bytes],
    *,
    modelled_weather: Weather | None = None,
) -> SiteData:
    """Unless the scenario says otherwise, the load sets the calendar and the weather sets the clock."""
    site = site.model_copy(update={"utc_offset_h": site_offset_h(site, time.year)})
    found = weather and read_site_weather(weather, site, files, modelled_weather)
    main = found.main if found else modelled_weather
    notes: list[str] = []
    offset_h = site.utc_offset_h
    if offset_h is None and main is not None:
        offset_h = main.utc_offset_h
    elif offset_h is None and files and site.latitude is not None and site.longitude is not None:
        offset_h = mapped_offset_h(site.latitude, site.longitude, notes)
    clock = SiteClock(offset_h, site.time_zone)
    demand = load and read_load(load, time, clock, files)
    if demand:
        calendar = demand.calendar
    else:
        start = datetime.date(time.year or DEFAULT_YEAR, 1, 1)
        calendar = Calendar(start, time.step_minutes, clock.utc_offset_h or 0.0, site.time_zone)

    year = found.year(calendar.start) if found else modelled_weather
    known: dict[str, object] = {"utc_offset_h": calendar.utc_offset_h}
    if offset_h is None and files and calendar.utc_offset_h == 0:
        notes.append(
            "The site has no time zone, so a file stamped in UTC stays in UTC, and tariff hours with it. "
            "If any is, give site.utc_offset_h."
        )
    if year is not None:
        known |= {"latitude": year.latitude, "longitude": year.longitude, "elevation_m": year.elevation_m}
        notes += [*year.notes, *_calendar_notes(year, calendar)]
    site = Site.model_validate(known | site.model_dump(exclude_none=True))
    if not demand:
        return SiteData(calendar, site, year, None, None, "", False, tuple(notes))
    steps = demand.mw_by_minute.reshape(-1, time.step_minutes)
    raw = demand.raw_mw_by_minute
    return SiteData(
        calendar,
        site,
        year,
        step_means(demand.mw_by_minute, time.step_minutes),
        steps.max(axis=1),
        demand.source,
        demand.generated,
        (*notes, *demand.notes),
        None if raw is None else _known_means(raw.reshape(steps.shape)),
        demand.mw_by_minute,
        demand.step_minutes,
    )


def weather_to_calendar(values: np.ndarray, weather: Weather, calendar: Calendar) -> np.ndarray:
    """From a value for each weather row to the mean of each step, matched by date and time of day."""
    by_minute, days = by_local_minute(values, weather, calendar.utc_offset_h)
    return step_means(move_days(by_minute, days, calendar.days, weekdays=False), calendar.step_minutes)


def _known_means(steps: np.ndarray) -> np.ndarray:
    known = (~np.isnan(steps)).sum(axis=1)
    return np.nansum(steps, axis=1) / np.where(known > 0, known, np.nan)


def _calendar_notes(weather: Weather, calendar: Calendar) -> list[str]:
    days = len(weather.frame) * weather.step_minutes // DAY_MINUTES
    notes = leap_day_note(weather.source, days, len(calendar.days))
    if weather.first_day not in (None, calendar.start):
        notes.append(
            f"The weather of the year starting {weather.first_day} was matched by date to the study's, "
            f"starting {calendar.start}."
        )
    return notes
