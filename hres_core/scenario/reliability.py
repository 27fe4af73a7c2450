"""The settings of the reliability study, and the outage that a design may have to ride through."""

from __future__ import annotations

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from hres_core.scenario.fields import KeyFault, Section, field


class YearChange(Section):
    """One number of the scenario that differs in a year."""

    key: str = field(..., "Key", "A dotted key, such as components.diesel.price.", min_length=1)
    value: float = field(..., "Value", "Its value in that year.")


class SizingYear(Section):
    """One of several years that share their sizes."""

    name: str = field(..., "Name", "Shown in the results.", min_length=1, max_length=100)
    probability: float = field(
        ..., "Probability", "Those of all years add up to 1.", unit="share", gt=0, le=1
    )
    weather_year: int | None = field(
        None, "Weather year", "A year of the weather record. Empty: the study's.", ge=1900, le=2200
    )
    changes: tuple[YearChange, ...] = field((), "Changes", "What else differs in this year.")


class Reliability(Section):
    """How a design is tried on many weather years. None of this changes the Solve page's design."""

    weather_years: Literal["blocks", "moments", "recorded"] = field(
        "blocks",
        "Weather years",
        "Blocks: spells of recorded days, resampled. Moments: sunlight drawn hour by hour, as by Amusat and "
        "others. Recorded: the record's own years.",
    )
    years: int = field(300, "Synthetic years", "As many again are drawn to check the front.", ge=2, le=2000)
    start_level: float = field(
        0.6,
        "Starting charge",
        "Of every store when a year opens, within its limits.",
        unit="share",
        ge=0,
        le=1,
    )
    allowed_short_share: float = field(
        0.0,
        "Short hours allowed",
        "A year fails if a greater share of its hours is short.",
        unit="share",
        ge=0,
        le=0.5,
    )
    size_on_record: bool = field(
        False, "Size on every recorded year", "The design tried is sized on all of them, equally likely."
    )
    front: bool = field(True, "Find the front", "The least capital for each share of failing years.")
    failing_shares: tuple[Annotated[float, Field(ge=0, le=1)], ...] = field(
        (0.0, 0.01, 0.05, 0.1, 0.2, 0.5, 0.8, 1.0),
        "Points of the front",
        "Shares of years that may fail, from 0 to 1. At least one year always holds.",
        advanced=True,
        min_length=1,
        max_length=30,
    )
    front_from: Literal["auto", "nothing", "design"] = field(
        "auto",
        "Front starts from",
        "Design: it only adds to the design tried. Auto: so wherever fuel or power is bought.",
        advanced=True,
    )
    store_order: Literal["best", "air_hydro_salt", "air_salt_hydro", "salt_air_hydro"] = field(
        "best",
        "Order of stores",
        "In which compressed air, pumped hydro and molten salt give power. Best: each is tried.",
        advanced=True,
    )
    block_days: int = field(
        7, "Block length", "Of each resampled spell.", unit="days", advanced=True, ge=1, le=92
    )
    shift_days: int = field(
        10,
        "Block shift",
        "The most that a spell is moved in the year.",
        unit="days",
        advanced=True,
        ge=0,
        le=45,
    )
    trend_weight: float = field(
        0.5, "Trend weight", "With moments: how far a month follows its first day.", advanced=True, ge=0, le=1
    )
    seed: int = field(0, "Seed", "Another seed gives other years.", advanced=True, ge=0)
    sizing_years: tuple[SizingYear, ...] = field(
        (), "Years to size on", "The design tried is sized on all of these.", advanced=True, max_length=40
    )

    @model_validator(mode="after")
    def _check_years(self) -> Self:
        if self.sizing_years and self.size_on_record:
            raise KeyFault("sizing_years", "give these or size_on_record, not both.")
        return self


class Outage(Section):
    """A loss of supply, and the load that must be carried through it, such as hoists, pumps and fans."""

    critical_share: float = field(
        0.25, "Critical share", "Of the electric demand at each time.", unit="share", gt=0, le=1
    )
    critical_mw: float | None = field(
        None, "Critical load", "A flat load, in place of the share.", unit="MW", gt=0
    )
    lost: str | None = field(
        None,
        "What is lost",
        "A component's name; of plant with a unit size, one unit. Empty: the grid, or else each generator in turn.",
    )
    kept_share: float = field(
        0.0,
        "Charge kept for outages",
        "Of each store's usable charge. The reliability study's rules keep it back in normal running.",
        unit="share",
        ge=0,
        le=1,
    )
    longest_h: float = field(72.0, "Longest outage", "How far each is followed.", unit="h", ge=1, le=720)
