"""The figures of a design that a chart can have as an axis."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from hres_core.design.finance import cost_of_energy
from hres_core.design.finance.case import npv_of
from hres_core.number_words import money_unit, scaled_unit
from hres_core.solve.design import Design


@dataclass(frozen=True)
class Scale:
    title: str
    value: Callable[[Design], float | None]


@dataclass(frozen=True)
class Quantity:
    label: str
    unit: Literal["money", "per MWh", "tonnes", "share"]
    of: Callable[[Design], float | None]

    def scale(self, designs: Sequence[Design]) -> Scale:
        """In the unit that suits these designs."""
        currency = designs[0].scenario.economics.currency
        largest = max(abs(self.of(design) or 0.0) for design in designs)
        divisor, unit = {
            "money": money_unit(largest, currency),
            "per MWh": (1.0, f"{currency}/MWh"),
            "tonnes": scaled_unit(largest, "t"),
            "share": (0.01, "%"),
        }[self.unit]
        title = f"{self.label} ({unit}{' CO₂e a year' if self.unit == 'tonnes' else ''})"
        return Scale(title, lambda design: None if (amount := self.of(design)) is None else amount / divisor)


QUANTITIES = {
    "emissions": Quantity("Emissions", "tonnes", lambda design: design.emissions_t),
    "renewable_share": Quantity("Renewable share", "share", lambda design: design.renewable_share),
    "capital": Quantity("Capital", "money", lambda design: design.capital_cost),
    "cost": Quantity("Annual cost", "money", lambda design: design.annual_cost),
    "npv": Quantity("NPV", "money", npv_of),
    "lcoe": Quantity("LCOE", "per MWh", cost_of_energy),
}
