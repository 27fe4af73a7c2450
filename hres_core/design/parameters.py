"""Any number in a scenario, as something to vary."""

from __future__ import annotations

from hres_core.design.break_even import main_price, purchase_prices
from hres_core.design.what_if import Lever, levers
from hres_core.errors import Fault, InputError
from hres_core.scenario.components.supply import Supply
from hres_core.scenario.describe import describe, unit_words
from hres_core.scenario.faults import suggestion
from hres_core.scenario.names import key_parts
from hres_core.scenario.schema import Scenario, walk
from hres_core.solve.design import Design

# Of annual cost. What costs less than this is within the reach of the solver's tolerance.
LEAST_BUILT_SHARE = 1e-4


def numbers(scenario: Scenario) -> dict[str, Lever]:
    """A lever on each key that holds a number."""
    found = {}
    for key, section, name in walk(scenario):
        value, parts = getattr(section, name), key_parts(key)
        if not isinstance(value, float) or parts[0] in ("sensitivity", "choosing"):
            continue
        size = None
        if parts[0] == "components":
            size = f"{parts[1]}.power" if parts[2] == "power" else parts[1]
        info = describe(type(section), name, _Units(unit_words(scenario, size)))
        label = f"{scenario.label(size)}: {info.label[0].lower()}{info.label[1:]}" if size else info.label
        found[key] = Lever(key, label, "Amounts", info.unit, value, (value,), {key: 1.0}, False)
    return found


class _Units(dict[str, str]):
    def __missing__(self, key: str) -> str:
        return "unit"


def parameter(scenario: Scenario, key: str) -> Lever:
    """The lever of that key. Its values are the key's own, as they are with ``--set``."""
    usual = levers(scenario).get(key)
    if usual is not None and usual.per_value[key] == 1:
        return usual
    if key not in (known := numbers(scenario)):
        message = "holds no number to vary. If it is empty, give it a value first."
        raise InputError(Fault(f"{message} {suggestion(key, known)}", key))
    return known[key]


def capital_share(design: Design, name: str, priced_as: Design | None = None) -> float:
    """The part of annual cost that pays for a size, at the prices of ``priced_as``."""
    base = priced_as or design
    capital = base.ledger.amounts("cost", design.quantities).get(f"{name}.capital", 0.0)
    return capital / (sum(map(abs, base.costs.values())) or 1.0)


def chosen_sizes(scenario: Scenario) -> list[str]:
    """The sizes that cost capital and are free to be chosen."""
    return [
        name
        for name, sizing in scenario.sizings().items()
        if sizing.is_investment and sizing.size is None and sizing.max_size != sizing.existing_size
    ]


def usual_keys(scenario: Scenario, design: Design | None = None) -> list[str]:
    """What is worth varying, best first: the main price, the distance to the grid, then the capex of new plant.

    Given a design, that is in the order of what it spends. Plant that is already owned comes last.
    """
    known, sizings = levers(scenario), scenario.sizings()
    prices = [lever.key for lever in purchase_prices(scenario)]
    fuels = [
        key
        for key in prices
        if not scenario.carriers[scenario.components[key_parts(key)[1]].carrier].electric
    ]
    main = [lever.key] if design and (lever := main_price(design)) and not fuels else fuels or prices
    lines = [name for name, part in scenario.active.items() if isinstance(part, Supply) and part.distance_km]
    size_of = {key: ".".join(key_parts(key)[1:-1]) for key, lever in known.items() if lever.group == "Capex"}
    spent = {key: capital_share(design, size) if design else 0.0 for key, size in size_of.items()}
    new = [key for key, size in size_of.items() if spent[key] or not sizings[size].existing_size]
    owned = [key for key in size_of if key not in new]
    distances = [f"components.{name}.distance_km" for name in lines]
    others = [key for key in known if key not in owned]
    return list(
        dict.fromkeys([*main[:1], *distances, *sorted(new, key=lambda key: -spent[key]), *others, *owned])
    )
