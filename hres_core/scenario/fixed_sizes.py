"""A scenario with its sizes fixed: the one way in which any study holds a design."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from hres_core.scenario.components import Component, Converter, Demand, Source, Store, Supply
from hres_core.scenario.names import further_size, owner_of
from hres_core.scenario.schema import Scenario
from hres_core.scenario.sizing import Sizing

_NO_LIMITS = {"min_size": 0.0, "max_size": None, "smallest_size": 0.0}


def is_contract(sizing: Sizing) -> bool:
    """Whether the size is only agreed with a supplier, and so can change from year to year."""
    return isinstance(sizing, Supply) and not sizing.is_investment


def is_chosen_unless_given(name: str, sizing: Sizing) -> bool:
    """A contract or a store's power is chosen at its best. Equipment that nobody names is not built."""
    return bool(further_size(name)) or not (sizing.is_investment or isinstance(sizing, Source))


def is_free_in_baseline(part: Component) -> bool:
    """Whether the baseline may size it. Of all else it has only what exists."""
    if isinstance(part, Demand):
        return True
    if part.today is not None:
        return part.today
    # A source of fixed size that costs nothing is a fact of the site, such as the water that seeps in.
    given = isinstance(part, Source) and part.size is not None and not part.pay_as_produced
    return (given or isinstance(part, Supply | Converter)) and not part.is_investment


def with_nothing_else_built(scenario: Scenario, sizes: Mapping[str, float]) -> dict[str, float]:
    """These sizes, and each other free one at what exists, unless it is left to be chosen."""
    unbuilt = {
        name: sizing.existing_size
        for name, sizing in scenario.sizings().items()
        if sizing.size is None
        and owner_of(name) not in sizes
        and (sizing.is_investment or isinstance(sizing, Source))
    }
    return unbuilt | dict(sizes)


def tied_powers(scenario: Scenario, sizes: Mapping[str, float]) -> dict[str, float]:
    """The power of each store that has a duration, given its size among ``sizes``."""
    return {
        f"{name}.power": sizes[name] / part.duration_h
        for name, part in scenario.active.items()
        if isinstance(part, Store) and part.duration_h and name in sizes
    }


def with_sizings(scenario: Scenario, keys: Callable[[str, Sizing], Mapping[str, Any]]) -> Scenario:
    """A copy with some keys of each size replaced. It is not validated again."""
    components: dict[str, Any] = dict(scenario.components)
    for name, sizing in scenario.sizings().items():
        owner, part, changed = (
            owner_of(name),
            further_size(name),
            sizing.model_copy(update=keys(name, sizing)),
        )
        components[owner] = components[owner].model_copy(update={part: changed}) if part else changed
    return scenario.model_copy(update={"components": components})


def with_fixed_sizes(scenario: Scenario, sizes: Mapping[str, float]) -> Scenario:
    """A copy with these total sizes fixed, whatever their limits were. Sizes that are not named stay free."""
    fixed = {**sizes, **tied_powers(scenario, sizes)}
    return with_sizings(
        scenario, lambda name, _: {**_NO_LIMITS, "size": fixed[name]} if name in fixed else {}
    )
