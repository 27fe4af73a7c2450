"""Spinning reserve, and the floor on running generation."""

from __future__ import annotations

import numpy as np

from hres_core.model.builder import Builder, Need
from hres_core.model.flow import Flow
from hres_core.model.shortfall import missed
from hres_core.scenario.catalogue import catalogue
from hres_core.scenario.components import Converter, Demand, Source, Store
from hres_core.scenario.schema import Scenario


def reserve_share(scenario: Scenario, source: Source) -> float:
    """The share of a source's output that reserve must cover."""
    if scenario.reserve is None or source.is_off_site or not scenario.carriers[source.carrier].electric:
        return 0.0
    if source.reserve_share is not None:
        return source.reserve_share
    technology = catalogue().technologies.get(source.technology or "")
    family = "solar" if source.solar else "wind" if source.wind else technology.family if technology else ""
    return {"solar": scenario.reserve.solar_share, "wind": scenario.reserve.wind_share}.get(family, 0.0)


def reserve_path(scenario: Scenario, store: Store) -> str | None:
    """How a store's reserve reaches the reserve's carrier: "" directly, or through the named inverter."""
    reserve = scenario.reserve
    if reserve is None or not store.gives_reserve or not scenario.carriers[store.carrier].electric:
        return None
    if store.carrier == reserve.carrier:
        return ""
    links = (
        name
        for name, part in scenario.components.items()
        if isinstance(part, Converter) and (part.input, part.output) == (store.carrier, reserve.carrier)
    )
    return next(links, None)


def add_reserve(builder: Builder) -> None:
    """::

    sum(running - output) + sum(store reserve) >= load_share * load + sum(share * source output)
    sum(running) >= min_running_mw
    """
    scenario, reserve, block = builder.scenario, builder.scenario.reserve, builder.block("reserve")
    assert reserve is not None
    required = held = running = Flow()
    through: dict[str, Flow] = {}
    for name, part in scenario.components.items():
        if isinstance(part, Demand) and part.carrier == reserve.carrier:
            required -= reserve.load_share * builder.injections[part.carrier][name]
        elif isinstance(part, Source) and (share := reserve_share(scenario, part)):
            required += share * builder.injections[part.carrier][name]
        elif isinstance(part, Converter) and part.spinning and part.output == reserve.carrier:
            spinning = builder.layout.records[f"{name}.running"][0] * part.connection_efficiency
            running += spinning
            held += spinning - builder.injections[part.output][name]
        elif isinstance(part, Store) and (path := reserve_path(scenario, part)) is not None:
            through[path] = through.get(path, Flow()) + builder.layout.records[f"{name}.reserve"][0]
    held += through.pop("", Flow())
    for name, offered in through.items():
        held += _through_inverter(builder, name, offered)

    steps = np.arange(len(builder.timeline))
    lacking = missed(builder, "reserve", reserve.carrier, reserve.carrier)
    block.held = builder.rows(held + lacking - required, 0.0, None, len(steps))
    builder.needs.append(Need("reserve", reserve.carrier, 1.0, block.held, steps))
    if reserve.min_running_mw:
        running += missed(builder, "running", reserve.carrier, reserve.carrier)
        block.running = builder.rows(running, reserve.min_running_mw, None, len(steps))
        builder.needs.append(Need("running", reserve.carrier, 1.0, block.running, steps))
    builder.record(f"{reserve.carrier}.reserve_required", required, "MW")
    builder.record(f"{reserve.carrier}.reserve_held", held, "MW")


def _through_inverter(builder: Builder, name: str, offered: Flow) -> Flow:
    inverter = builder.scenario.components[name]
    assert isinstance(inverter, Converter)
    ratio, link = builder.scenario.input_per_output(inverter), inverter.connection_efficiency
    delivered = offered * link / ratio
    if inverter.has_size:
        most = builder.sizes[name] * (link if inverter.sized_by == "output" else 1 / ratio)
        output = builder.injections[inverter.output][name]
        builder.block(f"{name}_reserve").room = builder.at_most(output + delivered, most)
    return delivered
