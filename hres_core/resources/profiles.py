"""Every series that the model needs, on the study's calendar."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, Literal

import numpy as np

from hres_core.errors import Fault, InputError
from hres_core.notices import Notice, note, worded_notes
from hres_core.resources.input_doubts import input_doubts
from hres_core.resources.metering import MeteredDemand
from hres_core.resources.modelled_weather import modelled_weather
from hres_core.resources.sites import further_site_data
from hres_core.resources.solar import solar_output
from hres_core.resources.tower import tower_output
from hres_core.resources.typical_days import TypicalDays, derived_days, given_days, lay_out, on_calendar
from hres_core.resources.wind import rated_mw, wind_output
from hres_core.resources.windows import coverage, with_rates
from hres_core.scenario.components import Converter, Demand, Source, Supply
from hres_core.scenario.components.converter import TemperatureUse
from hres_core.scenario.inputs import LoadInput, SeriesInput, Site, Time, WeatherInput
from hres_core.scenario.schema import Scenario, is_off_site
from hres_core.series.calendar import step_means
from hres_core.series.site_data import SiteData, read_site_data, series_on_calendar, weather_to_calendar
from hres_core.series.weather import Weather

_MOST_OUTPUT_PER_SIZE = 1.5


@dataclass(frozen=True)
class Profiles:
    """What the scenario's files and weather come to."""

    site_data: SiteData
    series: dict[str, np.ndarray] = field(default_factory=dict)
    """By ``component.what``: demand, availability, price, emission_factor, location_emission_factor, open,
    usable and degrees_N; and for a demand charge, charge_N with meter_excess_N or window_share_N.
    A price or factor that is one number has no series."""
    constants: dict[str, float] = field(default_factory=dict)
    """By ``component.what``: a turbine's unit_size, and the usable_share of a derated converter."""
    notices: list[Notice] = field(default_factory=list)
    typical: TypicalDays | None = None

    @property
    def step_minutes(self) -> int:
        return self.site_data.calendar.step_minutes

    @property
    def is_approximate(self) -> bool:
        """Whether a design is made on typical days that stand for a fuller year."""
        return self.typical is not None and not self.typical.exact


def site_data_of(scenario: Scenario) -> SiteData:
    """The scenario's site, weather and load, with notes on how they were read."""
    return _read_site(on_calendar(scenario, lay_out(scenario)) if scenario.time.days else scenario)


def _read_site(scenario: Scenario) -> SiteData:
    time = Time(year=scenario.time.year, step_minutes=scenario.time.step_minutes)
    return _read_keys(scenario.site, time, scenario.weather, scenario.load, tuple(scenario.files.items()))


# The points of a front, today's supply and every what-if read the same files.
@lru_cache(maxsize=4)
def _read_keys(
    site: Site,
    time: Time,
    weather: WeatherInput | None,
    load: LoadInput | None,
    files: tuple[tuple[str, bytes], ...],
) -> SiteData:
    modelled = modelled_weather(weather.modelled, site) if weather and weather.modelled else None
    return read_site_data(site, time, weather, load, dict(files), modelled_weather=modelled)


def make_profiles(scenario: Scenario, weather: Weather | None = None) -> Profiles:
    """The full year's series, and the typical days if the design is made on those.

    ``weather`` is another year to use in place of the scenario's.
    """
    if scenario.time.days:
        profiles = with_extremes = _year_profiles(on_calendar(scenario, lay_out(scenario)), weather)
        if not all(day.count for day in scenario.time.days):
            with_extremes = _year_profiles(
                on_calendar(scenario, lay_out(scenario, with_extremes=True)), weather
            )
        typical = given_days(scenario, profiles.series, with_extremes.series)
    elif scenario.time.typical_days:
        profiles = _year_profiles(scenario, weather)
        typical = derived_days(scenario, profiles.site_data.calendar, profiles.series)
    else:
        return _year_profiles(scenario, weather)
    return replace(profiles, typical=typical, notices=[*profiles.notices, *typical.notices])


def _year_profiles(scenario: Scenario, weather: Weather | None = None) -> Profiles:
    site_data = _read_site(scenario)
    if weather is not None:
        site_data = replace(site_data, weather=weather)
    profiles = Profiles(site_data, notices=worded_notes("site_data", site_data.notes))
    for name, component in scenario.active.items():
        profiles = replace(profiles, site_data=site_data)
        if component.site is not None:
            profiles = replace(profiles, site_data=further_site_data(scenario, component.site, site_data))
            profiles.notices.extend(worded_notes("further_site", profiles.site_data.notes, "sites"))
            profiles.constants[f"{name}.land_ha"] = getattr(component, "land_ha", 0.0)
        if isinstance(component, Demand):
            _add_demand(profiles, scenario, name, component)
        elif isinstance(component, Source):
            _add_source(profiles, scenario, name, component)
        elif isinstance(component, Converter):
            _add_converter(profiles, scenario, name, component)
    profiles = replace(profiles, site_data=site_data)
    for name, component in scenario.active.items():
        # After the demands, whose shape within a step the tariffs look at.
        if isinstance(component, Supply):
            _add_supply(profiles, scenario, name, component)
        if isinstance(component, Supply) or is_off_site(component):
            _add_season(profiles, scenario, name, component)
    _note_missed_peaks(profiles, scenario)
    notices = [*profiles.notices, *input_doubts(scenario, site_data, profiles.series)]
    return replace(profiles, notices=list({one.message: one for one in notices}.values()))


def mean_output_share(source: Source, mine_life_years: int | None) -> float:
    """Output averaged over the years of use, as a share of the first year's."""
    years = max(1, round(min(source.life_years or 1, mine_life_years or np.inf)))
    return float(np.mean((1 - source.degradation) ** np.arange(years)))


def _read(
    profiles: Profiles,
    scenario: Scenario,
    value: float | SeriesInput,
    key: str,
    quantity: Literal["price", "power", "share", "other"],
    priced_per: str = "MWh",
) -> np.ndarray:
    calendar = profiles.site_data.calendar
    if isinstance(value, SeriesInput):
        values, notes = series_on_calendar(
            value, scenario.files, calendar, key=key, quantity=quantity, priced_per=priced_per
        )
        profiles.notices.extend(worded_notes("series", notes, key))
    else:
        values = np.full(calendar.steps, value)
    if quantity != "price":
        _refuse_steps(profiles, values, values < 0, key, "cannot be negative")
    if quantity == "share":
        _refuse_steps(
            profiles, values, values > _MOST_OUTPUT_PER_SIZE, key, "is output for each unit of size, 0 to 1"
        )
    return values


def _refuse_steps(profiles: Profiles, values: np.ndarray, wrong: np.ndarray, key: str, rule: str) -> None:
    if wrong.any():
        step = int(wrong.argmax())
        when = profiles.site_data.calendar.index[step]
        raise InputError(Fault(f"{rule}, but is {values[step]:g} at {when:%d %b %H:%M}. Correct it.", key))


def _add_demand(profiles: Profiles, scenario: Scenario, name: str, demand: Demand) -> None:
    data = profiles.site_data
    if demand.profile is None:
        assert data.load_mw is not None
        rate = data.load_mw
    else:
        rate = _demand_profile(profiles, scenario, name, demand.profile)
    if demand.below_c is not None or demand.above_c is not None:
        rate = rate * _degrees(profiles, demand, f"components.{name}")
    profiles.series[f"{name}.demand"] = rate * demand.scale


def _demand_profile(
    profiles: Profiles, scenario: Scenario, name: str, profile: float | SeriesInput
) -> np.ndarray:
    in_mw = scenario.carriers[scenario.components[name].carrier].unit == "MWh"
    return _read(profiles, scenario, profile, f"components.{name}.profile", "power" if in_mw else "other")


def _degrees(profiles: Profiles, keys: Demand | TemperatureUse, key: str) -> np.ndarray:
    """The kelvins by which the air lies beyond a set point."""
    weather = profiles.site_data.weather
    if weather is None or "temp_air" not in weather.frame:
        raise InputError(
            Fault("follows the air's temperature, but the weather has none. Use a file that has.", key)
        )
    air_c = weather.frame["temp_air"].to_numpy()
    beyond = air_c - keys.above_c if keys.below_c is None else keys.below_c - air_c
    return weather_to_calendar(np.maximum(beyond, 0.0), weather, profiles.site_data.calendar)


def _add_converter(profiles: Profiles, scenario: Scenario, name: str, converter: Converter) -> None:
    key = f"components.{name}"
    if converter.derating_per_1000_m:
        _add_derating(profiles, scenario, name, converter)
    if converter.availability is not None:
        profiles.series[f"{name}.usable"] = _read(
            profiles, scenario, converter.availability, f"{key}.availability", "share"
        )
    for number, use in enumerate(converter.temperature_uses):
        profiles.series[f"{name}.degrees_{number}"] = _degrees(profiles, use, f"{key}.temperature_uses")


@contextmanager
def _faults_under(prefix: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        faults = [
            fault
            if not fault.key or fault.key.startswith(("weather", "site"))
            else replace(fault, key=f"{prefix}.{fault.key}")
            for fault in error.faults
        ]
        raise InputError(*faults) from None


def _add_source(profiles: Profiles, scenario: Scenario, name: str, source: Source) -> None:
    weather, label, key = profiles.site_data.weather, scenario.label(name), f"components.{name}"
    if source.availability is not None:
        output = _read(profiles, scenario, source.availability, f"components.{name}.availability", "share")
    else:
        assert weather is not None
        with _faults_under(f"components.{name}.{'solar' if source.solar else 'wind'}"):
            if source.solar is not None:
                by_row, notes = solar_output(source.solar, weather)
            elif source.tower is not None:
                by_row, notes = tower_output(source.tower, weather)
            else:
                assert source.wind is not None
                by_row, notes = wind_output(source.wind, weather)
                profiles.constants[f"{name}.unit_size"] = rated_mw(source.wind)
        profiles.notices.extend(
            note("output", "{label}: {text}", key, label=label, text=text) for text in notes
        )
        output = weather_to_calendar(by_row, weather, profiles.site_data.calendar)
    aged = mean_output_share(source, scenario.economics.mine_life_years)
    if aged < 1:
        wording = "{label}: output is the average over its years of use, {share:.1%} of the first year's."
        profiles.notices.append(note("output", wording, key, label=label, share=aged))
    profiles.series[f"{name}.availability"] = output * aged


def _add_season(profiles: Profiles, scenario: Scenario, name: str, part: Any) -> None:
    """A sale, and off-site plant, stop when their connection does."""
    is_purchase = isinstance(part, Supply) and part.direction == "buy"
    connection = None if is_purchase else scenario.components.get(scenario.connection_of(part) or "")
    if seasons := [months for one in (part, connection) if (months := getattr(one, "months", ()))]:
        month = profiles.site_data.calendar.clock.month
        profiles.series[f"{name}.open"] = np.all([month.isin(months) for months in seasons], axis=0).astype(
            float
        )


def _add_supply(profiles: Profiles, scenario: Scenario, name: str, supply: Supply) -> None:
    key, calendar = f"components.{name}", profiles.site_data.calendar
    is_metered = supply.direction == "buy" and (supply.demand_charges or not supply.has_flat_price)
    metered = _metered_demand(profiles, scenario, supply.carrier) if is_metered else None
    if not supply.has_flat_price:
        priced_per = supply.price_per or scenario.carriers[supply.carrier].unit
        on = _by_minute(profiles) if metered else profiles
        price = _read(on, scenario, supply.price, f"{key}.price", "price", priced_per)
        profiles.series[f"{name}.price"] = (
            metered.mean_price(price, supply.rates) if metered else with_rates(price, supply.rates, calendar)
        )
    for what in ("emission_factor", "location_emission_factor"):
        if isinstance(factor := getattr(supply, what), SeriesInput):
            profiles.series[f"{name}.{what}"] = _read(profiles, scenario, factor, f"{key}.{what}", "other")
    for number, charge in enumerate(supply.demand_charges):
        own_key, read_every = f"{key}.demand_charges.{number}", profiles.site_data.load_step_minutes or 0
        profiles.series[f"{name}.charge_{number}"] = coverage(charge, calendar, own_key)
        if metered and charge.basis == "average":
            profiles.series[f"{name}.window_share_{number}"] = metered.window_share(charge, own_key)
        elif metered:
            profiles.series[f"{name}.meter_excess_{number}"] = metered.excess(charge, own_key)
        if charge.basis == "highest" and (charge.interval_minutes or read_every) < read_every:
            wording = (
                "{label}: demand is billed on {interval}-minute means, but the load has a value only every "
                "{read_every} minutes, so the charge may be understated."
            )
            values = {
                "label": scenario.label(name),
                "interval": charge.interval_minutes,
                "read_every": read_every,
            }
            profiles.notices.append(note("meter_interval", wording, own_key, **values))


def _by_minute(profiles: Profiles) -> Profiles:
    """For reading a series minute by minute. Notices still go to the same list."""
    data = profiles.site_data
    return replace(profiles, site_data=replace(data, calendar=replace(data.calendar, step_minutes=1)))


def _metered_demand(profiles: Profiles, scenario: Scenario, carrier: str) -> MeteredDemand | None:
    """None if the carrier's demand is steady within each step."""
    calendar, total = profiles.site_data.calendar, np.zeros(1)
    for name, demand in scenario.active.items():
        if not (isinstance(demand, Demand) and demand.carrier == carrier):
            continue
        fine = profiles.site_data.load_by_minute_mw
        if demand.profile is not None:
            fine = _demand_profile(_by_minute(profiles), scenario, name, demand.profile)
        assert fine is not None
        shape, mean = fine.reshape(calendar.steps, -1), step_means(fine, calendar.step_minutes)[:, None]
        shape = np.divide(shape, mean, out=np.ones(shape.shape), where=mean > 0)
        total = total + shape * profiles.series[f"{name}.demand"][:, None]
    return MeteredDemand(total.ravel(), calendar) if np.ptp(total, axis=-1).any() else None


def _add_derating(profiles: Profiles, scenario: Scenario, name: str, converter: Converter) -> None:
    elevation_m, label = profiles.site_data.site.elevation_m, scenario.label(name)
    key = f"components.{name}.derating_per_1000_m"
    if elevation_m is None:
        wording = "{label}: the site has no elevation, so it is not derated. Give site.elevation_m."
        profiles.notices.append(note("derating", wording, "site.elevation_m", label=label))
        return
    share = 1 - converter.derating_per_1000_m * max(0.0, elevation_m - converter.rated_altitude_m) / 1000
    if share <= 0:
        message = f"leaves no capacity at {elevation_m:,.0f} m. Lower it."
        raise InputError(Fault(message, key))
    if share < 1:
        wording = "{label}: at {elevation_m:,.0f} m it gives {share:.1%} of its nameplate."
        profiles.notices.append(
            note("derating", wording, key, label=label, elevation_m=elevation_m, share=share)
        )
    profiles.constants[f"{name}.usable_share"] = share


def _note_missed_peaks(profiles: Profiles, scenario: Scenario) -> None:
    data = profiles.site_data
    if (
        data.load_mw is None
        or data.load_peak_mw is None
        or data.load_peak_mw.max() <= data.load_mw.max() * 1.0001
    ):
        return
    wording = (
        "The load's peak is {peak_mw:.4g} MW, but the highest {minutes}-minute step is {step_mw:.4g} MW. "
    )
    if any(isinstance(part, Supply) and part.demand_charges for part in scenario.active.values()):
        wording += (
            "Demand charges are billed on the meter's peaks, as if the grid took every swing within a step. "
        )
    wording += "Sizes and contracts cover the step's mean only; shorten time.step_minutes to cover the peaks."
    values = {"peak_mw": data.load_peak_mw.max(), "step_mw": data.load_mw.max()}
    profiles.notices.append(
        note("meter_peak", wording, "time.step_minutes", minutes=data.calendar.step_minutes, **values)
    )
