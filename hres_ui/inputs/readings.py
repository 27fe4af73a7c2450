"""What the scenario's files come to, read once for each content so that pages switch at once."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any, Generic, TypeVar

import streamlit as st

from hres_core.api.results import Notice
from hres_core.api.scenarios import (
    Converter,
    Demand,
    Scenario,
    SeriesInput,
    Sizing,
    Source,
    describe,
    files_named,
)
from hres_core.api.series import (
    Inspection,
    Profiles,
    SiteData,
    firm_capacity_doubts,
    input_doubts,
    inspect_file,
    make_profiles,
    most_sizes,
    site_data_of,
)
from hres_core.errors import Fault, InputError

Value = TypeVar("Value")
_readers = ThreadPoolExecutor(4, thread_name_prefix="readings")


@dataclass(frozen=True)
class Reading(Generic[Value]):
    """A value, or the faults that stand in its way."""

    value: Value | None
    faults: tuple[Fault, ...] = ()


@dataclass(frozen=True)
class _Job:
    """Equal when the inputs are. The files' whole content is in the key, so no one can get another's data."""

    inputs: Hashable
    work: Callable[[], Any] = field(compare=False)


@lru_cache(maxsize=64)
def _started(job: _Job) -> Future[Reading[Any]]:
    def read() -> Reading[Any]:
        try:
            return Reading(job.work())
        except InputError as error:
            return Reading(None, error.faults)

    return _readers.submit(read)


def _finished(job: _Job) -> Reading[Any]:
    future = _started(job)
    if not wait([future], timeout=0.3).done:
        with st.spinner("Reading the data"):
            wait([future])
    if future.exception() is not None:
        _started.cache_clear()  # an accident, such as a lack of memory, must not be remembered
    return future.result()


def _job(work: Callable[[Scenario], Any], scenario: Scenario, *more: Hashable, **narrowed: Any) -> _Job:
    part = scenario.model_copy(update={"components": {}, **narrowed})
    files = tuple((name, scenario.files[name]) for name in files_named(part))
    keys = part.model_dump_json(include={"site", "sites", "time", "weather", "load"})
    return _Job((work, keys, files, *more), lambda: work(part))


def _component_job(scenario: Scenario, name: str) -> _Job:
    part = scenario.components[name].model_copy(update={"enabled": True})
    # Costs and sizes shape no series, so editing them reads nothing again.
    shaping = {
        key
        for key, value in part
        if isinstance(value, SeriesInput)
        or key == "life_years"
        or not (key in Sizing.model_fields or describe(type(part), key).price)
    }
    inputs = (name, part.model_dump_json(include=shaping), scenario.economics.mine_life_years)
    unit = scenario.carriers[part.carrier].unit
    flat_price = getattr(part, "price", None) if getattr(part, "rates", None) else None
    whole_year = scenario.time.model_copy(update={"typical_days": None})
    return _job(make_profiles, scenario, *inputs, unit, flat_price, components={name: part}, time=whole_year)


def site_reading(scenario: Scenario) -> Reading[SiteData]:
    return _finished(_job(site_data_of, scenario))


def _alone(scenario: Scenario, other: str) -> Reading[SiteData]:
    """A question about one file must not hide what was read from the other."""
    whole = site_reading(scenario)
    if whole.value is None and getattr(scenario, other) is not None:
        return _finished(_job(site_data_of, scenario, **{other: None}))
    return whole


def load_reading(scenario: Scenario) -> Reading[SiteData]:
    return _alone(scenario, "weather")


def weather_reading(scenario: Scenario) -> Reading[SiteData]:
    return _alone(scenario, "load")


def component_reading(scenario: Scenario, name: str) -> Reading[Profiles]:
    return _finished(_component_job(scenario, name))


def doubts(scenario: Scenario) -> list[Notice]:
    """What can hardly be meant. Only the series that are quick to make are looked at."""
    quick = {
        name: part
        for name, part in scenario.active.items()
        if isinstance(part, Demand | Converter) or getattr(part, "availability", None) is not None
    }
    keys = tuple((name, part.model_dump_json()) for name, part in quick.items())
    whole_year = scenario.time.model_copy(update={"typical_days": None})
    profiles = _finished(_job(make_profiles, scenario, keys, components=quick, time=whole_year)).value
    if profiles is not None:
        with suppress(InputError):  # A further site's weather, which its own form asks about.
            firm = firm_capacity_doubts(scenario, profiles.series, profiles.constants, most_sizes(scenario))
            return [*input_doubts(scenario, profiles.site_data, profiles.series), *firm]
    return input_doubts(scenario, None, {})


def inspection(scenario: Scenario, kind: str) -> Reading[Inspection]:
    """The summary that ``hres inspect`` gives of the weather or load file."""
    keys, site = getattr(scenario, kind), scenario.site
    content = scenario.files[keys.file]
    if kind == "load" and (data := load_reading(scenario).value) is not None:
        # The weather may have given the site's clock, which settles the zone that a load file names.
        site = data.site
    work = partial(inspect_file, keys.file, content, kind, {"site": site, kind: keys})
    return _finished(_Job((kind, keys, content, site), work))


def read_ahead(scenario: Scenario) -> None:
    """Start on what the next pages will show."""
    _started(_job(site_data_of, scenario))
    for name, part in scenario.active.items():
        if isinstance(part, Source):
            _started(_component_job(scenario, name))
