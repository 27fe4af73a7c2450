"""The ledger's quantities for a year run by the rules, so that it is priced as any design is."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from hres_core.model.billing import Meter, bill
from hres_core.model.flow import Flow
from hres_core.model.ledger import OFTEN_ZERO
from hres_core.model.timeline import Timeline
from hres_core.scenario.components import Demand, Source, Supply
from hres_core.scenario.schema import Scenario
from hres_core.studies.reliability.routes import components_of_kind, pool_of
from hres_core.studies.reliability.rules import Rules, Sizes
from hres_core.studies.reliability.weather_years import Years


def size_quantities(scenario: Scenario, sizes: Sizes) -> dict[str, float]:
    quantities: dict[str, Any] = {}
    for name, sizing in scenario.sizings().items():
        new = max(sizes[name] - sizing.existing_size, 0.0)
        quantities |= {f"{name}.size": sizes[name], f"{name}.new": new, f"{name}.built": float(new > 1e-9)}
    for name, supply in components_of_kind(scenario, Supply).items():
        is_new_line = supply.is_investment and supply.existing_size == 0
        quantities[f"{name}.months"] = 12 * (quantities[f"{name}.built"] if is_new_line else 1.0)
    for site in scenario.paid_sites:
        quantities[f"{site}.new"] = float(any(sizes.get(name, 1.0) > 1e-9 for name in scenario.at_site(site)))
    return quantities


class Accounts:
    def __init__(self, rules: Rules, years: Years, sizes: Sizes) -> None:
        self._rules, scenario = rules, rules.scenario
        self._sized = size_quantities(scenario, sizes)
        self._books: dict[str, np.ndarray] = defaultdict(
            lambda: np.zeros(len(rules.routes) + len(rules.needs))
        )
        for row, route in enumerate(rules.routes):
            for quantity, amount in route.books.items():
                self._books[quantity][row] = amount
        demands = components_of_kind(scenario, Demand)
        for row, carrier in enumerate(rules.needs, len(rules.routes)):
            priced = [
                (part.unserved_price, name)
                for name, part in demands.items()
                if part.carrier == carrier and part.unserved_price
            ]
            if priced:
                self._books[f"{min(priced)[1]}.unserved"][row] = 1.0
        hours = rules.steps * rules.step_h
        self._sources, self._supplies = (
            components_of_kind(scenario, Source),
            components_of_kind(scenario, Supply),
        )
        self._available = {
            name: years.daily_means(f"{name}.availability").mean(axis=1)
            * hours
            * sizes[name]
            * part.connection_efficiency
            for name, part in self._sources.items()
        }
        self._meter = Meter(
            scenario, Timeline.full_year(rules.profiles.site_data.calendar), rules.profiles.series
        )
        self._never_booked = dict.fromkeys(_not_on_any_route(scenario), 0.0)

    def quantities(self, year: int, flows: np.ndarray) -> dict[str, float]:
        totals = flows.sum(axis=1) * self._rules.step_h
        found = self._sized | {quantity: float(rates @ totals) for quantity, rates in self._books.items()}
        for name, source in self._sources.items():
            pool = pool_of(name, source)
            in_all = sum(
                self._available[other][year]
                for other, part in self._sources.items()
                if pool_of(other, part) == pool
            )
            used_share = min(1.0, found.get(f"{pool}.free_used", 0.0) / in_all) if in_all else 0.0
            found[f"{name}.available"] = self._available[name][year]
            found[f"{name}.flow"] = used_share * self._available[name][year]
        for name, supply in self._supplies.items():
            traded = Flow(constant=self._books[f"{name}.flow"] @ flows)
            has_off_site = self._rules.scenario.off_site_sources(name)
            wheeled = Flow(constant=self._books[f"{name}.wheeled"] @ flows) if has_off_site else None
            found |= {
                key: amount.constant for key, amount in bill(self._meter, name, supply, traded, wheeled)
            }
        return self._never_booked | found


def _not_on_any_route(scenario: Scenario) -> Iterator[str]:
    """The priced quantities that are zero unless one of the rules' routes books them."""
    by_kind = {
        "demand": ["unserved"],
        "supply": ["overuse"],
        "store": ["flow"],
        "converter": ["flow", *OFTEN_ZERO],
    }
    for name, part in scenario.active.items():
        yield from (f"{name}.{what}" for what in by_kind.get(part.kind, []))
