"""Weather as the rest of the product sees it, whatever file it came from."""

from __future__ import annotations

import datetime
from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Weather:
    """An evenly spaced weather record.

    ``frame`` is indexed by each interval's start in UTC and has no gaps. Its columns, where the source
    has them: ``ghi``, ``dni``, ``dhi`` (W/m²), ``temp_air`` (°C), ``pressure`` (Pa), and
    ``wind_speed_<height in m>`` (m/s), such as ``wind_speed_10``.
    """

    frame: pd.DataFrame
    step_minutes: int
    sun_offset_minutes: float
    """The irradiance belongs to the sun's position this long after the interval's start."""
    latitude: float
    longitude: float
    elevation_m: float
    utc_offset_h: float
    """The site's standard time, in which the study's calendar runs."""
    source: str
    """What the data is, in a few words: the file and its format, or how it was modelled."""
    modelled: bool = False
    notes: tuple[str, ...] = ()
    first_day: datetime.date | None = None
    """Of a real year; None for a typical or a modelled one."""
    wind_place: tuple[float, float] | None = None
    """Where the wind is from, if it comes from a file of its own."""

    @property
    def sun_times(self) -> pd.DatetimeIndex:
        """The instant at which to place the sun for each row."""
        return pd.DatetimeIndex(self.frame.index) + pd.Timedelta(minutes=self.sun_offset_minutes)

    @property
    def wind_heights_m(self) -> dict[float, str]:
        """The wind speed columns, by height above ground."""
        prefix = "wind_speed_"
        return {float(name.removeprefix(prefix)): name for name in self.frame if name.startswith(prefix)}
