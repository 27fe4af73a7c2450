"""What the reliability study rests on."""

from __future__ import annotations

from collections.abc import Iterator

from hres_core.report import words
from hres_core.scenario.components import Converter, Demand, Store, Supply
from hres_core.studies.reliability.front import adds_to_design
from hres_core.studies.reliability.routes import ORDERS, components_of_kind, distinct_orders
from hres_core.studies.reliability.study import ReliabilityStudy


def notes(study: ReliabilityStudy) -> Iterator[str]:
    scenario, settings = study.scenario, study.scenario.reliability
    record = (
        f"{len(study.recorded_years)} recorded years" if len(study.recorded_years) > 1 else "the study's year"
    )
    blocks = (
        f"spells of {settings.block_days} days from {record}, each moved by up to {settings.shift_days} days"
    )
    yield {
        "blocks": f"The years are made of {blocks}. Sun, wind and temperature move together.",
        "moments": (
            f"Sunlight is drawn from four moments of {record} for each month and hour, with a trend weight of "
            f"{settings.trend_weight:g} (Amusat, Shearing and Fraga). The beam follows Louche. "
            f"Wind and temperature are as recorded."
        ),
        "recorded": f"The years are {record}. Independent test years are made of {blocks}.",
    }[settings.weather_years] + f" The load and prices are the same in each. Seed {settings.seed}."
    allowed = settings.allowed_short_share
    when = f"over {words.percent(allowed)} of its hours" if allowed else "any step"
    yield (
        f"A year fails if power or heat is short in {when}. "
        f"Storage opens each year {words.percent(settings.start_level)} full. "
        "Unserved energy costs only what the scenario says."
    )
    yield (
        "Each step, free output serves the loads, then storage does, then generators and purchases, cheapest first. "
        "Surplus charges storage, and the rest is sold or dumped. Storage is never saved for a peak or charged "
        "from the grid, so a design that relies on that fails or costs more here than with foresight."
    )
    if scenario.reserve is not None:
        yield (
            "Spinning reserve is held by the batteries, and then by generators, which run at no less than their "
            "minimum load and burn their no-load fuel. Reserve is given up before any load is, and that is no failure."
        )
    if (
        scenario.reserve is not None
        or scenario.limits.ride_through_h is not None
        or scenario.outage.kept_share
    ):
        yield (
            "Storage keeps back the charge that is set for outages, or that reserve or a ride-through needs. "
            "It is used only when "
            "nothing else can serve the load, and is made good from generators or the grid."
        )
    if len(distinct_orders(scenario, "best")) > 1:
        order = ", then ".join(kind.replace("_", " ") for kind in ORDERS[study.stress_test.order])
        yield f"In the design tested, power comes from any batteries, then {order}."
    left_out = {
        "cycle limits": any(
            part.max_cycles_per_year for part in components_of_kind(scenario, Store).values()
        ),
        "load shifting": any(part.shift_down for part in components_of_kind(scenario, Demand).values()),
        "the plant that dumps by-products": any(
            part.other_flows for part in components_of_kind(scenario, Converter).values()
        ),
    }
    if ignored := [what for what, present in left_out.items() if present]:
        yield f"The rules leave out {words.listed(ignored)}."
    if any(
        part.has_size and not part.overuse_price for part in components_of_kind(scenario, Supply).values()
    ):
        yield "Demand above a contract with no overuse price counts as unserved."
    if study.points:
        start = "only adds to the design tested" if adds_to_design(scenario) else "counts capital alone"
        yield (
            f"The search for reliable sizes {start}. It is a search on the rules, "
            "so a slightly cheaper design may exist."
        )
    if study.outages:
        outage = scenario.outage
        load = (
            f"{outage.critical_mw:g} MW"
            if outage.critical_mw
            else f"{words.percent(outage.critical_share)} of the electric demand"
        )
        yield (
            f"The critical load is taken as {load}; all else is shed. An outage finds the storage as these rules "
            "leave them in the study's year, and the plant is assumed able to run as an island. "
            "Only whole steps are counted."
        )
    floored = words.amount(study.design.total("resilience"), "MWh")
    published = words.amount(study.design.total("resilience_published"), "MWh")
    yield (
        f"The resilience index is {floored} a year. "
        "It adds up, hour by hour, the output at risk from weather and breakdowns that storage could "
        f"not cover. Lower is better. As published by Cárdenas (2023), "
        f"where surplus hours cancel exposed ones, it is {published}."
    )
