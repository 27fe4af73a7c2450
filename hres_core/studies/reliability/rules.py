"""A network as the arrays that the compiled rules run on, for any sizes."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from hres_core.model.reserve import reserve_share
from hres_core.model.supply import rate_limit
from hres_core.resources.profile_set import Profiles
from hres_core.scenario.components import Converter, Demand, Source, Store, Supply
from hres_core.scenario.schema import Scenario
from hres_core.studies.reliability.routes import (
    Resource,
    check_runnable,
    components_of_kind,
    pool_of,
    priority_routes,
)
from hres_core.studies.reliability.spinning import REQUIRED, engine_routes, spinning_arrays, spinning_engines
from hres_core.studies.reliability.weather_years import Years

Sizes = Mapping[str, float]
_UNLIMITED = 1e30
# Of the mean demand. A solver's sizes are exact only to about this, and a smaller shortfall is none.
_NO_SHORTFALL = 1e-4


class Arrays(NamedTuple):
    """Resources are numbered: the needs, each store's content and room, what each has above and lacks of its
    kept-back charge, and then the rest."""

    steady: np.ndarray
    by_step: np.ndarray
    step_terms: np.ndarray
    """Pairs of a resource and a column of ``by_step``, which adds to it in proportion to ``step_sizes``."""
    step_sizes: np.ndarray
    weather_terms: np.ndarray
    weather_sizes: np.ndarray
    starts: np.ndarray
    """Where each route's entries begin in ``resources`` and ``uses``."""
    resources: np.ndarray
    uses: np.ndarray
    per_use: np.ndarray
    need_mwh: np.ndarray
    stores: np.ndarray
    """Floor, top, the share kept over a step, the step's effective hours, their inverse, and the charge kept back."""
    spinning: Any
    """A ``spinning.Spinning``, as a plain tuple."""


@dataclass(frozen=True)
class _Term:
    resource: Resource
    amount: Callable[[Sizes], float]
    series: str | None = None


@dataclass(frozen=True)
class Loss:
    """An outage: what is lost, and the only load that is then served."""

    lost: tuple[str, ...]
    carrier: str
    critical: np.ndarray


class Rules:
    """``columns`` are the series that differ from year to year, as in ``Years.columns``.

    ``kept_back`` is the charge of each store that is used only when nothing else can serve the load.
    """

    def __init__(
        self,
        scenario: Scenario,
        profiles: Profiles,
        columns: tuple[str, ...],
        order: str,
        kept_back: Mapping[str, float] | None = None,
        loss: Loss | None = None,
    ) -> None:
        check_runnable(scenario)
        self.scenario, self.profiles, self.order, self._loss = scenario, profiles, order, loss
        self._kept_back, calendar = dict(kept_back or {}), profiles.site_data.calendar
        self.steps, self.step_h = calendar.steps, calendar.step_minutes / 60
        self._series, self._terms = dict(profiles.series), list[_Term]()
        self._add_needs()
        self.needs = list(dict.fromkeys(term.resource[1] for term in self._terms))
        need_mwh = np.array([scenario.carriers[name].mwh_per_unit for name in self.needs], float)
        mean_mw = sum(
            float(self._series[term.series].mean()) * need_mwh[self.needs.index(term.resource[1])]
            for term in self._terms
            if term.series
        )
        self.tolerance_mw = _NO_SHORTFALL * mean_mw + 1e-9
        self._add_plant()
        engines = {} if loss else spinning_engines(scenario, profiles.series)
        if engines:
            self._add_reserve()
        # A yearly limit on a purchase is a store that is never filled.
        self.stores: dict[str, Store | Supply] = {
            **components_of_kind(scenario, Store),
            **{
                name: part
                for name, part in components_of_kind(scenario, Supply).items()
                if part.annual_limit is not None
            },
        }
        usual = priority_routes(
            scenario, profiles.series, self.needs, order, in_outage=loss is not None, keeping=self._kept_back
        )
        first, last = engine_routes(scenario, profiles.series, usual, engines)
        self.routes = [*first, *usual, *last]
        self._fixed = self._lay_out(columns, need_mwh, engines, len(first) + len(usual))

    def _add(self, resource: Resource, amount: Callable[[Sizes], float], series: str | None = None) -> None:
        self._terms.append(_Term(resource, amount, series))

    def _add_needs(self) -> None:
        if self._loss is not None:
            self._series["critical"] = self._loss.critical
            self._add(("need", self._loss.carrier), _always(1.0), "critical")
            return
        for name, part in self.scenario.active.items():
            if isinstance(part, Demand):
                self._add(("need", part.carrier), _always(1.0), f"{name}.demand")
            else:
                for carrier, rate in part.draws.items():
                    self._add(("need", carrier), _share_of(name, rate))

    def _add_plant(self) -> None:
        for name, part in self.scenario.active.items():
            lost = self._loss is not None and name in self._loss.lost
            if isinstance(part, Source):
                unit = part.unit_size or self.profiles.constants.get(f"{name}.unit_size", _UNLIMITED)
                output = _share_of(name, part.connection_efficiency, less=unit * lost)
                self._add(("free", pool_of(name, part)), output, f"{name}.availability")
            elif isinstance(part, Converter):
                self._add_converter(name, part, lost)
            elif isinstance(part, Supply):
                self._add_supply(name, part, lost)
            elif isinstance(part, Store) and lost:
                self._add(("power", name), _always(0.0))
            elif isinstance(part, Store) and (part.power or part.duration_h):
                rating = (
                    _share_of(name, 1 / part.duration_h)
                    if part.duration_h
                    else _share_of(f"{name}.power", 1.0)
                )
                self._add(("power", name), rating)

    def _add_reserve(self) -> None:
        """What the load asks for, and what each pool of free output would if all of it were used."""
        reserve = self.scenario.reserve
        assert reserve is not None
        for name, part in self.scenario.active.items():
            if isinstance(part, Demand) and part.carrier == reserve.carrier:
                self._add(REQUIRED, _always(reserve.load_share), f"{name}.demand")
            elif isinstance(part, Source) and (share := reserve_share(self.scenario, part)):
                at_risk = _share_of(name, share * part.connection_efficiency)
                self._add(("at_risk", pool_of(name, part)), at_risk, f"{name}.availability")

    def _add_converter(self, name: str, part: Converter, lost: bool) -> None:
        usable = f"{name}.usable" if f"{name}.usable" in self._series else None
        if part.has_size:
            # Spare units start in an outage, and only then.
            spare = part.spare_units * (part.unit_size or 0.0) * (self._loss is None)
            share = self.profiles.constants.get(f"{name}.usable_share", 1.0)
            self._add(
                ("rating", name),
                _share_of(name, share, (part.unit_size or _UNLIMITED) if lost else spare),
                usable,
            )
        elif usable or lost:
            self._add(("rating", name), _always(_UNLIMITED * (not lost)), usable)

    def _add_supply(self, name: str, part: Supply, lost: bool) -> None:
        limits, sized = [rate_limit(part), 0.0 if lost else None], ([name] if part.has_size else [])
        flowing = self._series.get(f"{name}.open", np.ones(self.steps)) > 0
        if part.direction == "sell":
            flowing &= np.asarray(self._series.get(f"{name}.price", part.price)) * part.price_scale > 0
            if (meter := self.scenario.connection_of(part)) is not None:
                purchase = self.scenario.purchases(part.carrier)[meter]
                limits, sized = (
                    [*limits, rate_limit(purchase)],
                    sized + ([meter] if purchase.has_size else []),
                )
        self._series[f"{name}.open"] = flowing.astype(float)
        limit = min((limit for limit in limits if limit is not None), default=_UNLIMITED)
        self._add(("power", name), _always(limit), None if flowing.all() else f"{name}.open")
        if sized:
            self._add(("rating", name), lambda sizes: min(sizes[size] for size in sized))

    def _lay_out(
        self,
        columns: tuple[str, ...],
        need_mwh: np.ndarray,
        engines: Mapping[str, Converter],
        first_idling: int,
    ) -> Arrays:
        known = [("need", name) for name in self.needs]
        known += [(kind, name) for name in self.stores for kind in ("content", "room")]
        known += [(kind, name) for name in self.stores for kind in ("spare", "lack")]
        known += [REQUIRED, *((kind, name) for name in engines for kind in ("forced", "idling"))]
        known += [term.resource for term in self._terms]
        known += [resource for route in self.routes for resource in route.uses if resource[0] == "free"]
        place = self._place = {resource: number for number, resource in enumerate(dict.fromkeys(known))}
        self._steady = [term for term in self._terms if term.series is None]
        self._by_weather = [term for term in self._terms if term.series in columns]
        self._by_step = [term for term in self._terms if term.series and term.series not in columns]
        entries = [
            [(place[key], use) for key, use in route.uses.items() if key in place and use]
            for route in self.routes
        ]
        uses = np.array([use for route in entries for _, use in route], float)
        by_step = np.zeros((self.steps, len(self._by_step)))
        for column, term in enumerate(self._by_step):
            by_step[:, column] = self._series[term.series or ""]
        step_terms = [(place[term.resource], column) for column, term in enumerate(self._by_step)]
        weather_terms = [(place[term.resource], columns.index(term.series)) for term in self._by_weather]
        return Arrays(
            steady=np.zeros(len(place)),
            by_step=by_step,
            step_terms=np.array(step_terms, np.uint32).reshape(-1, 2),
            step_sizes=np.empty(0),
            weather_terms=np.array(weather_terms, np.uint32).reshape(-1, 2),
            weather_sizes=np.empty(0),
            starts=np.cumsum([0, *map(len, entries)]).astype(np.uint32),
            resources=np.array([resource for route in entries for resource, _ in route], np.uint32),
            uses=uses,
            per_use=1 / uses,
            need_mwh=need_mwh,
            stores=np.empty((0, 6)),
            spinning=tuple(spinning_arrays(self.scenario, engines, place, self.step_h, first_idling)),
        )

    def arrays(self, sizes: Sizes) -> Arrays:
        steady, stores = np.zeros(len(self._place)), np.empty((len(self.stores), 6))
        for term in self._steady:
            steady[self._place[term.resource]] += term.amount(sizes)
        for row, (name, part) in enumerate(self.stores.items()):
            if isinstance(part, Supply):
                stores[row] = 0.0, part.annual_limit, 1.0, self.step_h, 1 / self.step_h, 0.0
                continue
            kept = (1 - part.self_discharge) ** self.step_h
            hours = (1 - kept) / part.self_discharge if part.self_discharge > 1e-9 else self.step_h
            floor, top = part.min_level * sizes[name], part.max_level * sizes[name]
            stores[row] = floor, top, kept, hours, 1 / hours, min(self._kept_back.get(name, 0.0), top - floor)
        return self._fixed._replace(
            steady=steady,
            stores=stores,
            step_sizes=np.array([term.amount(sizes) for term in self._by_step], float),
            weather_sizes=np.array([term.amount(sizes) for term in self._by_weather], float),
        )

    def opening(self, sizes: Sizes, start_level: float) -> np.ndarray:
        return np.array(
            [
                part.annual_limit
                if isinstance(part, Supply)
                else min(max(start_level, part.min_level), part.max_level) * sizes[name]
                for name, part in self.stores.items()
            ],
            float,
        )

    def run_year(
        self,
        arrays: Arrays,
        level: np.ndarray,
        years: Years,
        year: int,
        flows: np.ndarray | None = None,
        levels: np.ndarray | None = None,
    ) -> np.ndarray:
        """Each step's shortfall in MW. ``level`` is updated; ``flows`` gets a row for each route, then each need.

        ``levels`` gets a row for each step.
        """
        from hres_core.studies.reliability.kernel import run

        short, traced = (
            np.empty(self.steps),
            [np.empty((0, 0)) if one is None else one for one in (flows, levels)],
        )
        run(tuple(arrays), years.table, years.days[year], level, 0, self.steps, np.inf, short, *traced)
        return short


def _always(amount: float) -> Callable[[Sizes], float]:
    return lambda sizes: amount


def _share_of(name: str, share: float, less: float = 0.0) -> Callable[[Sizes], float]:
    return lambda sizes: max(sizes[name] - less, 0.0) * share
