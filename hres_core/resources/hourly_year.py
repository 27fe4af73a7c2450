"""The year on which every design is run, however long the steps or few the days that it was sized on."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from hres_core.resources.profile_set import Profiles
from hres_core.resources.profiles import make_profiles
from hres_core.scenario.schema import Scenario, at_steps
from hres_core.scenario.time import HOUR_MINUTES
from hres_core.series.weather import Weather


def hourly_profiles(scenario: Scenario, weather: Weather | None = None) -> Profiles:
    """Every day of the year, at steps of an hour at most.

    Longer steps, and given typical days, are kept only where they lose nothing of that year.
    """
    step_minutes = scenario.time.step_minutes
    own = make_profiles(at_steps(scenario, step_minutes), weather)
    if step_minutes > HOUR_MINUTES:
        by_hour = make_profiles(at_steps(scenario, HOUR_MINUTES), weather)
        own = own if _same_series(own, by_hour) else by_hour
    return on_every_day(own) if own.is_approximate else own


def on_every_day(profiles: Profiles) -> Profiles:
    """Without any typical days."""
    notices = [notice for notice in profiles.notices if notice.key not in ("time.days", "time.typical_days")]
    return replace(profiles, typical=None, notices=notices)


def is_coarser(profiles: Profiles, hourly: Profiles) -> bool:
    """Whether ``profiles`` leave out something of the hourly year."""
    return profiles.is_approximate or profiles.step_minutes != hourly.step_minutes


def _same_series(one: Profiles, other: Profiles) -> bool:
    shared_minutes = math.gcd(one.step_minutes, other.step_minutes)

    def spread(profiles: Profiles, key: str) -> np.ndarray:
        return np.repeat(profiles.series[key], profiles.step_minutes // shared_minutes)

    return one.series.keys() == other.series.keys() and all(
        np.allclose(spread(one, key), spread(other, key), rtol=1e-9, atol=1e-12) for key in one.series
    )
