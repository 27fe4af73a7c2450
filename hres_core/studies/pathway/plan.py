"""A solved pathway. As for a design, money and tonnes are never stored: they are read from the ledgers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from hres_core.scenario.components import Store
from hres_core.scenario.names import in_period
from hres_core.solve.design import Design
from hres_core.studies.pathway.goal import Floor, NamedLimit
from hres_core.studies.pathway.horizon import Horizon
from hres_core.studies.pathway.payments import AFTERWARDS, INVESTMENT, Payment, payments_of
from hres_core.studies.pathway.vintages import Vintage, vintages_of


@dataclass(frozen=True, eq=False)
class Plan:
    """What stands in each period, and what that costs and emits year by year."""

    horizon: Horizon = field(repr=False)
    periods: tuple[Mapping[str, float], ...] = field(repr=False)
    """Each period's yearly quantities, as in ``Design.quantities``."""
    kept: Mapping[str, float] = field(repr=False)
    """The size of each vintage's stages."""
    gap: float | None
    touched: tuple[NamedLimit, ...]
    emissions_by_year_t: Mapping[int, float] = field(default_factory=dict, repr=False)
    """For the years of a capped period, with the plant at each year's age. Others are at the period's mean age."""

    @property
    def binding_limits(self) -> tuple[str, ...]:
        return tuple(map(str, self.touched))

    @cached_property
    def vintages(self) -> list[Vintage]:
        return vintages_of(self.horizon)

    @cached_property
    def paid(self) -> list[tuple[Payment, float]]:
        """Every payment with its amount, before discounting."""
        quantities = dict(self.kept)
        for place, own in enumerate(self.periods):
            quantities |= {in_period(place, name): amount for name, amount in own.items()}
        payments = payments_of(self.horizon, self.vintages)
        return [(one, amount) for one in payments if (amount := one.price * quantities[one.quantity])]

    @property
    def present_costs(self) -> dict[str, float]:
        """By ``component.category``. The lines sum to ``present_cost``."""
        costs: dict[str, float] = defaultdict(float)
        for payment, amount in self.paid:
            costs[f"{payment.component}.{payment.category}"] += amount * payment.discount
        return dict(costs)

    @property
    def present_cost(self) -> float:
        """At the start of the first year."""
        return sum(self.present_costs.values(), 0.0)

    def spending(self, years: Iterable[int]) -> dict[str, float]:
        """What is paid in those years, by category and not discounted."""
        spent: dict[str, float] = defaultdict(float)
        wanted = set(years)
        for payment, amount in self.paid:
            if payment.year in wanted and payment.category not in AFTERWARDS:
                spent[payment.category] += amount
        return dict(spent)

    def investment(self, years: Iterable[int]) -> float:
        spent = self.spending(years)
        return sum(spent.get(category, 0.0) for category in INVESTMENT)

    def running_cost(self, year: int) -> float:
        return sum(amount for category, amount in self.spending([year]).items() if category not in INVESTMENT)

    def in_year(self, measure: str, year: int) -> float:
        if measure == "emissions" and year in self.emissions_by_year_t:
            return self.emissions_by_year_t[year]
        return self.horizon.ledgers[year].total(measure, self.periods[self.horizon.period_of(year)])

    def cumulative(self, measure: str) -> float:
        return sum(self.in_year(measure, year) for year in self.horizon.years)

    def capacities(self, period: int) -> dict[str, float]:
        """Nameplate sizes in service, as in ``Design.capacities``."""
        scenario, own = self.horizon.scenarios[period], self.periods[period]
        stores = [f"{name}.power" for name, part in scenario.active.items() if isinstance(part, Store)]
        return {name: own[f"{name}.size"] for name in (*scenario.sizings(), *stores) if f"{name}.size" in own}

    def sites_open(self, period: int) -> list[str]:
        scenario, own = self.horizon.scenarios[period], self.periods[period]
        return [
            site.name
            for site in scenario.sites
            if any(own.get(f"{name}.size", own.get(f"{name}.flow")) for name in scenario.at_site(site.name))
        ]

    def built(self, period: int) -> dict[str, float]:
        """What arrives at the period's start."""
        return self._by_size((one, one.stages[0].key, 1) for one in self.vintages if one.period == period)

    def replaced(self, period: int) -> dict[str, float]:
        """What is renewed like for like within the period, because its life ends."""
        return self._by_size(
            (one, stage.key, sum(year > one.year for year in stage.purchases))
            for one in self.vintages
            for stage in one.stages
            if stage.periods.start == period
        )

    def retired(self, period: int) -> dict[str, float]:
        """What served the period before and does not serve this one."""
        if not period:
            return {}
        before, now, built = self.capacities(period - 1), self.capacities(period), self.built(period)
        sizings = self.horizon.scenario.sizings()
        owned = [name for name, sizing in sizings.items() if sizing.is_investment or sizing.existing_size]
        gone = {name: before.get(name, 0.0) + built.get(name, 0.0) - now.get(name, 0.0) for name in owned}
        return {name: size for name, size in gone.items() if size > 1e-4 * before.get(name, 0.0) > 0}

    def _by_size(self, counted: Iterable[tuple[Vintage, str, int]]) -> dict[str, float]:
        sizes: dict[str, float] = defaultdict(float)
        sites = self.horizon.scenario.paid_sites
        for vintage, key, times in counted:
            if times and self.kept[key] and vintage.name not in sites:
                sizes[vintage.name] += times * self.kept[key]
        return dict(sizes)

    def to_dict(self) -> dict[str, Any]:
        horizon = self.horizon
        return {
            "present_cost": self.present_cost,
            "cumulative_emissions_t": self.cumulative("emissions"),
            "resilience": self.cumulative("resilience") / len(horizon.years),
            "resilience_published": self.cumulative("resilience_published") / len(horizon.years),
            "gap": self.gap,
            "periods": [
                {
                    "year": years.start,
                    "last_year": years[-1],
                    "capacities": self.capacities(place),
                    "built": self.built(place),
                    "replaced": self.replaced(place),
                    "retired": self.retired(place),
                    "sites_open": self.sites_open(place),
                    "emissions_t": self.in_year("emissions", years.start),
                    "highest_emissions_t": max(self.in_year("emissions", year) for year in years),
                    "emissions_cap_t": horizon.settings.periods[place].emissions_cap_t,
                    "investment": self.investment(years),
                    "running_cost": self.running_cost(years.start),
                }
                for place, years in enumerate(horizon.periods)
            ],
        }


@dataclass(frozen=True)
class SolvedPlan:
    """What a worker sends back of a plan. The first four are as in ``Plan``."""

    periods: tuple[Mapping[str, float], ...]
    kept: Mapping[str, float]
    gap: float | None
    touched: tuple[NamedLimit, ...]
    needs_check: bool
    """The periods ran on long steps or typical days that leave out something of the hourly year."""
    designs: tuple[Design, ...]
    """Each period's plant, run through its first year. Empty unless they were asked for."""

    def on(self, horizon: Horizon) -> Plan:
        """The plan, with the years and prices of the horizon that it was solved for."""
        return Plan(horizon, self.periods, self.kept, self.gap, self.touched)


@dataclass(frozen=True)
class Check:
    """One hourly run of a period's plant."""

    period: int
    year: int | None
    """Gives the plant's age and the prices. None for the period's mean of both."""
    cap_t: float | None
    premium: float | None = field(default=None, compare=False)
    """On plant that is added under a cap. None if the plant is to be run as it stands."""


@dataclass(frozen=True)
class PeriodRun:
    """What came of a check. It holds one of the three."""

    design: Design | None
    floors: tuple[Floor, ...] = ()
    problem: str | None = None
