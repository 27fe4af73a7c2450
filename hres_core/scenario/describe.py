"""What the schema says about each key, for forms, reports and the reference page."""

from __future__ import annotations

import types
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, Literal, Union, get_args, get_origin

from hres_core.scenario.carriers import quoted_unit
from hres_core.scenario.components import Converter, Supply
from hres_core.scenario.fields import Section
from hres_core.scenario.names import owner_of

if TYPE_CHECKING:
    from hres_core.scenario.schema import Scenario


@dataclass(frozen=True)
class KeyInfo:
    name: str
    label: str
    description: str
    unit: str
    types: tuple[Any, ...]
    """What it may hold: plain types, sections, tuples and dicts. None is left out."""
    choices: tuple[Any, ...]
    optional: bool
    required: bool
    default: Any
    bounds: Mapping[str, float]
    """By ge, gt, le and lt."""
    advanced: bool
    price: bool


def in_a_sentence(label: str) -> str:
    """A label without its first capital, unless that begins an abbreviation: 'fixed O&M', but 'PV array'."""
    return label[0].lower() + label[1:] if label[1:2].islower() else label


def _members(annotation: Any) -> Iterator[Any]:
    origin = get_origin(annotation)
    if origin is Annotated:
        yield from _members(get_args(annotation)[0])
    elif origin in (Union, types.UnionType):
        for member in get_args(annotation):
            yield from _members(member)
    else:
        yield annotation


def describe(section: type[Section], name: str, units: Mapping[str, str] | None = None) -> KeyInfo:
    """One key. ``units``, from ``unit_words``, fills the unit's placeholders."""
    info = section.model_fields[name]
    extra: dict[str, Any] = info.json_schema_extra if isinstance(info.json_schema_extra, dict) else {}
    members = tuple(_members(info.annotation))
    unit = extra.get("unit", "")
    limits = ("ge", "gt", "le", "lt")
    return KeyInfo(
        name=name,
        label=info.title or name,
        description=info.description or "",
        unit=unit.format_map(units) if units else unit,
        types=tuple(member for member in members if member is not type(None)),
        choices=tuple(
            choice for member in members if get_origin(member) is Literal for choice in get_args(member)
        ),
        optional=type(None) in members,
        required=info.is_required(),
        default=None if info.is_required() else info.get_default(call_default_factory=True),
        bounds={
            limit: getattr(item, limit) for item in info.metadata for limit in limits if hasattr(item, limit)
        },
        advanced=extra.get("advanced", False),
        price=extra.get("price", False),
    )


def section_type(section: type[Section], name: str) -> type[Section] | None:
    """The section that a key holds, directly or as the items of a list or map."""
    if name not in section.model_fields:
        return None
    for member in _members(section.model_fields[name].annotation):
        for candidate in (member, *get_args(member)):
            if isinstance(candidate, type) and issubclass(candidate, Section):
                return candidate
    return None


def is_money(section: type[Section], name: str) -> bool:
    return describe(section, name).unit.startswith("{currency}")


def unit_words(scenario: Scenario, name: str | None = None) -> dict[str, str]:
    """The words for a unit's placeholders, for a component or a size such as ``battery.power``."""
    words = {
        "currency": scenario.economics.currency,
        "amount": "MWh",
        "rate": "MW",
        "size": "MW",
        "quoted": "kW",
    }
    if name is not None:
        component = scenario.components[owner_of(name)]
        carrier, size = scenario.carriers[component.carrier], scenario.size_unit(name)
        words |= {
            "amount": carrier.amount_unit,
            "rate": carrier.rate_unit,
            "size": size,
            "quoted": quoted_unit(size)[0],
        }
        if isinstance(component, Supply) and component.price_per:
            words["priced"] = component.price_per.replace("m3", "m³")
        if isinstance(component, Supply) and carrier.is_fuel_priced_by_energy(component.price_per):
            basis = "HHV" if component.price_basis == "higher" else "LHV"
            words["priced"] = f"{component.price_per or carrier.unit} {basis}"
        if isinstance(component, Converter):
            words["input"] = scenario.carriers[component.input].amount_unit
            words["output"] = scenario.carriers[component.output].amount_unit
    return {"priced": words["amount"], **words}
