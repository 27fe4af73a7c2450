"""From the solver's columns to a design: its quantities, its dispatch and the limits touched."""

from __future__ import annotations

import numpy as np

from hres_core.errors import SolverError
from hres_core.model.flow import Total
from hres_core.model.handover import OUTLOOK, SHORTFALL
from hres_core.model.layout import TIE_BREAK
from hres_core.model.resilience import PUBLISHED, resilience_of, storage_warning
from hres_core.resources.firm_capacity import firm_capacity_doubts
from hres_core.resources.profile_set import Profiles
from hres_core.scenario.names import last_part
from hres_core.scenario.schema import Scenario
from hres_core.solve.design import Design, Evidence, Inputs
from hres_core.solve.goal import Goal
from hres_core.solve.matrix import Matrix
from hres_core.solve.route import Route, Solved
from hres_core.solve.search import gap_between, is_proven
from hres_core.version import __version__

# Of a typical magnitude: closer than this to a limit is at it, and a smaller flow is none.
_TOUCHING = 1e-5
_NOISE = 1e-7


def quantities_of(matrix: Matrix, x: np.ndarray) -> dict[str, float]:
    quantities = {
        name: total.value(x)
        for name, total in matrix.layout.quantities.items()
        if name not in (TIE_BREAK, SHORTFALL, OUTLOOK)
    }
    for name, size in matrix.layout.sizes.items():
        if size.whole:
            quantities[f"{name}.units"] = round(x[size.column])
    return quantities


def touched_limits(matrix: Matrix, x: np.ndarray) -> list[str]:
    keys = []
    for limit in matrix.layout.limits:
        slack = limit.slack.value(x) if isinstance(limit.slack, Total) else limit.slack.value(x).min()
        if slack <= _TOUCHING * limit.scale:
            keys.append(limit.key if last_part(limit.key) == "land_ha" else f"components.{limit.key}")
    return list(dict.fromkeys(keys))


def read_out(
    scenario: Scenario, matrix: Matrix, x: np.ndarray
) -> tuple[dict[str, float], dict[str, np.ndarray], dict[str, str]]:
    """Quantities, series and the series' units, with each carrier's surplus shown as curtailed or spilled."""
    layout, steps, quantities = matrix.layout, len(matrix.timeline), quantities_of(matrix, x)
    series = {name: np.zeros(steps) + flow.value(x) for name, (flow, _) in layout.records.items()}
    units = {name: unit for name, (_, unit) in layout.records.items()}
    for name, carrier in scenario.carriers.items():
        flows = [series[key] for part in scenario.active if (key := f"{part}.flow.{name}") in series]
        if not flows:
            continue
        surplus = np.sum(flows, axis=0)
        surplus[surplus < _NOISE * layout.carrier_scale[name]] = 0.0
        sources = layout.curtailed_in_balance.get(name, [])
        available = sum((series[f"{source}.available"] for source in sources), np.zeros(steps))
        # Which of several free sources is turned down is arbitrary, so each gives up the same share.
        share = np.minimum(1.0, np.divide(surplus, available, out=np.zeros(steps), where=available > 0))
        for source in sources:
            curtailed = series[f"{source}.curtailed"] = share * series[f"{source}.available"]
            series[f"{source}.flow.{name}"] -= curtailed
            quantities[f"{source}.flow"] -= float(curtailed @ matrix.timeline.weight_h)
        if carrier.spill:
            series[f"{name}.spilled"] = np.maximum(surplus - share * available, 0.0)
            units[f"{name}.spilled"] = carrier.rate_unit
    series = {name: values[matrix.timeline.step_of] for name, values in series.items()}
    for name, (level, unit) in layout.levels.items():
        series[name], units[name] = level.value(x), unit
    return quantities, series, units


def _made_up(scenario: Scenario) -> str | None:
    names = [
        scenario.label(name)
        for name, part in scenario.active.items()
        if any(getattr(value, "stand_in", False) for _, value in part)
    ]
    return ", ".join(names) or None


def design_of(
    scenario: Scenario, goal: Goal, profiles: Profiles, matrix: Matrix, solved: Solved, route: Route
) -> Design:
    """All of a design but what its caps say: their duals, and which of them bind."""
    data = profiles.site_data
    quantities, series, units = read_out(scenario, matrix, solved.x)
    quantities |= resilience_of(scenario, profiles, quantities, series)
    binding = tuple(key for key in touched_limits(matrix, solved.x) if last_part(key) != "size")
    warnings = storage_warning(scenario, binding) if PUBLISHED in matrix.layout.quantities else []
    if not np.isfinite(list(quantities.values())).all():
        raise SolverError("The answer holds a number that is not finite. Try the solver highs.")
    gap = None if solved.bound is None else gap_between(solved, solved.bound)
    sizes = {name: quantities[f"{name}.size"] for name in scenario.sizings()}
    rows, columns = matrix.program.rows.shape
    return Design(
        scenario=scenario,
        goal=goal,
        status="optimal" if is_proven(solved, scenario.solving.gap) else "feasible",
        quantities=quantities,
        series=series,
        units=units,
        marginal_abatement_cost=None,
        marginal_cost_basis=None,
        binding_limits=binding,
        evidence=Evidence(
            solved.solver,
            gap,
            solved.residual,
            rows,
            columns,
            route.solves,
            route.seconds,
            __version__,
            solved.gap_cause,
        ),
        inputs=Inputs(
            start=data.calendar.start.isoformat(),
            step_minutes=data.calendar.step_minutes,
            utc_offset_h=data.calendar.utc_offset_h,
            latitude=data.site.latitude,
            longitude=data.site.longitude,
            weather_source=data.weather.source if data.weather else None,
            weather_modelled=bool(data.weather and data.weather.modelled)
            or any(site.weather and site.weather.modelled for site in scenario.sites),
            load_source=data.load_source or None,
            load_generated=data.load_generated,
            made_up=_made_up(scenario),
        ),
        notices=(
            *profiles.notices,
            *warnings,
            *firm_capacity_doubts(scenario, profiles.series, profiles.constants, sizes),
        ),
    )
