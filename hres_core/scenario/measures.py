"""What the ledger's measures are called. Each can be capped, priced or traded against cost; less is better."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from hres_core.scenario.fields import Section, field

MeasureName = Literal[
    "cost",
    "investment",
    "emissions",
    "scope1",
    "scope2",
    "scope2_location",
    "life_cycle",
    "embodied",
    "land",
    "non_renewable",
    "electricity_use",
    "resilience",
    "resilience_published",
]
TONNES = "t CO₂e a year"


@dataclass(frozen=True)
class Measure:
    label: str
    unit: str
    """It may hold ``{currency}``."""


MEASURE_WORDS: dict[str, Measure] = {
    "cost": Measure("Annual cost", "{currency} a year"),
    "investment": Measure("Capital cost", "{currency}"),
    "emissions": Measure("Emissions", TONNES),
    "scope1": Measure("Scope 1 emissions", TONNES),
    "scope2": Measure("Scope 2 emissions", TONNES),
    "scope2_location": Measure("Location-based scope 2", TONNES),
    "life_cycle": Measure("Life-cycle emissions", TONNES),
    "embodied": Measure("Embodied emissions", TONNES),
    "land": Measure("Land", "ha"),
    "non_renewable": Measure("Non-renewable electricity", "MWh a year"),
    "electricity_use": Measure("Electricity use", "MWh a year"),
    "resilience": Measure("Resilience index", "MWh exposed a year"),
    "resilience_published": Measure("Resilience index, as published", "MWh exposed a year"),
}


class MeasureCap(Section):
    """The most that a design may have of one measure."""

    measure: MeasureName = field(..., "Measure", "What is capped.")
    at_most: float = field(
        ...,
        "Cap",
        "The cap is in the measure's own unit: money, hectares, or tonnes or MWh a year.",
        price=True,
    )
