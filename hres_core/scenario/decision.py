"""The settings of the sensitivity studies, and stakeholders' weights. None of them changes a single design."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterable
from typing import Any, Self

from pydantic import field_validator, model_validator

from hres_core.scenario.fields import KeyFault, Section, field

BASE_CASE = "Base case"
# What stakeholders weigh, with the ledger's measure for each.
CRITERIA = {
    "cost": "cost",
    "capital": "investment",
    "emissions": "emissions",
    "life_cycle": "life_cycle",
    "land": "land",
    "resilience": "resilience",
}


class Case(Section):
    """The scenario with some of its keys changed."""

    name: str = field(..., "Name", "Shown in charts and tables.", min_length=1, max_length=80)
    multiply: dict[str, float] = field(
        dict, "Multiply", "Dotted keys, each with a factor, such as components.battery.capex: 0.5."
    )
    set: dict[str, Any] = field(
        dict, "Set", "Dotted keys, each with its new value, such as economics.carbon_price: 50."
    )
    weather_file: str | None = field(None, "Weather", "Another year at the same site.", advanced=True)
    load_file: str | None = field(None, "Load", "Another load.", advanced=True)

    @field_validator("set", "multiply", mode="before")
    @classmethod
    def _check_values(cls, changes: Any) -> Any:
        try:
            return json.loads(json.dumps(changes, allow_nan=False, ensure_ascii=False).encode())
        except (TypeError, ValueError):
            raise ValueError("may hold only finite numbers, text, lists and maps.") from None


class Sensitivity(Section):
    """Named cases, and the target for emissions at which designs are compared. With no target, the cheapest."""

    alternatives = (("weight", "cut", "emissions_cap_t"),)

    weight: float | None = field(
        None,
        "Weight on emissions",
        "The target's place between the cheapest design's emissions (0) and the cleanest's (1).",
        ge=0,
        le=1,
    )
    cut: float | None = field(
        None, "Emissions cut", "The cut from the baseline's emissions.", unit="share", ge=0, le=1
    )
    emissions_cap_t: float | None = field(
        None, "Emissions cap", "The most that may be emitted in a year.", unit="t", ge=0
    )
    excess_price: float | None = field(
        None,
        "Penalty for excess emissions",
        "It is charged on each tonne by which a fixed design misses the target. Empty: the abatement cost limit.",
        unit="{currency}/t",
        ge=0,
    )
    cases: tuple[Case, ...] = field((), "Cases", "Each is compared with the base case.", max_length=100)
    standard_cases: bool = field(
        False, "Standard cases", "Also lower and higher prices, capex and demand, and a carbon price."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if sum(getattr(self, key) is not None for key in self.alternatives[0]) > 1:
            self.require_one_of(*self.alternatives[0])
        _check_names("cases", [BASE_CASE, *(case.name for case in self.cases)])
        return self


def _weight(label: str, what: str) -> Any:
    return field(0.0, label, f"The weight on {what}.", ge=0, le=1e6)


class Stakeholder(Section):
    """What one party cares about. Only the ratios of the weights count."""

    name: str = field(..., "Name", "A party or a point of view.", min_length=1, max_length=80)
    cost: float = _weight("Cost", "annual cost")
    capital: float = _weight("Capital", "what is spent at the start")
    emissions: float = _weight("Emissions", "scope 1 and 2")
    life_cycle: float = _weight("Life cycle", "life-cycle emissions")
    land: float = _weight("Land", "the land taken")
    resilience: float = _weight("Resilience", "the resilience index")

    @property
    def shares(self) -> dict[str, float]:
        total = sum(getattr(self, name) for name in CRITERIA)
        return {name: getattr(self, name) / total for name in CRITERIA}

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not any(getattr(self, name) for name in CRITERIA):
            raise KeyFault("cost", "every weight is 0. Give at least one above 0.")
        return self


class Choosing(Section):
    """The parties whose weights rank the designs."""

    stakeholders: tuple[Stakeholder, ...] = field((), "Stakeholders", "Named sets of weights.", max_length=20)

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_names("stakeholders", (party.name for party in self.stakeholders))
        return self


def _check_names(key: str, names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise KeyFault(key, f"the name {name} is taken. Give each its own.")
