"""A first scenario for a mine, from the few figures that its engineer knows by heart."""

from __future__ import annotations

import math
from typing import Any, Literal, Self

from pydantic import ValidationError, model_validator

from hres_core.errors import Fault, InputError
from hres_core.scenario.build import make_scenario
from hres_core.scenario.catalogue import catalogue
from hres_core.scenario.components import Converter
from hres_core.scenario.describe import describe
from hres_core.scenario.faults import faults_from
from hres_core.scenario.fields import KeyFault, Section, field
from hres_core.scenario.plausibility import MOST_LOAD_MW
from hres_core.scenario.schema import FORMAT, Scenario
from hres_core.scenario.settings import Economics

PURCHASES = {"grid": "grid", "diesel": "diesel", "gas": "natural_gas"}
"""The catalogue entry that each kind of supply buys from."""
RESERVE = {"load_share": 0.1, "wind_share": 0.3, "solar_share": 0.5}
ASSUMED_MARGIN = 0.25
_ELEVATION, _GENERATORS = (
    "an elevation of {:,.0f} m, from a coarse world map",
    "{:g} MW of generators in place",
)


class NewSite(Section):
    """What is asked of the user. Everything else comes from the catalogue."""

    name: str = field("New site", "Name", "Shown on pages and reports.", min_length=1, max_length=200)
    supply: Literal["grid", "diesel", "gas"] = field("grid", "Baseline supply", "What the mine runs on now.")
    latitude: float = field(..., "Latitude", "South is negative.", unit="°", ge=-90, le=90)
    longitude: float = field(..., "Longitude", "West is negative.", unit="°", ge=-180, le=180)
    elevation_m: float | None = field(
        None, "Elevation", "Engines lose power with height. Empty: from a map.", unit="m", ge=-500, le=6000
    )
    average_mw: float = field(
        ..., "Average load", "A year's MWh divided by 8,760 hours.", unit="MW", gt=0, le=1e6
    )
    peak_mw: float = field(..., "Peak load", "The highest hour of the year.", unit="MW", gt=0, le=1e6)
    mine_life_years: int = field(
        20, "Mine life", "Assets must be paid off within it.", unit="years", ge=1, le=100
    )
    price: float | None = field(
        None, "Price", "The delivered price of grid energy or of fuel.", unit="{currency}/{priced}", ge=0
    )
    price_basis: Literal["lower", "higher"] = field(
        "lower",
        "Heating value",
        "The heating value on which the gas price is quoted. Gas is usually billed on the higher one (HHV).",
    )
    contract_charge: float | None = field(
        None, "Capacity charge", "Paid on the contracted capacity.", unit="{currency}/kW a month", ge=0
    )
    emission_factor: float | None = field(
        None, "Emission factor", "The CO₂e emitted for each MWh from the grid.", unit="kg/MWh", ge=0
    )
    generators_mw: float | None = field(
        None,
        "Existing generators",
        "Their total nameplate capacity. If empty, 25 % above the peak load is assumed.",
        unit="MW",
        gt=0,
    )
    currency: str = field("USD", "Currency", "All amounts are in this one currency.", pattern=r"^[A-Z]{3}$")
    per_usd: float | None = field(
        None,
        "Exchange rate",
        "What 1 USD is in this currency. It converts the catalogue's prices.",
        unit="{currency}/USD",
        gt=0,
        le=1e9,
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.peak_mw < self.average_mw:
            raise KeyFault("peak_mw", f"must be at least the average, {self.average_mw:g} MW.")
        if self.peak_mw > 20 * self.average_mw:
            raise KeyFault("peak_mw", "is over 20 times the average. Give both in MW.")
        if self.currency != "USD" and self.per_usd is None:
            raise KeyFault("per_usd", "is needed, because the catalogue's prices are in USD.")
        if self.price_basis == "higher" and (self.supply != "gas" or self.price is None):
            raise KeyFault(
                "price_basis", "applies only to a gas price of your own. Give one, or choose the lower."
            )
        for key in ("generators_mw",) if self.supply == "grid" else ("contract_charge", "emission_factor"):
            if getattr(self, key) is not None:
                raise KeyFault(key, f"does not apply to a site on {self.supply} supply. Clear it.")
        return self


def new_site(**answers: Any) -> Scenario:
    """The baseline supply, with PV and a battery on offer, on modelled weather and a generated load.

    The keywords are the fields of ``NewSite``. Wind is there but off, since modelled weather has none.
    Whatever is assumed is said in the scenario's description.
    """
    try:
        site = NewSite.model_validate(answers)
    except ValidationError as error:
        raise InputError(*faults_from(error, NewSite)) from None
    assumed = []
    elevation_m = site.elevation_m
    if elevation_m is None:
        elevation_m = _mapped_elevation_m(site.latitude, site.longitude)
        assumed.append(_ELEVATION.format(elevation_m))
    today = _grid(site) if site.supply == "grid" else _generators(site, elevation_m, assumed)
    economics: dict[str, Any] = {"currency": site.currency, "mine_life_years": site.mine_life_years}
    if site.currency != "USD" and site.per_usd is not None:
        economics["per_usd"] = site.per_usd
        if Economics(currency=site.currency).ceiling is None:
            economics["abatement_ceiling"] = site.per_usd * (Economics().ceiling or 0)
    kind = "A grid-connected mine" if site.supply == "grid" else f"An off-grid mine on {site.supply}"
    return make_scenario(
        {
            "format": FORMAT,
            "name": site.name,
            "description": f"{kind}. Assumed at the start: {'; '.join([*assumed, 'catalogue costs'])}.",
            "site": {"latitude": site.latitude, "longitude": site.longitude, "elevation_m": elevation_m},
            "weather": {"modelled": {}},
            "load": {"generated": {"average_mw": site.average_mw, "peak_mw": site.peak_mw}},
            "economics": economics,
            "operation": {"forecast": "persistence"},
            "sensitivity": {"standard_cases": True},
            "reserve": None if site.supply == "grid" else RESERVE,
            "components": {
                **today,
                "pv": {"technology": "pv"},
                "wind": {"technology": "wind", "enabled": False},
                "battery": {"technology": "battery"},
            },
        }
    )


def _given(site: NewSite, *keys: str) -> dict[str, float]:
    return {key: getattr(site, key) for key in keys if getattr(site, key) is not None}


def _grid(site: NewSite) -> dict[str, Any]:
    return {"grid": {"technology": "grid", **_given(site, "price", "contract_charge", "emission_factor")}}


def _generators(site: NewSite, elevation_m: float, assumed: list[str]) -> dict[str, Any]:
    generator, fuel = f"{site.supply}_generator", PURCHASES[site.supply]
    usable, installed_mw = _usable_share(generator, elevation_m), site.generators_mw
    if installed_mw is None:
        installed_mw = _assumed_generators_mw(generator, site.peak_mw, elevation_m)
        assumed.append(_GENERATORS.format(installed_mw))
    needed_mw = site.peak_mw * (1 + RESERVE["load_share"]) / usable
    if installed_mw < needed_mw * (1 - 1e-9):
        raise InputError(
            Fault(
                f"must be at least {_rounded_up(needed_mw):g} MW to carry the peak with 10 % in reserve, "
                f"at {elevation_m:,.0f} m. Check it and the peak, or leave it empty.",
                "generators_mw",
            )
        )
    load, wind, solar = (f"{share * 100:g} %" for share in RESERVE.values())
    assumed.append(f"spinning reserve for {load} of load, {wind} of wind and {solar} of PV output")
    return {
        fuel: {"technology": fuel, **_given(site, "price"), "price_basis": site.price_basis},
        generator: {"technology": generator, "existing_size": installed_mw},
    }


def _mapped_elevation_m(latitude: float, longitude: float) -> float:
    from pvlib.location import lookup_altitude

    return float(lookup_altitude(latitude, longitude))


def _usable_share(generator: str, elevation_m: float) -> float:
    derating = catalogue().technologies[generator].defaults["derating_per_1000_m"]
    return float(
        1 - derating * max(0.0, elevation_m - describe(Converter, "rated_altitude_m").default) / 1000
    )


def _assumed_generators_mw(generator: str, peak_mw: float, elevation_m: float) -> float:
    return _rounded_up(peak_mw * (1 + ASSUMED_MARGIN) / _usable_share(generator, elevation_m))


def assumptions_to_follow(before: Scenario, after: Scenario) -> dict[str, Any]:
    """What a new site assumed from a place or a peak that has now been corrected, worked out again.

    A value counts as assumed while the description still names it, so one that the user has typed is kept.
    """
    site, changes, description = after.site, dict[str, Any](), after.description
    elevation_m = site.elevation_m
    has_moved = (site.latitude, site.longitude) != (before.site.latitude, before.site.longitude)
    if site.latitude is None or site.longitude is None or elevation_m is None:
        return {}
    if has_moved and (said := _ELEVATION.format(elevation_m)) in description:
        elevation_m = changes["site.elevation_m"] = _mapped_elevation_m(site.latitude, site.longitude)
        description = description.replace(said, _ELEVATION.format(elevation_m))
    was_mw, peak_mw = (
        one.load.generated.peak_mw if one.load and one.load.generated else 0.0 for one in (before, after)
    )
    if peak_mw and (changes or was_mw > MOST_LOAD_MW >= peak_mw):
        for name in after.components.keys() & {f"{supply}_generator" for supply in ("diesel", "gas")}:
            if (
                said := _GENERATORS.format(getattr(after.components[name], "existing_size", 0.0))
            ) in description:
                installed_mw = _assumed_generators_mw(name, peak_mw, elevation_m)
                changes[f"components.{name}.existing_size"] = installed_mw
                description = description.replace(said, _GENERATORS.format(installed_mw))
    return changes | {"description": description} if description != after.description else {}


def _rounded_up(value: float) -> float:
    """To three significant digits."""
    step = 10.0 ** (math.floor(math.log10(value)) - 2)
    return float(f"{math.ceil(value / step - 1e-9) * step:.3g}")
