"""A use that must be met."""

from __future__ import annotations

from typing import ClassVar, Literal, Self

from pydantic import model_validator

from hres_core.scenario.components.base import BaseComponent, NumberOrSeries
from hres_core.scenario.fields import KeyFault, field


class Demand(BaseComponent):
    """A demand that must be met."""

    alternatives: ClassVar = (("below_c", "above_c"),)

    kind: Literal["demand"] = field("demand", "Kind", "A demand that must be met.")
    carrier: str = field("electricity", "Carrier", "The carrier that is consumed.", advanced=True)
    profile: NumberOrSeries | None = field(
        None, "Profile", "A constant rate or a time series. Empty: the site's load.", unit="{rate}"
    )
    scale: float = field(1.0, "Scale", "Multiplies the profile.", unit="times", ge=0)
    unserved_price: float | None = field(
        None,
        "Price of unserved demand",
        "Lets demand go unserved at this price. Empty: all is served.",
        unit="{currency}/{amount}",
        price=True,
        gt=0,
    )
    max_unserved_rate: float | None = field(
        None,
        "Maximum unserved demand",
        "The most that may go unserved at any one time.",
        unit="{rate}",
        advanced=True,
        ge=0,
    )
    below_c: float | None = field(
        None,
        "Heating below",
        "The profile is then for each kelvin that the air is colder than this.",
        unit="°C",
        advanced=True,
        ge=-60,
        le=60,
    )
    above_c: float | None = field(
        None,
        "Cooling above",
        "The profile is then for each kelvin that the air is warmer than this.",
        unit="°C",
        advanced=True,
        ge=-60,
        le=60,
    )
    shift_down: float = field(
        0.0,
        "Load shifting, down",
        "The share of the demand that may be deferred.",
        unit="share",
        advanced=True,
        ge=0,
        le=1,
    )
    shift_up: float = field(
        0.0,
        "Load shifting, up",
        "The share by which the demand may rise to catch up.",
        unit="share",
        advanced=True,
        ge=0,
        le=10,
    )
    shift_within: Literal["day", "month", "year"] = field(
        "day", "Load shifting period", "Deferred demand must be made up within this period.", advanced=True
    )

    @model_validator(mode="after")
    def _check_demand(self) -> Self:
        if self.below_c is not None and self.above_c is not None:
            raise KeyFault(
                "above_c", "give a heating or a cooling temperature, not both. They are two separate demands."
            )
        if bool(self.shift_down) != bool(self.shift_up):
            key = "shift_up" if self.shift_down else "shift_down"
            raise KeyFault(key, "is needed too: demand that is deferred at one time is made up at another.")
        return self
